import { placeOfArgument } from "../signatures/call-arguments.js";
import type { Objection } from "../signatures/objections.js";
import type { JudgedCall } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";
import { regroupingFix } from "./regrouping.js";
import { unsentKeys } from "./unsent-keys.js";

export const argumentType: DiagnosticKind = {
  code: "argument-type",
  severity: "error",
  isLocal: true,
  summary: "An argument does not fit its parameter.",
  explanation: `It underlines the argument, or the part of a literal that is at fault. On a platform it is an error where
a converter or a validator refuses the value, or where the handler's code throws on it; the message then says what
happens, and points to that line. A value that only contradicts a declared type is a warning there. In Callsight's own
registry it is an error where no value of its type converts, or where the direct call would be a TypeScript error.
It is a warning there where the type allows a value that never converts, as \`number | undefined\` does for an integer.`,
  example: {
    files: withRegistry(
      "createRegistry, reflect, t",
      'registry.register("double", reflect((n: number) => 2 * n, [t.int]));\nregistry.call("double", "two");',
    ),
    fix: { from: '"two"', to: '"2"' },
  },
  check: (file) => [
    ...file.argumentFaults("argument-type", (call, { argument, path, objection, regrouping }) =>
      isReportedInHandler(file.snapshot, call, objection)
        ? undefined
        : {
            place: placeOfArgument(call, call.terms.items[argument], path) ?? call.namePlace,
            rewrite: regrouping && regroupingFix(call, argument, regrouping),
          },
    ),
    ...file.dialectFaults("argument-type"),
  ],
};

/** A key that no call sends is one mistake, and is shown where the handler reads it. */
function isReportedInHandler(snapshot: Snapshot, { entry }: JudgedCall, objection: Objection | undefined): boolean {
  if (!entry || objection?.lackedKey === undefined || objection.path.length > 0) return false;
  return unsentKeys(snapshot, entry.site.place.file).some(
    ({ key, entries }) => key === objection.lackedKey && entries.includes(entry),
  );
}
