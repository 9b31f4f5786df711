import { placeOfArgument } from "../signatures/call-arguments.js";
import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";
import { reported } from "./kind.js";
import { unsentKeys } from "./unsent-keys.js";

export const unknownProperty: DiagnosticKind = {
  code: "unknown-property",
  severity: "warning",
  isErrorWhenProven: true,
  summary: "An object has a key that its receiver does not know, or lacks one that it reads.",
  explanation: `It underlines a key in an object literal that conversion would drop. For a plain function or a Standard
Schema it is reported only where the key looks like a slip for an optional one. It also underlines a key that an untyped
handler reads from a message, where every call is known and none sends it. It is a warning, unless the receiver
refuses the key, as a Rust struct with \`deny_unknown_fields\` does.`,
  example: {
    files: withRegistry(
      "createRegistry, reflect, t",
      'registry.register("list", reflect((query: object) => query, [t.object({ limit: t.int.default(10) })]));\nregistry.call("list", { limt: 50 });',
    ),
    fix: { from: "limt", to: "limit" },
  },
  check: (file) => [
    ...file.argumentFaults("unknown-property", (call, { argument, path, suggestion }) => {
      const place = call.isIndirect ? undefined : placeOfArgument(call, call.terms.items[argument], path, "key");
      return place && { place, suggestion: suggestion === undefined ? undefined : { place, text: suggestion } };
    }),
    ...unsentKeys(file.snapshot, file.path).map(({ fault }) => reported(fault)),
  ],
};
