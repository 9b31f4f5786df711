import * as ts from "typescript/ast";
import { formsOf, propertyOf } from "../../analysis/checker/members.js";
import { mentionsIn, mentionsOfWord } from "../../analysis/flow/callers.js";
import { usesOfWhole } from "../../analysis/flow/use.js";
import { usesOf } from "../../analysis/flow/uses.js";
import { evaluate } from "../../analysis/flow/values/expressions.js";
import { assignmentAt } from "../../analysis/flow/values/mutation.js";
import { alternatives, type Scope, topScope } from "../../analysis/flow/values/value.js";
import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { comparedWith } from "../../analysis/syntax/equality.js";
import { referencesTo } from "../../analysis/syntax/lexical.js";
import { keyText, nameNode, placeOf, spellingOf, unwrap, withWrapping } from "../../analysis/syntax/nodes.js";
import { isWithin, type Place } from "../../analysis/syntax/place.js";
import { isPiece, occurrencesWhere, tokenAt } from "../names/name-at.js";
import { propertyUseOf } from "./key-uses.js";
import type { Refusal } from "./plan.js";

/**
 * A rename changes the value of each constant, loop variable and parameter that carries the name to a site. This finds
 * code that reads one of them for another purpose, and needs the old text: `handlers[name]` or `name + ":done"`.
 */
export function relianceOnOldText(
  snapshot: Snapshot,
  family: readonly Entry[],
  changed: readonly Place[],
): Refusal | undefined {
  const text: string = family[0]?.name.text ?? "";
  const isChanged = (node: ts.Node): boolean => changed.some((place) => isWithin(spellingOf(node), place));
  const isLeft = (node: ts.Node | undefined): boolean =>
    node !== undefined && keyText(node) === text && !isChanged(node);
  const reads: ts.Node[] = readsOf(snapshot, family, changed, isChanged).map(withWrapping);
  for (const read of reads) {
    const label = comparedWith(read)?.find(
      (other) => ts.isStringLiteralLikeNode(unwrap(other)) && isLeft(unwrap(other)),
    );
    if (label) return { reason: "its value is compared with another string of the same text", place: placeOf(label) };
    if (picksProperty(snapshot, read, text, isLeft) || definesUsedProperty(snapshot, read, text))
      return { reason: "its value is also the name of a property", place: placeOf(read) };
  }
  const members = new Set(family.map(({ name }) => name));
  const [longer] = reads.some(isPiece)
    ? occurrencesWhere(snapshot, (name) => !members.has(name) && !name.spelling && name.text.includes(text))
    : [];
  return longer && { reason: `it is also a piece of ${JSON.stringify(longer.name.text)}`, place: longer.name.place };
}

/** The expressions whose value comes from one of the changed spellings. */
function readsOf(
  snapshot: Snapshot,
  family: readonly Entry[],
  changed: readonly Place[],
  isChanged: (node: ts.Node) => boolean,
): ts.Node[] {
  const { evaluation, files } = snapshot;
  const carriesName = (node: ts.Node, scope: Scope): boolean =>
    alternatives(evaluate(evaluation, node, scope)).some(
      (value) => value.kind === "constant" && value.origin !== undefined && isChanged(value.origin),
    );
  const reads: Set<ts.Node> = new Set(changed.flatMap((place) => tokenAt(snapshot, place) ?? []));
  const words: Set<string> = new Set();
  for (const read of reads) {
    const word: string | undefined = holderOf(withWrapping(read));
    if (word === undefined || words.has(word)) continue;
    words.add(word);
    // A rename must not overlook a reader, however common its word is.
    for (const use of mentionsIn(files, files.holding(word), word)) if (carriesName(use, topScope)) reads.add(use);
  }
  for (const scope of new Set(family.flatMap(({ name }) => name.way?.scopes ?? []))) {
    const uses: ts.Node[] = [...scope.bindings.keys()].flatMap(variablesIn).flatMap(referencesTo);
    for (const use of uses) if (carriesName(use, scope)) reads.add(use);
  }
  // `label(OPEN)` brings the name to whatever `label` does with it.
  const passedOn = [...reads]
    .filter(ts.isExpression)
    .flatMap((read) => usesOfWhole(usesOf(evaluation, read, topScope)));
  return [...new Set([...reads, ...passedOn.filter(({ packed }) => packed.length === 0).map(({ node }) => node)])];
}

/** The name of the constant, enum member or property that an expression is the value of. */
function holderOf(expression: ts.Node): string | undefined {
  const { parent } = expression;
  if (!parent) return undefined;
  const isHolder: boolean =
    (ts.isVariableOrPropertyDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isEnumMember(parent)) &&
    parent.initializer === expression;
  return isHolder ? keyText(nameNode(parent)) : undefined;
}

/** A declaration itself, or the elements of its pattern. */
function variablesIn(declaration: ts.Node): ts.Node[] {
  const name: ts.Node | undefined = nameNode(declaration);
  const isPattern = name && (ts.isArrayBindingPattern(name) || ts.isObjectBindingPattern(name));
  return isPattern ? [...name.elements].flatMap(variablesIn) : [declaration];
}

/** Whether an expression is the key in `owner[key]`, and the owner has a property that keeps the old name. */
function picksProperty(
  { types }: Snapshot,
  key: ts.Node,
  text: string,
  isLeft: (name: ts.Node | undefined) => boolean,
): boolean {
  const access: ts.Node | undefined = key.parent;
  if (!access || !ts.isElementAccessExpression(access) || access.argumentExpression !== key) return false;
  const answer = types.ask([access.expression], (checker, [owner]) => {
    const type = checker.getTypeAtLocation(owner as ts.Node);
    return (type ? formsOf(checker, type) : [])
      .flatMap((form) => propertyOf(checker, form, text)?.declarations ?? [])
      .flatMap((handle) => handle.resolve() ?? [])
      .some((declaration) => isLeft(nameNode(declaration)));
  });
  return answer === true;
}

/** Whether an expression is the key in `{ [key]: … }` or `owner[key] = () => …`, and other code spells that property. */
function definesUsedProperty(snapshot: Snapshot, key: ts.Node, text: string): boolean {
  const { parent } = key;
  if (parent && ts.isComputedPropertyName(parent))
    return propertyUseOf(snapshot, parent.parent.parent, text) !== undefined;
  const isKey: boolean =
    parent !== undefined && ts.isElementAccessExpression(parent) && parent.argumentExpression === key;
  const stored: ts.Node | undefined = isKey ? assignmentAt(parent)?.value : undefined;
  if (!stored || evaluate(snapshot.evaluation, stored, topScope).kind !== "function") return false;
  // Such an object is mostly a bridge, whose callers know it by another name.
  return mentionsOfWord(snapshot.evaluation, text)?.some(ts.isPropertyAccessExpression) ?? true;
}
