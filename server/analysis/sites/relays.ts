import * as ts from "typescript/ast";
import { isDeclarationFile } from "../../workspace/paths.js";
import { mentionsOf } from "../flow/callers.js";
import { wordFor } from "../flow/words.js";
import type { Site } from "../index/records.js";
import { passesArguments } from "../index/records.js";
import { holdsIdentifier } from "../store/word-search.js";
import { walk } from "../syntax/control-flow.js";
import { declarationOf, statementOf } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import {
  contains,
  enclosingFunction,
  fileOf,
  hasModifier,
  unwrap,
  withWrapping,
  writtenPath,
} from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { tableOf } from "./dialect.js";

/** Each relay on a route makes the callers of one more function sites. Beyond this they have little to do with it. */
const maximumRelays = 3;

/**
 * The function whose callers are sites too, because it hands their arguments to a site, or does nothing but that site.
 * `nameGiver` is the function whose parameter gives the name; its callers are sites in any case.
 */
export function relayingFunction(site: Site, nameGiver: ts.Node | undefined): FunctionNode | undefined {
  const { call, role, receiver, steps } = site;
  if (!call.arguments || receiver.passed || site.tentative || steps[0]?.via === "bind") return undefined;
  if (steps.filter(({ isRelay }) => isRelay).length >= maximumRelays) return undefined;
  const isListener =
    role === "registration" && !tableOf(site).unique && !site.rule.keys && site.rule.compared === undefined;
  if (!isListener && !passesArguments(site)) return undefined;
  const passed = [...call.arguments].flatMap((argument) =>
    isListener ? handlersIn(argument) : parametersIn(argument),
  );
  const enclosing = enclosingFunction(call);
  const isThin = !isListener && enclosing !== undefined && isOnlyStatement(call, enclosing);
  const fn = isThin
    ? enclosing
    : innermostOwner(
        passed.filter((parameter) => isListener || isUntyped(parameter)),
        call,
      );
  if (!fn || fn === nameGiver || (nameGiver && !contains(nameGiver, fn))) return undefined;
  // A class's method without parameters is mostly called by a framework, and has a common name.
  if (ts.isConstructorDeclaration(fn) || (ts.isClassLikeDeclaration(fn.parent) && passed.length === 0))
    return undefined;
  return fn;
}

function innermostOwner(parameters: readonly ts.ParameterDeclaration[], call: ts.Node): FunctionNode | undefined {
  const owners = parameters
    .map(({ parent }) => parent as FunctionNode)
    .filter((fn) => contains(fn, call) && wordFor(fn) !== undefined);
  return owners.sort((a, b) => b.pos - a.pos)[0];
}

/** The parameters that an argument is made of, as they are or packed into literals. */
function parametersIn(argument: ts.Node, depth = 0): ts.ParameterDeclaration[] {
  const node = unwrap(ts.isSpreadElement(argument) ? argument.expression : argument);
  if (ts.isPropertyAccessExpression(node)) return parametersIn(node.expression, depth + 1);
  const declaration = declarationOf(node);
  if (declaration) return [statementOf(declaration)].filter(ts.isParameterDeclaration);
  const parts = ts.isArrayLiteralExpression(node)
    ? [...node.elements]
    : ts.isObjectLiteralExpression(node)
      ? [...node.properties].flatMap((each): ts.Node[] =>
          ts.isPropertyAssignment(each)
            ? [each.initializer]
            : ts.isShorthandPropertyAssignment(each)
              ? [each.name]
              : [],
        )
      : [];
  return depth < 3 ? parts.flatMap((part) => parametersIn(part, depth + 1)) : [];
}

/** The parameters that a listener is, or that it calls. */
function handlersIn(argument: ts.Node): ts.ParameterDeclaration[] {
  const written = unwrap(argument);
  const declaration = declarationOf(written);
  if (declaration && ts.isParameterDeclaration(declaration)) return [declaration];
  const listener =
    declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : (declaration ?? written);
  // `adapt(callback)` makes a listener of the callback.
  if (listener && ts.isCallExpression(listener))
    return [...listener.arguments].filter(ts.isIdentifier).flatMap((each) => parametersIn(each));
  if (!listener || !ts.isFunctionLikeDeclaration(listener)) return [];
  const called: ts.ParameterDeclaration[] = [];
  walk(listener, (node) => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) called.push(...parametersIn(node.expression));
    return true;
  });
  return called;
}

/** Whether a parameter's own type says too little for the site to be checked without its callers. */
function isUntyped({ type, parent }: ts.ParameterDeclaration): boolean {
  if (!type) return true;
  const generics = [...((parent as FunctionNode).typeParameters ?? [])].map(({ name }) => name.text);
  const element = type.getText().replace(/\[\]$/, "");
  return element === "any" || element === "unknown" || generics.includes(element);
}

function isOnlyStatement(call: ts.Node, { body }: FunctionNode): boolean {
  const outer = withWrapping(call);
  const statement =
    ts.isReturnStatement(outer.parent) || ts.isExpressionStatement(outer.parent) ? outer.parent : undefined;
  return (
    outer === body ||
    (statement?.parent === body && body !== undefined && ts.isBlock(body) && body.statements.length === 1)
  );
}

/** Whether nothing in the workspace can get at a wrapper. One in an object may be reached without its name, as over a bridge. */
export function isUnmentioned({ evaluation, files, rules }: ScanContext, fn: FunctionNode): boolean {
  const holder = ts.isExpression(fn) ? withWrapping(fn).parent : fn;
  if (ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder) || ts.isClassLikeDeclaration(holder.parent))
    return !hasModifier(holder, ts.SyntaxKind.Decorator) && mentionsOf(evaluation, fn)?.length === 0;
  // A page gets at `exposeInMainWorld("raw", { on() {} })` only by spelling `raw`.
  const exposure = ts.findAncestor(
    holder,
    (node) => !ts.isObjectLiteralElementLike(node) && !ts.isObjectLiteralExpression(node),
  );
  const [global] =
    exposure &&
    ts.isCallExpression(exposure) &&
    rules.dialects.some(({ exposes }) => exposes === writtenPath(exposure.expression).at(-1))
      ? exposure.arguments
      : [];
  if (!global || !ts.isStringLiteralLikeNode(global)) return false;
  const spells = (file: string): boolean =>
    holdsIdentifier(files.code(file), global.text) ||
    (file !== fileOf(fn) && files.code(file).includes(global.getText()));
  return !files.holding(global.text).some((file) => !isDeclarationFile(file) && spells(file));
}
