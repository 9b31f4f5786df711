import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/package/cases/*.js"],
    reporters: "verbose",
    // Packing builds into the checkout's dist/.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
