import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";

export const unboundMethod: DiagnosticKind = {
  code: "unbound-method",
  severity: "warning",
  isLocal: true,
  summary: "A method that uses this is registered or reflected without its object.",
  explanation: `It underlines the method in \`reflect(service.count)\` or \`register("count", service.count)\`. A registry
calls it without \`this\`, so it throws a \`TypeError\`. A quick fix binds it to its object.`,
  example: {
    files: withRegistry(
      "createRegistry, reflect",
      'const service = { total: 3, count() { return this.total; } };\nregistry.register("count", reflect(service.count, []));',
    ),
    fix: { from: "service.count,", to: "service.count.bind(service)," },
  },
  check: (file) => file.dialectFaults("unbound-method"),
};
