import * as ts from "typescript/ast";
import type { Files } from "../store/files.js";
import { declaredIn, isExported, lookUp, statementOf } from "../syntax/lexical.js";
import { fileOf, hasModifier, keyText, unwrap } from "../syntax/nodes.js";
import { assignmentsTo } from "./values/mutation.js";

/** The way from a page's global object to a value, as in `window.api.files`. */
export interface GlobalPath {
  readonly keys: readonly string[];
  /** Whether it starts with a bare name, which something else than a page's global may stand behind. */
  readonly isBare: boolean;
}

const pageGlobals: ReadonlySet<string> = new Set(["window", "globalThis", "self"]);
const maximumDepth = 20;

/** Where an expression stands below the global object, through variables, patterns and named imports. */
export function globalPathOf(files: Files, expression: ts.Node, depth = 0): GlobalPath | undefined {
  const node = unwrap(expression);
  if (depth > maximumDepth) return undefined;
  const below = (owner: ts.Node, key: string | undefined): GlobalPath | undefined => {
    const path = key === undefined ? undefined : globalPathOf(files, owner, depth + 1);
    return path && key !== undefined ? { ...path, keys: [...path.keys, key] } : undefined;
  };
  if (ts.isAccessExpression(node)) return below(node.expression, accessedKey(node));
  if (ts.isIdentifier(node)) {
    const [declaration] = lookUp(node.text, node, "value");
    if (declaration && !hasModifier(statementOf(declaration), ts.SyntaxKind.DeclareKeyword))
      return assignmentsTo(declaration).length > 0 ? undefined : globalPathOf(files, declaration, depth + 1);
    return pageGlobals.has(node.text) ? { keys: [], isBare: false } : { keys: [node.text], isBare: true };
  }
  if (ts.isVariableDeclaration(node)) return node.initializer && globalPathOf(files, node.initializer, depth + 1);
  if (ts.isBindingElement(node)) {
    const isPlain = ts.isObjectBindingPattern(node.parent) && !node.initializer && !node.dotDotDotToken;
    return isPlain ? below(node.parent.parent, keyText(node.propertyName ?? node.name)) : undefined;
  }
  if (!ts.isImportSpecifier(node)) return undefined;
  const specifier = keyText(ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier);
  const file = specifier && files.resolveModule(specifier, fileOf(node));
  const tree = file && files.contains(file) ? files.tree(file) : undefined;
  const [exported] = tree ? declaredIn(tree, (node.propertyName ?? node.name).text, "value") : [];
  const isFixed = exported && isExported(exported) && assignmentsTo(exported).length === 0;
  return isFixed ? globalPathOf(files, exported, depth + 1) : undefined;
}

/** The key of `a.b` or `a["b"]`. */
export function accessedKey(access: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return ts.isStringLiteralLikeNode(access.argumentExpression) ? access.argumentExpression.text : undefined;
}
