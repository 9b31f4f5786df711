import * as ts from "typescript/ast";
import { formsOf, propertyOf } from "../../analysis/checker/members.js";
import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { wordOffsets } from "../../analysis/store/word-search.js";
import { comparedWith } from "../../analysis/syntax/equality.js";
import { keyText, nameNode, placeOf, spellingOf, visitAt } from "../../analysis/syntax/nodes.js";
import { isWithin, type Place } from "../../analysis/syntax/place.js";
import { isObjectKey, occurrencesWhere, tokenAt } from "../names/name-at.js";
import type { Plan, Spelling } from "./plan.js";
import { TypeSpellings } from "./type-spellings.js";

/**
 * What a rename changes in types. `changed` is what it changes in code, and `typed` are the sites that have the name only
 * because their type lists it. Each of those needs a type that changes, and no code may be left that needs the old one.
 */
export function planTypes(
  snapshot: Snapshot,
  family: readonly Entry[],
  typed: readonly Entry[],
  changed: readonly Place[],
  newName: string | undefined,
): Plan {
  const text = family[0]?.name.text ?? "";
  const isChanged = (node: ts.Node): boolean => changed.some((place) => isWithin(place, placeOf(node)));
  const others = tokensOf(snapshot, text).filter((token) => !isChanged(token));
  if (typed.length === 0 && !others.some(isInType)) return [];

  const search = new TypeSpellings(snapshot, text);
  const isEditable = (node: ts.Node): boolean => others.includes(node);
  const unexplained = typed.find((each) => !search.ofExpression(each).some((at) => isEditable(at) || isChanged(at)));
  if (unexplained) return { reason: "a type lists it, and that type cannot be changed", place: unexplained.name.place };
  const typesOf = (each: Entry): ts.Node[] => [...search.ofExpression(each), ...search.ofDemands(each)];
  const own = new Set(family.flatMap(typesOf).filter(isEditable));
  if (own.size === 0) return [];
  const clash =
    newName === undefined || newName === text
      ? undefined
      : tokensOf(snapshot, newName).find((token) => [...own].some((each) => areSiblings(each, token)));
  if (clash) return { reason: `a type already lists ${JSON.stringify(newName)}`, place: placeOf(clash) };
  for (const token of others.filter(({ parent }) => ts.isLiteralTypeNode(parent)))
    if (search.pickedBy(token).some((each) => own.has(each))) own.add(token);

  // One union often lists the channels of both directions, of which only one is renamed.
  const members = new Set(family.map(({ name }) => name));
  const namesakes = occurrencesWhere(snapshot, (name) => name.text === text && !members.has(name));
  const shared = new Set<ts.Node>();
  for (const namesake of namesakes.filter(({ name }) => name.spelling)) {
    for (const token of typesOf(namesake).filter((each) => own.has(each))) {
      if (!isInUnion(token))
        return { reason: "a type also lists it for another kind of call", place: namesake.name.place };
      shared.add(token);
    }
  }
  const spelled = new Set(namesakes.map(({ name }) => name.spelling && tokenAt(snapshot, name.spelling)));
  const left = others.find((token) => !own.has(token) && !spelled.has(token) && needsType(snapshot, token, own));
  if (left) return { reason: "a type lists it, and other code of that type spells it too", place: placeOf(left) };
  return [...own].map((token) => spellingOfToken(token, shared.has(token)));
}

/** The sites whose types spell their name at a token, so that a rename can start there. */
export function occurrencesTypedBy(snapshot: Snapshot, token: ts.Node): Entry[] {
  const text = isInType(token) ? keyText(token) : undefined;
  if (text === undefined) return [];
  const search = new TypeSpellings(snapshot, text);
  return occurrencesWhere(snapshot, (name) => name.text === text).filter((each) =>
    [...search.ofExpression(each), ...search.ofDemands(each)].includes(token),
  );
}

/** The strings and identifiers with a text, in the files that people wrote. */
function tokensOf({ files }: Snapshot, text: string): ts.Node[] {
  return files.written().flatMap((file) => {
    const offsets = [...wordOffsets(files.text(file) ?? "", text)];
    const tree = offsets.length > 0 ? files.tree(file) : undefined;
    const tokens = new Set<ts.Node>();
    if (tree) visitAt(tree, offsets, (node) => keyText(node) === text && tokens.add(node));
    return [...tokens];
  });
}

function isInType({ parent }: ts.Node): boolean {
  return (
    ts.isLiteralTypeNode(parent) || ts.isPropertySignatureDeclaration(parent) || ts.isMethodSignatureDeclaration(parent)
  );
}

/** Whether two tokens are keys of one type. A union may hold a string twice, but a type may not have a key twice. */
function areSiblings(a: ts.Node, b: ts.Node): boolean {
  return nameNode(a.parent) === a && nameNode(b.parent) === b && a.parent.parent === b.parent.parent;
}

/** Whether a string stands where a second one can be put beside it. */
function isInUnion({ parent }: ts.Node): boolean {
  return (
    ts.isLiteralTypeNode(parent) && (ts.isUnionTypeNode(parent.parent) || ts.isTypeAliasDeclaration(parent.parent))
  );
}

/** Whether a string, a key or a property in code goes by some type that lists its text. */
function needsType({ types }: Snapshot, token: ts.Node, changing: ReadonlySet<ts.Node>): boolean {
  const { parent } = token;
  const text = keyText(token) ?? "";
  const isChanging = (member: ts.Node | undefined): boolean =>
    member !== undefined &&
    [...changing].some((key) => isWithin(placeOf(key), placeOf(member)) && key.parent.kind === member.kind);
  if (isInType(token)) return false;
  if (
    comparedWith(token)?.some(
      (other) => ts.isStringLiteralLikeNode(token) && types.literalsAt(other)?.values.includes(text),
    )
  )
    return true;
  const answer = types.ask([token, parent], (checker, [twin, holder]) => {
    if (!twin || !holder) return false;
    const isKey = isObjectKey(token);
    const owner = ts.isAccessExpression(holder) && holder.expression !== twin ? holder.expression : undefined;
    if (!isKey && !owner && !ts.isStringLiteralLikeNode(token)) return false;
    const type = owner
      ? checker.getTypeAtLocation(owner)
      : checker.getContextualType((isKey ? holder.parent : twin) as ts.Expression);
    return (type ? formsOf(checker, type) : []).some((form) => {
      if (!isKey && !owner) return form.isStringLiteralType() && form.value === text;
      const property = propertyOf(checker, form, text);
      // The properties of `Record<Channels, …>` have no declaration.
      return property?.declarations.every((each) => isChanging(each.resolve())) === true;
    });
  });
  return answer === true;
}

function spellingOfToken(token: ts.Node, keepsOld: boolean): Spelling {
  const quote = ts.isStringLiteralLikeNode(token) ? token.getText().charAt(0) : undefined;
  if (!quote || nameNode(token.parent) === token)
    return { kind: "key", place: placeOf(token), quote, shorthand: false };
  return { kind: keepsOld ? "alternative" : "string", place: spellingOf(token), quote };
}
