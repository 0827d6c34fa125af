import { configDefaults, defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/fixtures/**", "test/windows/**"],
    // Tests start real compilers and browsers. These bounds catch a hang and measure nothing.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    tags: [{ name: "slow", description: "Too long for every run, so only in `test:all`." }],
    reporters: [...configDefaults.reporters, "./test/support/skipped.ts"],
    maxWorkers: "100%",
    maxConcurrency: 2,
  },
});
