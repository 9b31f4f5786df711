import * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import { isDeclarationFile } from "../../../workspace/paths.js";
import { formsOf, partsUnder } from "../../checker/members.js";
import type { Site, Step } from "../../index/records.js";
import type { Files } from "../../store/files.js";
import { referencesTo } from "../../syntax/lexical.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import { enclosingFunction, hasModifier, keyText, namesIn, withWrapping, writtenPath } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";

/** A type that the code declares for the result of a call. */
export interface Claim {
  /** What is underlined if it is wrong. */
  readonly shown: ts.Node;
  /** The node from which `typeAt` reads the type, in any file. */
  readonly node: ts.Node;
  readonly typeAt: (checker: Checker, node: ts.Node) => Type | undefined;
  /** Whether it makes no difference that the result is a promise. */
  readonly isAwaited: boolean;
}

/** A call with the parentheses, `!` and `await` around it. A cast ends it, since that changes the type. */
function usedResult(call: ts.Node): { readonly outer: ts.Node; readonly isAwaited: boolean } {
  let outer = call;
  let isAwaited = false;
  const keepsType = (node: ts.Node): boolean =>
    ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node);
  for (; keepsType(outer.parent); outer = outer.parent) isAwaited ||= ts.isAwaitExpression(outer.parent);
  return { outer, isAwaited };
}

export function isAsync(fn: FunctionNode | undefined): boolean {
  return fn !== undefined && hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

/** Whether each wrapper on the way gives back the result of the next call, and nothing else. */
export function handsResultBack({ steps }: Site): boolean {
  return steps.every(({ target, via }, index) => {
    if (via === "bind") return false;
    const [only, other] = target ? returnedBy(target) : [];
    return !target || (!other && only === withWrapping((steps[index + 1] as Step).call));
  });
}

const written = (checker: Checker, node: ts.Node): Type => checker.getTypeFromTypeNode(node as ts.TypeNode);

/** The types that are declared for the result of a site's outermost call, nearest first. */
export function claimsAbout(files: Files, site: Site, call: ts.CallExpression): Claim[] {
  const { outer, isAwaited } = usedResult(call);
  const { parent } = outer;
  const enclosing = enclosingFunction(call);
  const fn = enclosing && returnedBy(enclosing).includes(outer) ? enclosing : undefined;
  const isSettled = isAwaited || isAsync(fn);
  const claims: Claim[] = [];
  const add = (node: ts.Node | undefined, awaited = isSettled): void => {
    if (node) claims.push({ shown: node, node, typeAt: written, isAwaited: awaited });
  };
  const [typeArgument] = call.typeArguments ?? [];
  if (site.steps.length === 1 && site.rule.typedResult) add(typeArgument, isSettled || site.rule.result === "promise");
  if (site.rule.result === "outcome") return claims;
  if (site.steps.length > 1 && typeArgument)
    claims.push({
      shown: typeArgument,
      node: call,
      typeAt: (checker, node) => checker.getTypeAtLocation(node),
      isAwaited: true,
    });
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) add(parent.type);
  if (ts.isAssertionExpression(parent) && !ts.isConstTypeReference(parent.type))
    add(parent.type, isSettled || usedResult(parent).isAwaited);
  if (!fn) return claims;
  add(fn.type);
  const method = { shown: call, isAwaited: isSettled };
  const { root, path } = holderOf(fn);
  const typeAt: Claim["typeAt"] = (checker, node) => resultUnder(checker, written(checker, node), path);
  const holder = root.parent;
  const isAnnotated = ts.isVariableDeclaration(holder) || ts.isSatisfiesExpression(holder) || ts.isAsExpression(holder);
  const declared = [...(isAnnotated && holder.type ? [holder.type] : []), ...globalTypesOf(files, site, root)];
  return [...claims, ...declared.map((node) => ({ ...method, node, typeAt }))];
}

/**
 * The type argument that gets to the registry's own method, as `Note` does in `ask<Note>("open")` where `ask<T>` calls
 * `invoke<T>`. It speaks of what the handler gives, whatever the wrappers then do with that.
 */
export function typeArgumentClaims({ steps }: Site): Claim[] {
  const isPassedOn = steps.every(({ target }, index) => {
    const name = target?.typeParameters?.[0]?.name.text;
    return !target || (name !== undefined && steps[index + 1]?.call.typeArguments?.[0]?.getText() === name);
  });
  const node = isPassedOn ? steps[0]?.call.typeArguments?.[0] : undefined;
  return node ? [{ shown: node, node, typeAt: written, isAwaited: true }] : [];
}

/** The outermost object literal that holds a function, and the keys that lead from there to the function. */
function holderOf(fn: FunctionNode): { root: ts.Node; path: string[] } {
  const path: string[] = [];
  for (let root: ts.Node = fn; ; ) {
    const property = ts.isMethodDeclaration(root) ? root : root.parent;
    const key =
      ts.isMethodDeclaration(property) || ts.isPropertyAssignment(property) ? keyText(property.name) : undefined;
    if (key === undefined || !ts.isObjectLiteralExpression(property.parent)) return { root, path };
    path.unshift(key);
    root = property.parent;
  }
}

function resultUnder(checker: Checker, root: Type, path: readonly string[]): Type | undefined {
  let types = formsOf(checker, root);
  for (const key of path) types = types.flatMap((type) => partsUnder(checker, type, key));
  const [signature, overload] = types.length === 1 ? types.flatMap((type) => type.getCallSignatures()) : [];
  const result = overload ? undefined : signature?.getReturnType();
  return result && !(result.flags & TypeFlags.Instantiable) ? result : undefined;
}

/** The type that `Window` declares for an object that is exposed as a global, unless it has rival declarations. */
function globalTypesOf(files: Files, { dialect }: Site, root: ts.Node): ts.Node[] {
  const { parent } = withWrapping(root);
  const uses = ts.isVariableDeclaration(parent) ? referencesTo(parent) : [root];
  return uses.flatMap((use) => {
    const call = withWrapping(use).parent;
    if (!dialect.exposes || !ts.isCallExpression(call) || writtenPath(call.expression).at(-1) !== dialect.exposes)
      return [];
    const [name] = call.arguments;
    if (!name || !ts.isStringLiteralLikeNode(name)) return [];
    const declared = [...files.holding("Window"), ...files.written().filter(isDeclarationFile)]
      .flatMap((file) => (files.code(file).includes("interface Window") && files.tree(file)) || [])
      .flatMap((tree) => namesIn(tree, name.text))
      .map((each) => each.parent)
      .filter(ts.isPropertySignatureDeclaration)
      .filter(({ parent: owner }) => ts.isInterfaceDeclaration(owner) && owner.name.text === "Window");
    return declared.length === 1 ? declared.flatMap(({ type }) => type ?? []) : [];
  });
}

/** The properties that are read from a call's result without `await`, directly or through a variable. */
export function unawaitedReads(call: ts.Node): ts.MemberName[] {
  const { outer, isAwaited } = usedResult(call);
  if (isAwaited) return [];
  const { parent } = outer;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name))
    return [...parent.name.elements]
      .flatMap((each): ts.Node[] => (each.dotDotDotToken ? [] : [(each.propertyName ?? each.name) as ts.Node]))
      .filter(ts.isIdentifier);
  const readers = (ts.isVariableDeclaration(parent) ? referencesTo(parent) : [outer]).map((use) => use.parent);
  // Any other use may tell a promise from a result, and so may a look at `then`.
  const names = readers.every(ts.isPropertyAccessExpression) ? readers.map(({ name }) => name) : [];
  return names.some(({ text }) => text in Promise.prototype) ? [] : names;
}
