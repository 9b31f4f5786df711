import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "screenshots" ? "test/editor/screenshots.js" : "test/editor/cases/*.js"],
    globalSetup: "test/editor/setup.js",
    reporters: "verbose",
    // Each file starts an editor of its own, and one editor keeps a small machine busy.
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 200 } },
  },
}));
