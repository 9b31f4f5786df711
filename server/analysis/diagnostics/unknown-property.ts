import { placeOfArgument } from "../signatures/call-arguments.js";
import type { DiagnosticKind } from "./kind.js";
import { withRegistry } from "./kind.js";

export const unknownProperty: DiagnosticKind = {
  code: "unknown-property",
  severity: "warning",
  isLocal: true,
  summary: "An object has a key that its receiver does not know.",
  explanation: `It underlines a key in an object literal that conversion would drop. A plain function gets every key, so
there it is reported only where the key looks like a slip for an optional one.`,
  example: {
    files: withRegistry(
      "createRegistry, reflect, t",
      'registry.register("list", reflect((query: object) => query, [t.object({ limit: t.int.default(10) })]));\nregistry.call("list", { limt: 50 });',
    ),
    fix: { from: "limt", to: "limit" },
  },
  check: (file) =>
    file.argumentFaults("unknown-property", (call, { argument, path, suggestion }) => {
      const place = call.isIndirect ? undefined : placeOfArgument(call, call.terms.items[argument], path, "key");
      return place && { place, suggestion: suggestion === undefined ? undefined : { place, text: suggestion } };
    }),
};
