import type * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import type { Shape } from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import type { View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import { mismatchOf } from "../signatures/assignability.js";
import { callSignaturesAt, typeText } from "../signatures/plain-signatures.js";
import { askResult } from "../signatures/type-origins.js";
import { registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { hasSyntaxError, placeOf } from "../syntax/nodes.js";
import type { Use } from "./file-under-check.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported, withRegistry } from "./kind.js";

interface Result {
  readonly text: string;
  readonly shape: Shape;
  /** The same as `shape`, but for a promise. */
  readonly awaited: Shape;
}

export const resultType: DiagnosticKind = {
  code: "result-type",
  severity: "error",
  isLocal: true,
  summary: "A result is used as a type that it cannot have.",
  explanation: "It underlines the type argument of `call<T>`, where TypeScript would refuse the same cast.",
  example: {
    files: withRegistry("createRegistry", 'registry.register("count", () => 3);\nregistry.call<string>("count");'),
    fix: { from: "<string>", to: "<number>" },
  },
  check: ({ snapshot, uses }) => uses.flatMap((use) => checkResultType(snapshot, use)),
};

/** The type argument of `call<T>` is an assertion, so it is wrong only where TypeScript would refuse the cast. */
function checkResultType(snapshot: Snapshot, { site, view, names }: Use): Finding[] {
  if (site.role !== "call" || site.partial || hasSyntaxError(site.call)) return [];
  const node = site.rule.typedResult && site.steps.length === 1 ? site.steps[0]?.call.typeArguments?.[0] : undefined;
  const entries = node ? names.flatMap((each) => each.entries) : [];
  const [entry] = entries;
  if (!node || !entry) return [];
  const claimed = snapshot.types.ask([node], (checker, [twin]) => {
    const type = checker.getTypeFromTypeNode(twin as ts.TypeNode);
    // `void` says that the result is of no interest.
    return (checker.getAwaitedType(type) ?? type).flags & TypeFlags.Void ? undefined : readResult(checker, type);
  });
  const results = claimed ? entries.flatMap((each) => resultsOf(snapshot, each, view) ?? [undefined]) : [];
  if (!claimed || results.length === 0 || results.some((result) => !result || overlaps(result, claimed))) return [];
  const message = `${entry.name.text} returns ${results[0]?.text}, not ${claimed.text}`;
  return [reported({ place: placeOf(node), message, related: registeredHere(entry) }, site)];
}

function resultsOf({ types, callables }: Snapshot, entry: Entry, view: View): Result[] | undefined {
  const callable = callables.of(entry);
  if (callable.kind === "unknown" || !callable.typed) return undefined;
  if (callable.kind === "plain") {
    const results = callable.overloads.map((overload) => askResult(types, overload, readResult));
    return results.every((result) => result !== undefined) ? results : undefined;
  }
  // A resolver may turn any result into a promise.
  const mayResolve = callable.optionsInForce(view.reach).some(({ options, unsure }) => unsure || options.resolvers);
  if (mayResolve) return undefined;
  return types.ask([callable.typed], (checker, [node]) =>
    callSignaturesAt(checker, node as ts.Node).map((signature) => readResult(checker, signature.getReturnType())),
  );
}

function readResult(checker: Checker, type: Type, isPromised = false): Result {
  const read = (each: Type): Shape => shapeOfType(checker, each, { target: true, checksNull: true });
  const awaited = checker.getAwaitedType(type) ?? type;
  if (!isPromised) return { text: typeText(checker, type), shape: read(type), awaited: read(awaited) };
  const text = `Promise<${typeText(checker, awaited)}>`;
  return { text, shape: { kind: "builtin", name: "Promise" }, awaited: read(awaited) };
}

function overlaps(a: Result, b: Result): boolean {
  const options = { checksNull: false, lenient: true };
  const either = (x: Shape, y: Shape): boolean => !mismatchOf(x, y, options) || !mismatchOf(y, x, options);
  return either(a.shape, b.shape) && either(a.awaited, b.awaited);
}
