import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";

export const invalidOption: DiagnosticKind = {
  code: "invalid-option",
  severity: "error",
  summary: "An option of a reference is unknown or cannot apply.",
  explanation: "It underlines the option, which follows the colon in a reference.",
  example: {
    files: withRegistry(
      "createRegistry",
      'registry.provide("users", ["Ada"]).register("greet", (name: string) => name);\nregistry.callWith("greet", "users:indx=0");',
    ),
    fix: { from: "indx", to: "index" },
  },
  check: (file) => file.dialectFaults("invalid-option"),
};
