import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import { handedArguments } from "../../signatures/call-arguments.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { referencesTo } from "../../syntax/lexical.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import {
  contains,
  fileOf,
  hasSyntaxError,
  isAssignment,
  isTransparent,
  keyText,
  namesIn,
  parametersOf,
  placeOf,
  writtenPath,
} from "../../syntax/nodes.js";
import { isOnlyTested } from "../../syntax/value-uses.js";
import { methodObjectRule } from "./dialect.js";
import { applicationOf, isInClientFolder, usesPackage } from "./loading.js";
import { checkPackagePath } from "./read-patterns.js";

/** How many helpers deep an argument is followed. Past that, it may be checked. */
const maximumDepth = 4;

/** The functions outside the workspace that are known to call no `check`. */
const harmlessGlobals =
  /^(?:(?:console|JSON|Math|Object|Array|Number)\.\w+|String|Number|Boolean|Date|RegExp|Error|parseInt|parseFloat|Match\.test)$/;
const collectionMethods = /^(?:find|findOne|insert|update|upsert|remove)(?:Async)?$/;

/** The parameters that a call fills and no `check` can get, where `audit-argument-checks` makes that an error. */
export function unauditedParameters(snapshot: Snapshot, { site, name }: Entry): DialectFault[] {
  const { evaluation, files, names } = snapshot;
  const application = applicationOf(snapshot, site);
  if (!application || !usesPackage(files, application, "audit-argument-checks")) return [];
  // The packages that make method objects check the argument themselves, and a wrapper may.
  if (site.rule === methodObjectRule || site.steps.length !== 1 || isInClientFolder(snapshot, site)) return [];
  const fn = name.handler && valueOfTerm(evaluation, name.handler);
  const view = names.viewOf(site);
  if (fn?.kind !== "function" || fn.bound || !view || fileOf(fn.node) !== site.place.file) return [];
  if (files.isTest(site.place.file) || names.entriesNamed(view, name.text).length > 1) return [];
  const unchecked = parametersOf(fn.node).map((_, index) => !mayCheck(evaluation, fn.node, index, 0));
  if (!unchecked.includes(true) || isReplaced(snapshot, site.method)) return [];
  const calls = names.uses(view, "call", name.text);
  return parametersOf(fn.node).flatMap((parameter, index) => {
    const isPassed = calls.some((call) => {
      // A last argument of unknown type is taken for no callback where the handler has a parameter for it.
      const { items, rest } = handedArguments(snapshot, call, call.args);
      return (
        items.length > index ||
        (items.length === index && rest && !call.args.rest && referencesTo(parameter).length > 0)
      );
    });
    if (!unchecked[index] || !isPassed) return [];
    const subject = keyText(parameter.name) ?? `argument ${index + 1}`;
    const message = `${name.text}: ${subject} is never passed to check(), so audit-argument-checks fails the call`;
    return { code: "unchecked-argument", place: placeOf(parameter.name), message };
  });
}

/** Whether the workspace puts a function of its own in the place of one of Meteor's. */
function isReplaced({ files }: Snapshot, method: string): boolean {
  const assignment = new RegExp(`Meteor\\.${method}\\s*=[^=]`);
  return files.holding(`Meteor.${method}`).some((file) => assignment.test(files.code(file)));
}

/** Whether the very value of a parameter may get to a `check`. A check of its parts does not count in the audit. */
function mayCheck(evaluation: Evaluation, fn: FunctionNode, index: number, depth: number): boolean {
  const parameters = parametersOf(fn);
  if (!fn.body || depth > maximumDepth || hasSyntaxError(fn)) return true;
  if (parameters.slice(0, index + 1).some(({ dotDotDotToken }) => dotDotDotToken)) return true;
  if (namesIn(fn.getSourceFile(), "arguments").some((use) => contains(fn, use))) return true;
  const parameter = parameters[index];
  return parameter !== undefined && referencesTo(parameter).some((use) => mayReachCheck(evaluation, use, depth));
}

function mayReachCheck(evaluation: Evaluation, use: ts.Node, depth: number): boolean {
  let node = use;
  let isPacked = false;
  for (; carries(node.parent, node); node = node.parent)
    isPacked ||= ts.isObjectLiteralExpression(node.parent) || ts.isArrayLiteralExpression(node.parent);
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const callee = evaluate(evaluation, parent.expression, topScope);
    const args: ts.Node[] = [...(parent.arguments ?? [])];
    if (callee.kind === "function") {
      if (isPacked || callee.bound || callee.overridable || args.some(ts.isSpreadElement)) return true;
      return mayCheck(evaluation, callee.node, args.indexOf(node), depth + 1);
    }
    const path = writtenPath(parent.expression);
    const isQuery = callee.kind === "opaque" && collectionMethods.test(path.at(-1) ?? "");
    return !isQuery && path.join(".") !== "Meteor.Error" && !harmlessGlobals.test(checkPackagePath(callee) ?? "");
  }
  if (ts.isAccessExpression(parent)) return isPacked;
  if (ts.isReturnStatement(parent)) return depth > 0 || isInNestedFunction(use);
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) && parent.right === node;
  const isOnlyRead =
    ts.isTemplateSpan(parent) ||
    isOnlyTested(node) ||
    ts.isComputedPropertyName(parent) ||
    (ts.isVariableDeclaration(parent) && !isPacked && ts.isObjectBindingPattern(parent.name));
  return !isOnlyRead;
}

function isInNestedFunction(use: ts.Node): boolean {
  const fn = ts.findAncestor(use, ts.isFunctionLikeDeclaration);
  return !fn || !parametersOf(fn).some((parameter) => referencesTo(parameter).some((each) => each === use));
}

/** Whether the value of an expression may be, or hold, that of its child. */
function carries(outer: ts.Node, inner: ts.Node): boolean {
  if (ts.isConditionalExpression(outer)) return inner !== outer.condition;
  if (ts.isBinaryExpression(outer)) return ["&&", "||", "??", ","].includes(outer.operatorToken.getText());
  return (
    isTransparent(outer) ||
    ts.isPropertyAssignment(outer) ||
    ts.isShorthandPropertyAssignment(outer) ||
    ts.isObjectLiteralExpression(outer) ||
    ts.isArrayLiteralExpression(outer)
  );
}
