import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";

export const unreflectableType: DiagnosticKind = {
  code: "unreflectable-type",
  severity: "error",
  isLocal: true,
  summary: "A type has no run-time form.",
  explanation: `It underlines a \`reflect(fn)\` or a \`typeOf<T>()\` whose types the build step cannot write out. Annotate
the parameter, or pass the types yourself. So it does for the service of a \`registerAll\` with \`reflect: true\`. It also
underlines the name of a function whose types name a validator that is neither built in nor in the option \`validators\`.`,
  example: {
    files: withRegistry("createRegistry, reflect", 'registry.register("double", reflect((n) => 2 * n));'),
    fix: { from: "(n)", to: "(n: number)" },
  },
  check: (file) => file.dialectFaults("unreflectable-type"),
};
