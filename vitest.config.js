import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^callsight$/, replacement: source("shared/index.ts") },
      { find: /^callsight\/text$/, replacement: source("shared/strings/index.ts") },
      { find: /^callsight\/(inspect|json-schema|argv)$/, replacement: source("shared/$1/index.ts") },
    ],
  },
  // Vitest would leave one core idle, which on two cores is half of the machine.
  test: { maxWorkers: "100%", include: ["test/**/*.test.{js,ts}"], testTimeout: 60_000, hookTimeout: 120_000 },
});
