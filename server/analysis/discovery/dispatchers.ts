// Reads what a function does with a name. One that looks its parameter up in a store and calls what it got is a
// dispatcher. Without that call, the store is a cache.

import * as ts from "typescript/ast";
import { accessedKey, heldExpression } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { addingMethods, visitingMethods } from "../flow/library/containers.js";
import { allUses, type Use, type UseOfKind } from "../flow/use.js";
import { usesOf } from "../flow/uses.js";
import { assignmentAt } from "../flow/values/mutation.js";
import { topScope } from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import { walk } from "../syntax/control-flow.js";
import { declarationOf, referencesTo } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { keyText, namesIn, parametersOf, unwrap, visitAt, withWrapping, writtenPath } from "../syntax/nodes.js";
import type { Reporting } from "./found.js";

/** A parameter that gives a key, or whose property does. */
export interface KeyParameter {
  readonly fn: FunctionNode;
  readonly position: number;
  readonly property: string | undefined;
  readonly foldsCase: boolean;
}

export interface Dispatcher extends KeyParameter {
  /** The expression for the store. */
  readonly store: ts.Node;
  readonly isBus: boolean;
  readonly reports: Reporting;
  readonly passesArguments: boolean;
}

const lookupText = /\[([\w$]+)(?:\.toLowerCase\(\))?\]|\.get\(([\w$]+)(?:\.toLowerCase\(\))?\)/g;
const calledAtOnce = /^!?(?:\?\.)?(?:\(|\.?(?:call|apply|forEach|exec\w*|run|handle\w*|fn|callback)\()/;

/** The offsets of the lookups that look as if their key were a parameter and their result were called. */
export function likelyLookups(text: string): number[] {
  return Array.from(text.matchAll(lookupText)).flatMap(({ 0: whole, 1: index, 2: key = index ?? "", index: at }) => {
    if (!/^[a-z_]\w+$/i.test(key)) return [];
    const line = text.slice(Math.max(0, at - 80), at);
    const after = text.slice(at + whole.length, at + 600);
    const held = /(\w+)(?:: [^=\n]+)? = \(?[\w$.#?]+$/.exec(line)?.[1];
    const isCalled =
      calledAtOnce.test(after) ||
      / of [\w$.#]+$/.test(line) ||
      (held !== undefined &&
        new RegExp(`\\b${held}(?:\\[\\w+\\]|\\??\\.(?:call|apply|forEach|exec\\w*|run|\\b))?\\(| of ${held}\\b`).test(
          after,
        ));
    const parameter = new RegExp(
      `(?<!\\b(?:if|for|while|switch) ?)\\(\\s*${key}\\b(?:[^(){}]|\\([^()]*\\))*\\)[^(){};]*(?:\\{|=>)`,
    );
    return isCalled && parameter.test(text.slice(Math.max(0, at - 1000), at))
      ? [at + whole.indexOf(key, whole.startsWith("[") ? 1 : 5)]
      : [];
  });
}

export function dispatchersAt(evaluation: Evaluation, tree: ts.SourceFile, offsets: readonly number[]): Dispatcher[] {
  const found = new Map<FunctionNode, Dispatcher>();
  visitAt(tree, offsets, (node) => {
    const key = ts.isPropertyAccessExpression(node.parent) ? node.parent.parent : node;
    const lookup = key.parent;
    const store = lookup && storeOf(lookup, key, "get");
    const parameter = store && keyParameter(evaluation, key);
    if (!store || !parameter || parameter.property || found.has(parameter.fn)) return;
    const dispatch = readDispatch(evaluation, lookup, parameter);
    if (dispatch) found.set(parameter.fn, { ...parameter, ...dispatch, store });
  });
  return [...found.values()];
}

/** The `store` of `store[key]`, or of `store.get(key)` with that method. */
function storeOf(lookup: ts.Node, key: ts.Node, method: string): ts.Node | undefined {
  if (ts.isElementAccessExpression(lookup)) return lookup.argumentExpression === key ? lookup.expression : undefined;
  if (!ts.isCallExpression(lookup) || lookup.arguments[0] !== key) return undefined;
  const callee = unwrap(lookup.expression);
  return ts.isPropertyAccessExpression(callee) && callee.name.text === method ? callee.expression : undefined;
}

/** The parameter that a key is, but for its case. Nothing where the key is made from it in any other way. */
function keyParameter(evaluation: Evaluation, key: ts.Node): KeyParameter | undefined {
  const held = unwrap(heldExpression(evaluation, key));
  const unfolded = withoutFolding(held);
  const property = ts.isPropertyAccessExpression(unfolded) ? accessedKey(unfolded) : undefined;
  const parameter = declarationOf(ts.isPropertyAccessExpression(unfolded) ? unfolded.expression : unfolded);
  if (!parameter || !ts.isParameterDeclaration(parameter) || parameter.dotDotDotToken) return undefined;
  const fn = parameter.parent as FunctionNode;
  const rewrites = referencesTo(parameter).flatMap((each) => assignmentAt(each) ?? []);
  const isOnlyFolded = rewrites.every(({ value }) => value && declarationOf(withoutFolding(value)) === parameter);
  if (!isOnlyFolded || wordFor(fn) === undefined) return undefined;
  const foldsCase = unfolded !== held || rewrites.length > 0;
  return { fn, position: parametersOf(fn).indexOf(parameter), property, foldsCase };
}

function withoutFolding(node: ts.Node): ts.Node {
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
  const folds = callee && ts.isPropertyAccessExpression(callee) && /^to(?:Lower|Upper)Case$/.test(callee.name.text);
  return folds ? unwrap(callee.expression) : node;
}

function readDispatch(
  evaluation: Evaluation,
  lookup: ts.Node,
  { fn, position }: KeyParameter,
): Pick<Dispatcher, "isBus" | "reports" | "passesArguments"> | undefined {
  const uses = allUses(usesOf(evaluation, lookup, topScope), ({ kind }) => kind === "read");
  // A function that may hand out what it found serves values, and calls only the lazy ones.
  if (uses.some(({ kind, path }) => kind === "returned" && path.length === 0)) return undefined;
  if (uses.some((use) => callsEachItem(evaluation, use)))
    return { isBus: true, reports: "slips", passesArguments: false };
  const call = uses.find(
    (use): use is UseOfKind<"called"> =>
      use.kind === "called" && use.path.length <= 1 && !visitingMethods.has(use.path[0] ?? "") && !isListMethod(use),
  );
  if (!call) return undefined;
  const rest = parametersOf(fn)[position + 1];
  const [spread, surplus] = call.call.arguments ?? [];
  const passesArguments =
    call.path.length === 0 &&
    rest?.dotDotDotToken !== undefined &&
    referencesTo(rest).length === 1 &&
    spread !== undefined &&
    !surplus &&
    ts.isSpreadElement(spread) &&
    declarationOf(spread.expression) === rest;
  // With `(painters[shape] || painters.plain)(…)`, every name has a handler.
  if (call.likeness !== "same") return { isBus: false, reports: "none", passesArguments: false };
  const isGuarded =
    uses.some(({ kind }) => kind === "tested" || kind === "compared") || /\?\./.test(call.call.getText());
  const isAsked =
    usesOf(evaluation, parametersOf(fn)[position] as ts.Node, topScope).filter(({ kind }) => kind === "key").length > 1;
  const reports = (!isGuarded && !isAsked) || complains(fn) ? "all" : "slips";
  return { isBus: false, reports, passesArguments };
}

function isListMethod({ path: [method = ""] }: Use): boolean {
  return (
    method !== "call" &&
    method !== "apply" &&
    (method in Array.prototype || method in Set.prototype || method in String.prototype)
  );
}

/** `handlers[i](…)`, `for (const handler of handlers) handler(…)` and `handlers.forEach((handler) => handler(…))`. */
function callsEachItem(evaluation: Evaluation, use: Use): boolean {
  const isCalled = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined &&
    allUses(usesOf(evaluation, declaration, topScope), ({ kind }) => kind === "read").some(
      (each) => each.kind === "called" && /^(?:|call|apply|fn|callback|handler|listener)$/.test(each.path[0] ?? ""),
    );
  if (use.kind === "iterated") {
    const loop = withWrapping(use.node).parent;
    const list = ts.findAncestor(loop, ts.isForOfStatement)?.initializer;
    return list !== undefined && ts.isVariableDeclarationList(list) && isCalled(list.declarations[0]);
  }
  if (use.kind !== "called") return false;
  if (use.path[0] === "*") return use.path.length === 1 || /^(?:call|apply)$/.test(use.path[1] ?? "");
  const callback = visitingMethods.has(use.path.join()) ? use.call.arguments?.[0] : undefined;
  return callback !== undefined && ts.isFunctionLikeDeclaration(callback) && isCalled(callback.parameters[0]);
}

/** Whether a function throws or logs outside a `catch`, which for a dispatcher is how it meets an unknown name. */
function complains(fn: FunctionNode): boolean {
  let found = false;
  walk(fn, (node) => {
    found ||= ts.isThrowStatement(node) || (ts.isCallExpression(node) && writtenPath(node.expression)[0] === "console");
    return !found && !ts.isCatchClause(node);
  });
  return found;
}

/** What fills a store in its own file: the parameters that give keys, and whether anything else may add one. */
export function writersOf(evaluation: Evaluation, store: ts.Node): { writers: KeyParameter[]; isClosed: boolean } {
  const variable = declarationOf(store);
  const mentions = variable
    ? referencesTo(variable)
    : namesIn(store.getSourceFile(), writtenPath(store).at(-1) ?? "").flatMap((name) =>
        ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? [name.parent] : [],
      );
  const writers = new Map<FunctionNode, KeyParameter>();
  let isClosed = true;
  for (const mention of mentions.map(withWrapping)) {
    const { parent } = mention;
    const isIndexed = ts.isElementAccessExpression(parent) && parent.expression === mention;
    const isSet =
      ts.isPropertyAccessExpression(parent) && keyText(parent.name) === "set" && ts.isCallExpression(parent.parent);
    const key = isIndexed
      ? assignmentAt(parent) && parent.argumentExpression
      : isSet
        ? (parent.parent as ts.CallExpression).arguments[0]
        : undefined;
    if (ts.isDeleteExpression(parent.parent)) continue;
    const writer = key && keyParameter(evaluation, key);
    // `remove(name) { handlers[name] = []; }` writes under a parameter too.
    if (writer && !removes(writer.fn, assignmentAt(parent)?.value)) writers.set(writer.fn, writer);
    if (key ? !writer : ts.isCallExpression(parent)) isClosed = false;
  }
  return { writers: [...writers.values()], isClosed };
}

function removes(fn: FunctionNode, written: ts.Node | undefined): boolean {
  const adds = [...addingMethods].some((method) => fn.getText().includes(`.${method}(`));
  return !adds && written !== undefined && /^(?:\[\]|null|undefined)$|\.filter\(/.test(written.getText());
}
