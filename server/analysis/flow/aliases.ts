// Which expression is written for a value? A message points at code, and the checker knows types by expression, so some
// questions are about the source and not about the value. This steps back only where a name is another spelling of one
// expression: a constant, a pattern, an import or a bound parameter.

import * as ts from "typescript/ast";
import { declarationOf, declaredIn, isExported, lookUp, referencesTo } from "../syntax/lexical.js";
import {
  fileOf,
  hasModifier,
  isTransparent,
  keyText,
  unwrap,
  withWrapping,
  writtenPath,
  writtenProperties,
} from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";
import type { Evaluation } from "./evaluation.js";
import { effectOf } from "./library/effects.js";
import { limits } from "./limits.js";
import { evaluate } from "./values/expressions.js";
import { enter, termsOf } from "./values/invocation.js";
import { assignmentsTo } from "./values/mutation.js";
import { changesTo } from "./values/tables.js";
import type { Scope, Term } from "./values/value.js";
import { makerOf, topScope, unknownMember } from "./values/value.js";

/** The expression that a value is read from, and the keys that lead from there to the value. */
export interface Written {
  readonly node: ts.Node;
  readonly scope: Scope;
  readonly path: readonly string[];
  /** The expressions on the way, the first of which was asked about. */
  readonly via: readonly ts.Node[];
  /** Whether there is an `await` on the way. */
  readonly isAwaited: boolean;
}

export interface Stepping {
  /** Whether to go on into a function that has one result. */
  readonly entersCalls?: boolean;
  readonly isAwaited?: boolean;
  /** Whether the walk ends at an expression. */
  readonly stopsAt?: (node: ts.Node) => boolean;
}

/** For `const { files } = window.api; files.save`, this gives `window` and the path `api`, `files`, `save`. */
export function writtenFor(evaluation: Evaluation, node: ts.Node, scope: Scope, stepping: Stepping = {}): Written {
  let written: Written = { node, scope, path: [], via: [node], isAwaited: stepping.isAwaited === true };
  while (written.via.length < limits.nesting && !stepping.stopsAt?.(written.node)) {
    const next = stepBack(evaluation, written, stepping);
    if (!next) break;
    written = { ...written, ...next, via: [...written.via, next.node] };
  }
  return written;
}

/** What a variable that keeps its value starts with, or else the expression itself. */
export function heldExpression(evaluation: Evaluation, node: ts.Node, scope: Scope = topScope): ts.Node {
  const written = writtenFor(evaluation, node, scope, { stopsAt: ts.isAccessExpression });
  return written.path.length === 0 ? written.node : node;
}

type Step = (Partial<Written> & Pick<Written, "node">) | undefined;

function stepBack(evaluation: Evaluation, written: Written, { entersCalls = false }: Stepping): Step {
  const { node, path, isAwaited } = written;
  if (isTransparent(node)) return { node: node.expression, isAwaited: isAwaited || ts.isAwaitExpression(node) };
  if (ts.isAccessExpression(node)) {
    const key = accessedKey(node);
    return key === undefined ? undefined : { node: node.expression, path: [key, ...path] };
  }
  if (ts.isIdentifier(node)) return stepToDeclaration(evaluation, written, node, entersCalls);
  return entersCalls && ts.isCallExpression(node) ? stepIntoCall(evaluation, written, node) : undefined;
}

function stepToDeclaration(evaluation: Evaluation, written: Written, name: ts.Identifier, isThorough: boolean): Step {
  const [local, rival] = lookUp(name.text, name, "value");
  if (!local || rival) return undefined;
  const isImported = ts.isImportSpecifier(local) || ts.isImportClause(local);
  const declaration = isImported
    ? (exportFor(evaluation, local) ?? (isThorough ? variableMaking(evaluation, name) : undefined))
    : local;
  if (!declaration || assignmentsTo(declaration).length > 0) return undefined;
  const path = [...written.path];
  let whole = declaration;
  for (; ts.isBindingElement(whole); whole = whole.parent.parent) {
    const key = keyText(whole.propertyName ?? whole.name);
    if (key === undefined || whole.dotDotDotToken || whole.initializer || ts.isArrayBindingPattern(whole.parent))
      return undefined;
    path.unshift(key);
  }
  if (ts.isVariableDeclaration(whole) && whole.initializer)
    return { node: whole.initializer, scope: isImported ? topScope : written.scope, path };
  const passed: Term = asPassed({ node: name, scope: written.scope }, (use) => use === name);
  return passed.node && passed.node !== name ? { node: passed.node, scope: passed.scope } : undefined;
}

