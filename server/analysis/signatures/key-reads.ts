import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import type { Use, UseOfKind } from "../flow/use.js";
import { isOriginal, onlyShows, precedes } from "../flow/use.js";
import { usesOf } from "../flow/uses.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import type { Scope } from "../flow/values/value.js";
import { topScope } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { contains, enclosingFunction, nameNode, parametersOf, withWrapping } from "../syntax/nodes.js";

/** One place where a function reads a key of its parameter. */
export interface KeyRead {
  readonly key: string;
  readonly name: ts.Node;
  /** Whether the code there reckons with the key's absence. */
  readonly isOptional: boolean;
}

/** A parameter, and those of the listeners to which its function hands the value on as it is. */
export function receiversOf(
  evaluation: Evaluation,
  parameter: ts.ParameterDeclaration,
  scope: Scope,
): ts.ParameterDeclaration[] {
  const receivers = [parameter];
  let uses: readonly Use[] = parameter.dotDotDotToken ? [] : usesOf(evaluation, parameter, scope);
  for (;;) {
    const [only, other] = uses.length > 1 ? uses.filter((use) => !onlyShows(use)) : uses;
    if (only?.kind !== "passed" || other || only.likeness !== "same" || only.packed.length > 0) return receivers;
    uses = only.next();
    const [listener, rival] = new Set(uses.map(({ fn }) => fn));
    const next = listener && listener !== only.fn && !rival ? parametersOf(listener)[only.position] : undefined;
    if (!next || next.dotDotDotToken) return receivers;
    receivers.push(next);
  }
}

/** The keys that a function reads of what it is passed. There are none where it may change that object first. */
export function keyReadsOf(evaluation: Evaluation, parameter: ts.ParameterDeclaration): KeyRead[] {
  const uses = parameter.dotDotDotToken ? [] : usesOf(evaluation, parameter, topScope).filter(isOriginal);
  if (uses.some(({ kind }) => kind === "changed") || assignmentsTo(parameter).length > 0) return [];
  const handovers = uses.filter((use) => use.kind === "passed" && use.packed.length === 0 && !onlyShows(use));
  const mentions = [...uses, ...uses.flatMap((use) => (use.kind === "read" ? use.next() : []))].map(({ node }) => node);
  // A branch for one kind of message runs only for some payloads.
  const dependsOnPayload = (node: ts.Node): boolean =>
    conditionsOver(node).some(
      ({ test }) => contains(test.parent, node) && mentions.some((each) => contains(test, each)),
    );
  return uses.flatMap((use): KeyRead[] => {
    if (
      use.kind !== "read" ||
      use.key === undefined ||
      handovers.some((each) => precedes(each, use) || enclosingFunction(each.node) !== parameter.parent)
    )
      return [];
    const { at, key } = use;
    const name = ts.isBindingElement(at) ? (at.propertyName ?? at.name) : nameNode(at);
    // A nested pattern throws on a missing key, which is a fault of the call.
    if (
      !name ||
      (ts.isBindingElement(at) && !(at.name && ts.isIdentifier(at.name) && ts.isObjectBindingPattern(at.parent)))
    )
      return [];
    const isBranched =
      dependsOnPayload(at) || (ts.isBindingElement(at) && use.next().every(({ node }) => dependsOnPayload(node)));
    return [{ key, name, isOptional: isBranched || reckonsWithAbsence(use) }];
  });
}

/** Whether what is read gets a default, or is tested, compared, spread, or read from with `?.`. */
export function reckonsWithAbsence(read: UseOfKind<"read">): boolean {
  const { at } = read;
  if (ts.isBindingElement(at) ? at.initializer : at.questionDotToken) return true;
  return read.next().some((use) => {
    const { parent } = withWrapping(use.node);
    const isOptionalChain =
      (ts.isAccessExpression(parent) || ts.isCallExpression(parent)) &&
      parent.questionDotToken !== undefined &&
      parent.expression === withWrapping(use.node);
    return use.kind === "tested" || use.kind === "compared" || ts.isSpreadAssignment(parent) || isOptionalChain;
  });
}
