import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";

export const unknownArgument: DiagnosticKind = {
  code: "unknown-argument",
  severity: "error",
  summary: "Nothing provides the value that a reference names.",
  explanation: "It underlines the name in a reference, as `callWith` and a registration's `args` take them.",
  example: {
    files: withRegistry(
      "createRegistry",
      'registry.provide("user", "Ada").register("greet", (name: string) => name);\nregistry.callWith("greet", "usr");',
    ),
    fix: { from: '"usr"', to: '"user"' },
  },
  check: (file) => file.dialectFaults("unknown-argument"),
};
