import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: 2,
    // A guard against hangs only: no test asserts a speed.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
