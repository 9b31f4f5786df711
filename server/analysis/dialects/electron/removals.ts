import * as ts from "typescript/ast";
import { asPassed } from "../../flow/aliases.js";
import { callersOf } from "../../flow/callers.js";
import { assignmentsTo } from "../../flow/values/mutation.js";
import type { Site } from "../../index/records.js";
import type { DialectFault, Related } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { declarationOf, isExported, referencesTo, statementOf } from "../../syntax/lexical.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import {
  contains,
  enclosingFunction,
  fileOf,
  namesIn,
  placeOf,
  unwrap,
  withWrapping,
  writtenPath,
} from "../../syntax/nodes.js";
import { isExposed, isToolkitMethod } from "./exposed-functions.js";
import { electronSitesIn } from "./sites.js";

const removers = ["off", "removeListener"];
const madeOnTheSpot = "this function is made here, so it was never added";
const crossesBridge =
  "contextBridge makes a new copy of a function in each call, so this is not the one that was added";

interface Reason {
  readonly text: string;
  readonly related?: readonly Related[];
}

/** Reports an `off` or a `removeListener` that is given another function than the one that was added. */
export function checkRemoval(snapshot: Snapshot, site: Site): DialectFault[] {
  if (site.role !== "removal" || !removers.includes(site.method)) return [];
  const isDirect = site.steps.length === 1;
  const listener = isDirect ? listenerOf(site) : passedListener(snapshot, site);
  if (!listener) return [];
  const reason = isFresh(listener) ? { text: madeOnTheSpot } : isDirect && whyNotAdded(snapshot, site, listener);
  if (!reason) return [];
  const message = `${site.method} removes nothing: ${reason.text}`;
  return [{ code: "ineffective-removal", place: placeOf(listener), message, related: reason.related }];
}

/** The argument that is the listener, or the spread that holds it. */
function listenerOf({ call }: Site): ts.Node | undefined {
  const [first, second] = call.arguments ?? [];
  const listener = first && ts.isSpreadElement(first) ? first : second;
  return listener && unwrap(listener);
}

/** The listener that a call hands to a wrapper, unless that wrapper has a fault of its own. */
function passedListener(snapshot: Snapshot, { args, call, steps }: Site): ts.Node | undefined {
  const passed = args.items[1] && asPassed(args.items[1]).node;
  const last = steps.at(-1)?.call;
  if (!passed || !last || !contains(call, passed)) return undefined;
  // A wrapper that adds the listener as well removes that very function.
  if (electronSitesIn(snapshot, fileOf(call)).some((site) => site.call === call && site.role === "registration"))
    return undefined;
  const inner = electronSitesIn(snapshot, fileOf(last)).find((site) => site.call === last && site.steps.length === 1);
  return inner && checkRemoval(snapshot, inner).length > 0 ? undefined : unwrap(passed);
}

