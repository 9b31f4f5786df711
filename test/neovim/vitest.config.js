import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/neovim/documented-setup.js"], testTimeout: 180_000 } });
