import { placeOfArgument } from "../signatures/call-arguments.js";
import type { DiagnosticKind } from "./kind.js";
import { withRegistry } from "./kind.js";

export const argumentType: DiagnosticKind = {
  code: "argument-type",
  severity: "error",
  isLocal: true,
  summary: "An argument does not fit its parameter.",
  explanation: `It underlines the argument, or the part of a literal that is at fault. Where \`reflect\` converts the
argument, no value of its type converts. For a plain function, the direct call would be a TypeScript error.`,
  example: {
    files: withRegistry(
      "createRegistry, reflect, t",
      'registry.register("double", reflect((n: number) => 2 * n, [t.int]));\nregistry.call("double", "two");',
    ),
    fix: { from: '"two"', to: '"2"' },
  },
  check: (file) => [
    ...file.argumentFaults("argument-type", (call, { argument, path }) => ({
      place: placeOfArgument(call, call.terms.items[argument], path) ?? call.namePlace,
    })),
    ...file.dialectFaults("argument-type"),
  ],
};
