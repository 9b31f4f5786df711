import * as ts from "typescript/ast";
import { assignmentAt } from "../../flow/values/mutation.js";
import type { Files } from "../../store/files.js";
import { wordOffsets } from "../../store/word-search.js";
import { keyText, nameNode, visitAt, withWrapping, writtenPath } from "../../syntax/nodes.js";

/** A key that more files hold than this is too common to say anything. */
const maximumFiles = 200;

/** The expressions that one use of a variable or a field stores in it, or in the collection or reference that it holds. */
export function storedAt(use: ts.Node): ts.Node[] {
  const assigned = assignmentAt(use)?.value;
  if (assigned) return [assigned];
  const outer = withWrapping(use);
  const access = outer.parent;
  if (!ts.isAccessExpression(access) || access.expression !== outer) return [];
  if (ts.isElementAccessExpression(access) || /^(?:current|value)$/.test(access.name.text)) return storedAt(access);
  const call = access.parent;
  const adds = ts.isCallExpression(call) && /^(?:push|unshift|add|set)$/.test(access.name.text);
  return adds ? [...call.arguments].slice(-1) : [];
}

const storedByTree = new WeakMap<ts.SourceFile, Map<string, readonly ts.Node[]>>();

/** What a file stores under a key, on whatever object: expressions, and the members that declare the key. */
export function storedUnder(tree: ts.SourceFile, key: string): readonly ts.Node[] {
  const byKey = storedByTree.get(tree) ?? new Map<string, readonly ts.Node[]>();
  const known = byKey.get(key);
  if (known) return known;
  const stored: ts.Node[] = [];
  storedByTree.set(tree, byKey.set(key, stored));
  visitAt(tree, [...wordOffsets(tree.text, key)], (name) => {
    if (keyText(name) === key) stored.push(...storedBy(name));
  });
  return stored;
}

function storedBy(name: ts.Node): ts.Node[] {
  const { parent } = name;
  if (ts.isCallExpression(parent)) {
    const stores = /^(?:set|provide|decorate)$/.test(writtenPath(parent.expression).at(-1) ?? "");
    return stores && ts.isStringLiteralLikeNode(name) ? [...parent.arguments].slice(1, 2) : [];
  }
  if (ts.isPropertyAccessExpression(parent)) return parent.name === name ? storedAt(parent) : [];
  if (nameNode(parent) !== name) return [];
  if (ts.isShorthandPropertyAssignment(parent)) return [name];
  if (ts.isPropertyAssignment(parent)) return [parent.initializer];
  if (ts.isJsxAttribute(parent)) return attributeValue(parent);
  if (ts.isParameterDeclaration(parent)) return parent.modifiers ? [parent] : [];
  return ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isFunctionLikeDeclaration(parent) ? [parent] : [];
}

function attributeValue({ initializer }: ts.JsxAttribute): ts.Node[] {
  return initializer && ts.isJsxExpression(initializer) && initializer.expression ? [initializer.expression] : [];
}

/** What the files of one package store under a key, tests aside. */
export function storedInPackage(files: Files, file: string, key: string): ts.Node[] {
  const folder = files.manifestOf(file)?.folder;
  const holders = files.holding(key).filter((each) => files.manifestOf(each)?.folder === folder && !files.isTest(each));
  return (holders.length > maximumFiles ? [] : holders).flatMap((holder) => {
    const tree = files.tree(holder);
    return tree ? storedUnder(tree, key) : [];
  });
}

/** The `value` that a use of a React context provides, as in `<Context.Provider value={…}>`. */
export function providedAt(use: ts.Node): ts.Node[] {
  const element = ts.isPropertyAccessExpression(use.parent) ? use.parent.parent : use.parent;
  if (!ts.isJsxOpeningLikeElement(element)) return [];
  return [...element.attributes.properties].flatMap((each) =>
    ts.isJsxAttribute(each) && keyText(each.name) === "value" ? attributeValue(each) : [],
  );
}
