export { defineConfig } from "./config/load.ts";
export type { UserConfig } from "./config/schema.ts";
export { runpress as default } from "./site/integration.ts";
export type { UserOptions } from "./site/options.ts";
