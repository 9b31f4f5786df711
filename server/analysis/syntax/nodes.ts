import * as ts from "typescript/ast";
import { withoutAddedExtension } from "../../workspace/embedded.js";
import { isJavaScript, withForwardSlashes } from "../../workspace/paths.js";
import { wordOffsets } from "../store/word-search.js";
import type { Place } from "./place.js";

export type FunctionNode = ts.FunctionLikeDeclaration;
export type CallNode = ts.CallExpression | ts.NewExpression;

const paths = new WeakMap<ts.SourceFile, string>();

export function fileOf(node: ts.Node): string {
  const tree = node.getSourceFile();
  let path = paths.get(tree);
  if (path === undefined) {
    path = withoutAddedExtension(withForwardSlashes(tree.fileName));
    paths.set(tree, path);
  }
  return path;
}

/** Whether a node is JavaScript and not TypeScript. The path of a component does not tell. */
export function isInJavaScript(node: ts.Node): boolean {
  return isJavaScript(node.getSourceFile().fileName);
}

export function placeOf(node: ts.Node): Place {
  const end = node.end;
  return { file: fileOf(node), start: Math.min(node.getStart(), end), end };
}

/** The characters of a string, a plain template or an identifier, without quotes. */
export function spellingOf(node: ts.Node): Place {
  const place = placeOf(node);
  if (!ts.isStringLiteralLikeNode(node)) return place;
  return { file: place.file, start: place.start + 1, end: isUnterminated(node) ? place.end : place.end - 1 };
}

/** Whether a node is the text before, between or after the expressions of a template. */
export function isTemplatePiece(node: ts.Node): node is ts.TemplateHead | ts.TemplateMiddle | ts.TemplateTail {
  return ts.isTemplateHead(node) || ts.isTemplateMiddle(node) || ts.isTemplateTail(node);
}

