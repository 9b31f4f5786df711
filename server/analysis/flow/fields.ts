// Where the owner of a field is not known, as for `request.app.io`, the field is taken to hold what the same package
// stores under that key anywhere. That is a guess, so it may find a site, and never proves that a call fails.

import * as ts from "typescript/ast";
import { wordOffsets } from "../store/word-search.js";
import { isFree } from "../syntax/lexical.js";
import { fileOf, keyText, nameNode, visitAt, writtenPath } from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";
import { storingByKey } from "./library/functions.js";
import { limits } from "./limits.js";
import { attributeTerm } from "./parameters.js";
import type { IsTelling, Source } from "./source-search.js";
import { isUnknown, SourceSearch } from "./source-search.js";
import { declaredValue } from "./values/declarations.js";
import { evaluate } from "./values/expressions.js";
import { assignmentAt } from "./values/mutation.js";
import { globalObject, topScope } from "./values/value.js";

/** With `isGlobal`, only what is assigned to a global of that name counts. */
export function storedByKey(search: SourceSearch, key: string, isGlobal: boolean): readonly Source[] {
  const { evaluation } = search;
  const { files } = evaluation;
  const { file, isTelling, guesses = 0 } = search.question;
  if (file === undefined || !isTelling) return [];
  // What one place stores is a question of its own, whose answer serves every guess about that key.
  const memo = evaluation.memoFor<readonly Source[]>(purposeOf(isTelling, guesses));
  const storedThere = (name: ts.Node): readonly Source[] =>
    memo.get(name, () => {
      const inner = new SourceSearch(evaluation, { isTelling, file: fileOf(name), guesses: guesses + 1 });
      const found = storedAt(inner, name);
      return inner.isCutShort
        ? []
        : found.filter(({ value }) => value.kind !== "constant" && (!isUnknown(value) || isTelling(value)));
    });
  const folder = files.manifestOf(file)?.folder;
  const holders = files.naming(key, limits.filesOfKey) ?? [file];
  const stores = holders
    .filter((each) => files.manifestOf(each)?.folder === folder && (each === file || !files.isTest(each)))
    .flatMap((each) => {
      const tree = files.tree(each);
      return tree ? keysIn(tree, key) : [];
    })
    .filter(
      (name) =>
        !isGlobal ||
        isFree(name) ||
        (ts.isPropertyAccessExpression(name.parent) &&
          evaluate(evaluation, name.parent.expression, topScope) === globalObject),
    );
  const storedIn = (isNear: (file: string) => boolean): Source[] =>
    stores.filter((name) => isNear(fileOf(name))).flatMap(storedThere);
  const tells = (sources: readonly Source[]): boolean => sources.some(({ value }) => isTelling(value));
  // A server and its client often use one key for their own ends, so the nearest files that tell something count.
  const own = storedIn((each) => each === file);
  if (tells(own) || stores.length === 0) return own;
  const imported = files.dependenciesOf(file, limits.nearFiles);
  const near = storedIn((each) => imported.has(each));
  return tells(near) ? near : storedIn(() => true);
}

const purposes = new WeakMap<IsTelling, object[]>();

/** Stands for one asker at one depth of guessing. */
function purposeOf(isTelling: IsTelling, guesses: number): object {
  const byDepth = purposes.get(isTelling) ?? Array.from({ length: limits.guesses }, () => ({}));
  purposes.set(isTelling, byDepth);
  return byDepth[guesses] as object;
}

const keyLists = new WeakMap<ts.SourceFile, Map<string, readonly ts.Node[]>>();

/** The names and strings in a file that spell a key. */
function keysIn(tree: ts.SourceFile, key: string): readonly ts.Node[] {
  const byKey = keyLists.get(tree) ?? new Map<string, readonly ts.Node[]>();
  const known = byKey.get(key);
  if (known) return known;
  const found: ts.Node[] = [];
  keyLists.set(tree, byKey.set(key, found));
  visitAt(tree, [...wordOffsets(tree.text, key)], (name) => keyText(name) === key && found.push(name));
  return found;
}

/** What is stored where a key is spelled: `a.key = value`, `{ key: value }`, `key: Type` or `app.set("key", value)`. */
function storedAt(search: SourceSearch, name: ts.Node): readonly Source[] {
  const { parent } = name;
  const of = (node: ts.Node | undefined): readonly Source[] => (node ? search.ofTerm({ node, scope: topScope }) : []);
  if (ts.isCallExpression(parent)) {
    const stores = ts.isStringLiteralLikeNode(name) && storingByKey.has(writtenPath(parent.expression).at(-1) ?? "");
    return stores ? of(parent.arguments[1]) : [];
  }
  if (nameNode(parent) !== name) return isFree(name) ? of(assignmentAt(name)?.value) : [];
  if (ts.isPropertyAccessExpression(parent)) return of(assignmentAt(parent)?.value);
  if (ts.isShorthandPropertyAssignment(parent)) return of(name);
  if (ts.isPropertyAssignment(parent)) return of(parent.initializer);
  if (ts.isJsxAttribute(parent)) return search.ofTerm(attributeTerm(parent));
  if (ts.isGetAccessorDeclaration(parent)) return search.orDeclared(parent.type, () => returnedBy(parent).flatMap(of));
  if (ts.isFunctionLikeDeclaration(parent)) return of(parent);
  if (ts.isParameterDeclaration(parent))
    return parent.modifiers ? search.ofValue(declaredValue(search.evaluation, [parent], topScope)) : [];
  if (ts.isPropertyDeclaration(parent)) return search.orDeclared(parent.type, () => of(parent.initializer));
  return ts.isPropertySignatureDeclaration(parent) ? search.orDeclared(parent.type, () => []) : [];
}
