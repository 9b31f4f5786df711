import { alternativesIn } from "../checker/unions.js";
import { placeOfArgument } from "../signatures/call-arguments.js";
import type { Objection } from "../signatures/objections.js";
import { tableOf } from "../sites/dialect.js";
import type { JudgedCall } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { isInJavaScript } from "../syntax/nodes.js";
import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";
import { unsentKeys } from "./unsent-keys.js";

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
    ...file.argumentFaults("argument-type", (call, { argument, path, objection }) =>
      isReportedInHandler(file.snapshot, call, objection)
        ? undefined
        : {
            place: placeOfArgument(call, call.terms.items[argument], path) ?? call.namePlace,
            ...(restsOnComment(call, argument) && { severity: "warning" as const }),
          },
    ),
    ...file.dialectFaults("argument-type"),
  ],
};

/**
 * Whether an untyped handler of JSON only hands the value to a function whose comment names a primitive. Nothing holds
 * that function to its comment, and an id often works both as a number and as text.
 */
function restsOnComment({ entry, callable }: JudgedCall, argument: number): boolean {
  if (!entry || !tableOf(entry.site).json || callable.kind !== "plain") return false;
  const own = (callable.wrappers[0] ?? callable.implementation)?.node.parameters[callable.injected.length + argument];
  const { shape, origin } = callable.overloads[0]?.parameters[argument] ?? {};
  if (!own || own.type || !origin || !isInJavaScript(origin.node)) return false;
  return shape !== undefined && alternativesIn(shape).some(({ kind }) => kind === "primitive");
}

/** A key that no call sends is one mistake, and is shown where the handler reads it. */
function isReportedInHandler(snapshot: Snapshot, { entry }: JudgedCall, objection: Objection | undefined): boolean {
  if (!entry || objection?.lackedKey === undefined || objection.path.length > 0) return false;
  return unsentKeys(snapshot, entry.site.place.file).some(
    ({ key, entries }) => key === objection.lackedKey && entries.includes(entry),
  );
}