export function isUnterminated(node: ts.Node): boolean {
  if (ts.isStringLiteral(node)) return (node.tokenFlags & ts.TokenFlags.Unterminated) !== 0;
  // A template can only be left open by running to the end of the file.
  if (!ts.isNoSubstitutionTemplateLiteral(node) || node.end < node.getSourceFile().text.length) return false;
  return !/^`(?:[^\\`]|\\.)*`$/s.test(node.getText());
}

export function hasSyntaxError(node: ts.Node): boolean {
  if (!(node.flags & errorFlags)) return false;
  const pending = [node];
  for (let inner = pending.pop(); inner; inner = pending.pop()) {
    // A malformed comment does not change what the code does.
    if (inner.flags & (ts.NodeFlags.JSDoc | ts.NodeFlags.Reparsed)) continue;
    if (inner.flags & ts.NodeFlags.ThisNodeHasError && !isNearLegacyOctal(inner)) return true;
    inner.forEachChild((child) => void (child.flags & errorFlags && pending.push(child)));
  }
  return false;
}

const errorFlags = ts.NodeFlags.ThisNodeHasError | ts.NodeFlags.ThisNodeOrAnySubNodesHasError;

/**
 * The parser refuses `"\033"` and `0755`, which a script that is not strict may hold. It marks the next node that it
 * finishes, which is the literal or the one before it.
 */
function isNearLegacyOctal(node: ts.Node): boolean {
  const { text } = node.getSourceFile();
  const own = ts.isLiteralExpression(node) ? node.getText() : "";
  const next = /^[^\w"']{0,80}(\d+|"[^"\n]*"|'[^'\n]*')/.exec(text.slice(node.end, node.end + 1000))?.[1] ?? "";
  return !isUnterminated(node) && [own, next].some((literal) => /^0\d+$|^["'].*\\[0-9]/.test(literal));
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
}

type Transparent = ts.Node & { readonly expression: ts.Expression };

/** Whether a node has the value of the expression inside it. */
export function isTransparent(node: ts.Node): node is Transparent {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.AwaitExpression:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return true;
    default:
      return false;
  }
}

export function unwrap(node: ts.Node): ts.Node {
  let inner = node;
  while (isTransparent(inner)) inner = inner.expression;
  return inner;
}

/** The outermost expression that only wraps this one. */
export function withWrapping(node: ts.Node): ts.Node {
  let outer = node;
  while (isTransparent(outer.parent) && outer.parent.expression === outer) outer = outer.parent;
  return outer;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && ts.isAssignmentOperator(node.operatorToken.kind);
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && node.modifiers?.some((modifier) => modifier.kind === kind)) === true;
}

/** The text of a name that is not computed. */
export function keyText(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  return ts.isMemberName(name) || ts.isStringLiteralLikeNode(name) || ts.isNumericLiteral(name) ? name.text : undefined;
}

export function nameNode(declaration: ts.Node): ts.Node | undefined {
  return (declaration as { readonly name?: ts.Node }).name;
}

/** The last names of `a.b.c`, as far as they are written out. */
export function writtenPath(expression: ts.Node): string[] {
  const path: string[] = [];
  let node = unwrap(expression);
  while (ts.isPropertyAccessExpression(node)) {
    path.unshift(node.name.text);
    node = unwrap(node.expression);
  }
  if (ts.isIdentifier(node)) path.unshift(node.text);
  return path;
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLikeDeclaration);
}

/** The parameters that a caller passes, so without a declared `this`. */
export function parametersOf(fn: FunctionNode): ts.ParameterDeclaration[] {
  return [...fn.parameters].filter((parameter) => keyText(parameter.name) !== "this");
}

/** Calls `visit` with the innermost node at each offset. The offsets ascend; subtrees without one are not entered. */
export function visitAt(
  tree: ts.SourceFile,
  offsets: readonly number[],
  visit: (node: ts.Node, offset: number) => void,
): void {
  let next = 0;
  const stack: { node: ts.Node; children: ts.Node[]; index: number }[] = [];
  const enter = (node: ts.Node): void => {
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    stack.push({ node, children, index: 0 });
  };
  enter(tree);
  for (let top = stack.at(-1); top && next < offsets.length; top = stack.at(-1)) {
    const offset = offsets[next] as number;
    const child = top.children[top.index];
    if (offset >= top.node.end) stack.pop();
    else if (child && (child.end <= offset || child.flags & ts.NodeFlags.Reparsed)) top.index++;
    else if (child && child.pos <= offset) enter(child);
    else {
      visit(top.node, offset);
      next++;
    }
  }
}

export function nodeAt(tree: ts.SourceFile, offset: number): ts.Node | undefined {
  let found: ts.Node | undefined;
  visitAt(tree, [offset], (node) => {
    found = node;
  });
  return found;
}

/** Whether `node` is a name that starts at the offset, and not one whose leading comment holds it. */
export function isNameAt(node: ts.Node, offset: number): node is ts.MemberName {
  return ts.isMemberName(node) && node.end - node.text.length <= offset;
}

const identifierLists = new WeakMap<ts.SourceFile, Map<string, ts.MemberName[]>>();

/** Every occurrence of a name in a file, whatever it refers to. */
export function namesIn(tree: ts.SourceFile, name: string): readonly ts.MemberName[] {
  const lists = identifierLists.get(tree) ?? new Map<string, ts.MemberName[]>();
  identifierLists.set(tree, lists);
  let list = lists.get(name);
  if (!list) {
    const found: ts.MemberName[] = [];
    visitAt(tree, [...wordOffsets(tree.text, name)], (node, offset) => {
      if (isNameAt(node, offset) && node.text === name) found.push(node);
    });
    list = found;
    lists.set(name, list);
  }
  return list;
}

/** The properties of an object literal, if each key is written out. */
export function writtenProperties(node: ts.Node): Map<string, { key: ts.Node; value: ts.Node }> | undefined {
  return ts.isObjectLiteralExpression(node) ? readProperties(node.properties) : undefined;
}

/** The properties of an object literal that no spread or computed key after them can replace. */
export function propertiesAfterSpreads(node: ts.Node): Map<string, { key: ts.Node; value: ts.Node }> {
  const all = ts.isObjectLiteralExpression(node) ? [...node.properties] : [];
  return readProperties(all.slice(all.findLastIndex((each) => !readProperties([each])) + 1)) ?? new Map();
}

function readProperties(
  written: Iterable<ts.ObjectLiteralElementLike>,
): Map<string, { key: ts.Node; value: ts.Node }> | undefined {
  const properties = new Map<string, { key: ts.Node; value: ts.Node }>();
  for (const property of written) {
    const text = ts.isSpreadAssignment(property) ? undefined : keyText(property.name);
    if (text === undefined || text === "__proto__" || ts.isSpreadAssignment(property)) return undefined;
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
    properties.set(text, { key: property.name, value });
  }
  return properties;
}

/** The expression that a literal gives to a key, unless a later spread or computed key may replace it. */
export function writtenUnder(literal: ts.Node, key: string): ts.Node | undefined {
  for (const property of ts.isObjectLiteralExpression(literal) ? [...literal.properties].reverse() : []) {
    const name = ts.isSpreadAssignment(property) ? undefined : keyText(property.name);
    if (name === undefined) return undefined;
    if (name !== key) continue;
    if (ts.isPropertyAssignment(property)) return property.initializer;
    if (ts.isShorthandPropertyAssignment(property)) return property.name;
    return ts.isMethodDeclaration(property) ? property : undefined;
  }
  return undefined;
}

export function writtenKeys(literal: ts.Node): string[] {
  const properties = ts.isObjectLiteralExpression(literal) ? [...literal.properties] : [];
  const keys = properties.flatMap((each) => (ts.isSpreadAssignment(each) ? [] : (keyText(each.name) ?? [])));
  return keys.filter((key) => key !== "__proto__");
}
