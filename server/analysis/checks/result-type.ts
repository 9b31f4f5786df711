import type * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import type { Shape } from "../../../shared/analysis.js";
import type { Diagnostic } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { placeOf } from "../syntax/nodes.js";
import { mismatchOf } from "../types/assignability.js";
import { callSignaturesAt, typeText } from "../types/signatures.js";
import { shapeOfType } from "../types/type-shapes.js";
import { type CheckContext, diagnostic } from "./context.js";

interface Result {
  readonly text: string;
  readonly shape: Shape;
  /** The same as `shape`, but for a promise. */
  readonly awaited: Shape;
}

/** The type argument of `call<T>` is an assertion, so it is wrong only where TypeScript would refuse the cast. */
export function checkResultType(
  context: CheckContext,
  site: IndexedSite,
  view: View,
  entries: readonly IndexedEntry[],
): Diagnostic[] {
  const node = site.rule.typedResult && site.steps.length === 1 ? site.steps[0]?.call.typeArguments?.[0] : undefined;
  const [entry] = entries;
  if (!node || !entry) return [];
  const claimed = context.indexer.types.ask([node], (checker, [twin]) => {
    const type = checker.getTypeFromTypeNode(twin as ts.TypeNode);
    // `void` says that the result is of no interest.
    return (checker.getAwaitedType(type) ?? type).flags & TypeFlags.Void ? undefined : readResult(checker, type);
  });
  const results = claimed ? entries.flatMap((each) => resultsOf(context, each, view) ?? [undefined]) : [];
  if (!claimed || results.length === 0 || results.some((result) => !result || overlaps(result, claimed))) return [];
  const message = `${entry.name.text} returns ${results[0]?.text}, not ${claimed.text}`;
  return [diagnostic("result-type", "error", placeOf(node), message, entry)];
}

function resultsOf({ indexer, callables }: CheckContext, entry: IndexedEntry, view: View): Result[] | undefined {
  const callable = callables.of(entry);
  if (callable.kind === "unknown" || !callable.typed) return undefined;
  // A resolver may turn any result into a promise.
  const mayResolve =
    callable.kind === "converting" &&
    callables.optionsInForce(entry, callable, view.reach).some(({ options, unsure }) => unsure || options.resolvers);
  if (mayResolve) return undefined;
  return indexer.types.ask([callable.typed], (checker, [node]) =>
    callSignaturesAt(checker, node as ts.Node).map((signature) => readResult(checker, signature.getReturnType())),
  );
}

function readResult(checker: Checker, type: Type): Result {
  const read = (each: Type): Shape => shapeOfType(checker, each, { target: true, checksNull: true });
  return { text: typeText(checker, type), shape: read(type), awaited: read(checker.getAwaitedType(type) ?? type) };
}

function overlaps(a: Result, b: Result): boolean {
  const options = { checksNull: false, lenient: true };
  const either = (x: Shape, y: Shape): boolean => !mismatchOf(x, y, options) || !mismatchOf(y, x, options);
  return either(a.shape, b.shape) && either(a.awaited, b.awaited);
}
