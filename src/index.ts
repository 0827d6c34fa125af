export { runpress as default } from "./site/integration.ts";
export type { UserOptions } from "./site/options.ts";