/** The declaration that a named import takes straight from a file of the workspace. */
function exportFor({ files }: Evaluation, imported: ts.Node): ts.Node | undefined {
  if (!ts.isImportSpecifier(imported)) return undefined;
  const specifier = keyText(ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier);
  const file = specifier && files.resolveModule(specifier, fileOf(imported));
  const tree = file && files.contains(file) ? files.tree(file) : undefined;
  return (tree ? declaredIn(tree, (imported.propertyName ?? imported.name).text, "value") : []).find(isExported);
}

/** The variable of another file whose initializer makes the imported value. */
function variableMaking(evaluation: Evaluation, name: ts.Identifier): ts.Node | undefined {
  const made = makerOf(evaluate(evaluation, name, topScope));
  const holder = made && withWrapping(made).parent;
  return holder && ts.isVariableDeclaration(holder) && keyText(holder.name) === name.text ? holder : undefined;
}

function stepIntoCall(evaluation: Evaluation, { scope, isAwaited }: Written, call: ts.CallExpression): Step {
  const callee = evaluate(evaluation, call.expression, scope);
  if (callee.kind !== "function" || callee.overridable || scope.calls.includes(call)) return undefined;
  const { node: fn } = callee;
  if (hasModifier(fn, ts.SyntaxKind.Decorator) || (hasModifier(fn, ts.SyntaxKind.AsyncKeyword) && !isAwaited))
    return undefined;
  const [node, other] = returnedBy(fn);
  return node && !other
    ? { node, scope: enter(callee, termsOf(evaluation, call.arguments, scope), call, scope) }
    : undefined;
}

/** The key of `a.b` or `a["b"]`. */
export function accessedKey(access: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return ts.isStringLiteralLikeNode(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

/**
 * The expression that a caller wrote for a wrapper's parameter or for a property of one, or that a table holds for a
 * loop's variable. It stops at a use that `mayFollow` refuses.
 */
export function asPassed(term: Term, mayFollow: (use: ts.Identifier) => boolean = () => true): Term {
  const seen = new Set<Term>();
  let current = term;
  while (current.node && current.scope.bindings.size > 0 && !seen.has(current) && seen.size < limits.nesting) {
    seen.add(current);
    const passed = boundTo(current.node, current.scope, mayFollow);
    if (!passed) break;
    current = passed;
  }
  return current;
}

function boundTo(node: ts.Node, scope: Scope, mayFollow: (use: ts.Identifier) => boolean): Term | undefined {
  if (ts.isPropertyAccessExpression(node)) {
    const owner = ts.isIdentifier(node.expression) ? boundTo(node.expression, scope, mayFollow) : undefined;
    return owner && writtenProperty(asPassed(owner, mayFollow), node.name.text);
  }
  const declaration = declarationOf(node);
  const pattern =
    declaration && ts.isBindingElement(declaration) && !declaration.dotDotDotToken ? declaration.parent : undefined;
  const passed =
    declaration && scope.bindings.get(pattern && ts.isObjectBindingPattern(pattern) ? pattern.parent : declaration);
  if (
    !passed ||
    assignmentsTo(declaration).length > 0 ||
    changesTo(declaration).length > 0 ||
    !mayFollow(node as ts.Identifier)
  )
    return undefined;
  if (!ts.isBindingElement(declaration)) return mayHaveBeenFilled(declaration, node, passed) ? undefined : passed;
  const property = writtenProperty(
    asPassed(passed, mayFollow),
    keyText(declaration.propertyName ?? declaration.name) ?? "",
  );
  // A default may take the place of what is passed.
  return declaration.initializer &&
    property?.node &&
    !ts.isLiteralExpression(property.node) &&
    !ts.isObjectLiteralExpression(property.node)
    ? undefined
    : property;
}

/** In `addId(data); send(data)`, the first call is made for its effect, which may be to write into the object. */
function mayHaveBeenFilled(parameter: ts.Node, use: ts.Node, passed: Term): boolean {
  if (!passed.node || !ts.isObjectLiteralExpression(unwrap(passed.node))) return false;
  return referencesTo(parameter).some((earlier) => {
    const call = earlier.parent;
    if (call.end > use.pos || !ts.isCallExpression(call) || call.arguments[0] !== earlier) return false;
    const isShown = effectOf(unknownMember(writtenPath(call.expression).at(-1) ?? "")) === "shows";
    return !isShown && ts.isExpressionStatement(withWrapping(call).parent);
  });
}

function writtenProperty(owner: Term, key: string): Term | undefined {
  const node = owner.node && writtenProperties(unwrap(owner.node))?.get(key)?.value;
  return node && owner.node && { node, scope: owner.scope };
}

/** What the local variable that an expression names starts with, where it is declared earlier and never assigned again. */
export function initializerOf(node: ts.Node): ts.Node | undefined {
  const variable = declarationOf(node);
  const isFixed =
    variable && ts.isVariableDeclaration(variable) && variable.end <= node.pos && assignmentsTo(variable).length === 0;
  return isFixed ? variable.initializer : undefined;
}
