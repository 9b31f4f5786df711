// To TypeScript the result of a call by name is `unknown`. Here it has the type that its function returns.

import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { anyShape, type Shape } from "../../../../shared/analysis.js";
import { shapeOfType } from "../../checker/type-shapes.js";
import { alternativesIn, isNothing, orUndefined, unionShape } from "../../checker/unions.js";
import { writtenFor } from "../../flow/aliases.js";
import { topScope } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import { shapesOf } from "../../signatures/call-arguments.js";
import { callSignaturesAt } from "../../signatures/plain-signatures.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { declarationOf, referencesTo } from "../../syntax/lexical.js";
import { fileOf, isInJavaScript } from "../../syntax/nodes.js";
import { mayHaveMiddleware } from "./middleware.js";
import { isEnginePackage } from "./packages.js";

/** The shape of an expression that holds the result of a call by name, or a part of it. */
export function resultAt(snapshot: Snapshot, expression: ts.Node): Shape | undefined {
  const { evaluation, names } = snapshot;
  // A cast or an annotation says what the user takes the value for.
  const stopsAt = (node: ts.Node): boolean =>
    ts.isAssertionExpression(node) || (declarationOf(node) as ts.VariableDeclaration | undefined)?.type !== undefined;
  const { node: call, path, via, isAwaited } = writtenFor(evaluation, expression, topScope, { stopsAt });
  if (!ts.isCallExpression(call) || call.typeArguments) return undefined;
  const site = names.indexOf(fileOf(call))?.sites.find((each) => each.call === call && !each.embedded);
  if (!site?.rule.typedResult || site.rule.result || site.partial || site.steps.length > 1) return undefined;
  const view = site.dialect.packages?.some(isEnginePackage) && !site.rule.declared ? names.viewOf(site) : undefined;
  const [entry, rival] = names.entriesFor(site);
  // Middleware may make a promise of any result.
  if (!view || !entry || rival || site.names.length > 1 || (!isAwaited && mayHaveMiddleware(snapshot, view)))
    return undefined;
  // In `await call("find").id`, it is the part that is awaited.
  const awaitsPart = via.some(
    (node, index) => ts.isAwaitExpression(node) && via.slice(index).some(ts.isAccessExpression),
  );
  const result = awaitsPart ? undefined : resultShape(snapshot, entry, isAwaited);
  const shape = result && path.reduce(partUnder, result);
  // TypeScript has not narrowed the value, so any other use of it may be a test that rules a case out.
  const mayBeNarrowed = via.some((node) => {
    const declaration = declarationOf(node);
    const isShared =
      declaration &&
      (ts.isImportSpecifier(declaration) || referencesTo(declaration).some(({ end }) => end <= node.pos));
    return isShared || ts.isNonNullExpression(node);
  });
  return shape && mayBeNarrowed ? Object.assign({ mayBeNarrowed }, shape) : shape;
}

function partUnder(owner: Shape, key: string): Shape {
  const parts = alternativesIn(owner)
    .filter((each) => !isNothing(each))
    .map((each) => {
      const field = each.kind === "object" ? each.fields.get(key) : undefined;
      return !field ? anyShape : field.optional ? orUndefined(field.shape) : field.shape;
    });
  return unionShape(parts);
}

/** What an entry's function returns, where its type can be relied on. */
export function resultShape(snapshot: Snapshot, entry: Entry, isAwaited: boolean): Shape | undefined {
  const callable = snapshot.callables.of(entry);
  if (callable.kind === "unknown" || !callable.typed) return undefined;
  if (callable.kind === "plain" && callable.wrappers.length > 0) return undefined;
  const body = callable.implementation?.node.body;
  // The type of a literal that is returned has been widened, so the literal itself says more.
  if (isAwaited && body && ts.isLiteralExpression(body))
    return shapesOf(snapshot, { items: [{ node: body, scope: topScope }], rest: undefined }).known[0];
  if (isInJavaScript(body ?? callable.typed)) return undefined;
  const checksNull = snapshot.types.checksNull(callable.typed);
  return snapshot.types.ask([callable.typed], (checker, [twin]) => {
    const [signature, overload] = callSignaturesAt(checker, twin as ts.Node);
    // A generic function returns more than its constraint says.
    if (!signature || overload || signature.getTypeParameters().length > 0) return undefined;
    const result = isAwaited ? checker.getAwaitedType(signature.getReturnType()) : signature.getReturnType();
    return result && !(result.flags & TypeFlags.Instantiable)
      ? shapeOfType(checker, result, { target: false, checksNull })
      : undefined;
  });
}
