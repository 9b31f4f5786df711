// Builds, then hands its arguments to Vitest: npm test -- test/engine
import { tool } from "./toolchain/commands.js";
import { buildLibrary } from "./toolchain/library.js";

buildLibrary();
try {
  tool("vitest", "vitest", ["run", ...process.argv.slice(2)]);
} catch (error) {
  // Vitest has explained the failure, and a stack from here would bury that.
  console.error(error.message);
  process.exitCode = 1;
}