function makesFunction(node: ts.Node): boolean {
  if (ts.isCallExpression(node))
    return ts.isPropertyAccessExpression(node.expression) && node.expression.name.text === "bind";
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** The declaration of a name that keeps its first value. */
function fixedDeclarationOf(node: ts.Node): ts.Node | undefined {
  const declaration = declarationOf(node);
  return declaration && assignmentsTo(declaration).length === 0 ? declaration : undefined;
}

/** The expression or declaration that makes a listener, where it is written out or has a name in the same file. */
function functionWrittenFor(listener: ts.Node): ts.Node | undefined {
  const declaration = fixedDeclarationOf(listener);
  if (declaration && ts.isFunctionDeclaration(declaration)) return declaration;
  const initializer = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const maker = unwrap(initializer ?? listener);
  return makesFunction(maker) ? maker : undefined;
}

function isRemoved(use: ts.Node): boolean {
  const { parent } = withWrapping(use);
  return ts.isCallExpression(parent) && removers.includes(writtenPath(parent.expression).at(-1) ?? "");
}

/** Whether a function is made for the removal alone: in its place, or in a local variable that has no other use. */
function isFresh(listener: ts.Node): boolean {
  if (makesFunction(listener)) return true;
  const declaration = fixedDeclarationOf(listener);
  if (!declaration || !functionWrittenFor(listener) || !enclosingFunction(declaration)) return false;
  return referencesTo(declaration).every(isRemoved);
}

/** The parameter that a listener is, or that it is taken out of by a pattern, an index or a spread. */
function parameterBehind(listener: ts.Node, depth = 0): ts.ParameterDeclaration | undefined {
  const node = unwrap(listener);
  if (depth > 3) return undefined;
  if (ts.isSpreadElement(node) || ts.isElementAccessExpression(node))
    return parameterBehind(node.expression, depth + 1);
  const declaration = fixedDeclarationOf(node);
  const whole =
    declaration && ts.findAncestor(declaration, (each) => !ts.isBindingElement(each) && !ts.isBindingPattern(each));
  if (!whole || ts.isParameterDeclaration(whole)) return whole;
  return ts.isVariableDeclaration(whole) && whole.initializer
    ? parameterBehind(whole.initializer, depth + 1)
    : undefined;
}

function whyNotAdded(snapshot: Snapshot, site: Site, listener: ts.Node): Reason | undefined {
  const { evaluation } = snapshot;
  if (site.call.expression && isToolkitMethod(evaluation, site.call.expression)) return { text: crossesBridge };
  // An emitter also removes a wrapper whose `listener` property is the function that it is given.
  if (/\.listener\s*=[^=]/.test(listener.getSourceFile().text)) return undefined;
  const additions = additionsFor(snapshot, site);
  const parameter = parameterBehind(listener);
  if (parameter && isCopiedByBridge(snapshot, parameter, listener, additions)) return { text: crossesBridge };
  const wrapper = wrapperOf(listener, parameter, additions);
  if (!wrapper || (!parameter && mayBeAddedElsewhere(snapshot, site, listener))) return undefined;
  const related = [{ place: placeOf(wrapper), message: "this function is added" }];
  return { text: "a wrapper of this function was added, and not the function itself", related };
}

/** The listeners that the file of a removal adds, for a channel that may be the same. */
function additionsFor(snapshot: Snapshot, removal: Site): ts.Node[] {
  const mayShareName = ({ names, partial }: Site): boolean =>
    partial || removal.partial || names.some(({ text }) => removal.names.some((name) => name.text === text));
  return electronSitesIn(snapshot, removal.place.file)
    .filter((site) => site.role === "registration" && site.table === removal.table && mayShareName(site))
    .map((site) => (site.steps.length === 1 && listenerOf(site)) || site.call);
}

/** Whether a listener comes from a page in a call that does not also add it. */
function isCopiedByBridge(
  { evaluation }: Snapshot,
  parameter: ts.ParameterDeclaration,
  listener: ts.Node,
  additions: readonly ts.Node[],
): boolean {
  const fn = parameter.parent as FunctionNode;
  // A function of the preload script that a page got and hands back arrives as itself.
  if (additions.some((added) => contains(fn, added) || isHandedOut(added))) return false;
  const declaration = fixedDeclarationOf(ts.isSpreadElement(listener) ? listener.expression : listener);
  if (!declaration || referencesTo(declaration).some((use) => isPassedOn(use) && !isRemoved(use))) return false;
  return isExposed(evaluation, fn) && !callersOf(evaluation, fn).some(({ call }) => fileOf(call) === fileOf(fn));
}

function isPassedOn(use: ts.Node): boolean {
  return ts.isCallOrNewExpression(withWrapping(use).parent);
}

/** Whether the name of an added function is used for more than to add it and to remove it. */
function isHandedOut(added: ts.Node): boolean {
  const declaration = functionWrittenFor(added) && fixedDeclarationOf(added);
  return declaration !== undefined && referencesTo(declaration).some((use) => use !== added && !isRemoved(use));
}

/** An added function that calls or binds the listener, provided that none of the added ones may be the listener itself. */
function wrapperOf(
  listener: ts.Node,
  parameter: ts.ParameterDeclaration | undefined,
  additions: readonly ts.Node[],
): ts.Node | undefined {
  const own = functionWrittenFor(listener);
  const path = writtenPath(listener);
  const isOther = (added: ts.Node): boolean =>
    functionWrittenFor(added) !== undefined && functionWrittenFor(added) !== own;
  if (!additions.every(isOther) || (parameter && additions.some(isHandedOut))) return undefined;
  // Any other variable or property may hold one of the added functions.
  if (!parameter && !own && (ts.isIdentifier(listener) || additions.some(isHandedOut))) return undefined;
  return additions.find((added) =>
    namesIn(added.getSourceFile(), path.at(-1) ?? "").some((name) => {
      if (!contains(functionWrittenFor(added) ?? added, name) || contains(listener, name)) return false;
      const use = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
      if (isRemoved(use) || writtenPath(use).join(".") !== path.join(".")) return false;
      // The functions that add and remove for their callers each have a parameter of their own.
      return parameter ? parameterBehind(use) !== undefined : fixedDeclarationOf(use) === fixedDeclarationOf(listener);
    }),
  );
}

function mayBeAddedElsewhere({ names }: Snapshot, site: Site, listener: ts.Node): boolean {
  const declaration = fixedDeclarationOf(listener);
  if (declaration && !isExported(declaration) && !ts.isSourceFile(statementOf(declaration).parent)) return false;
  return names.entriesFor(site).some((entry) => entry.site.place.file !== site.place.file);
}
