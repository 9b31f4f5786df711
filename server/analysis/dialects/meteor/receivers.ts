import * as ts from "typescript/ast";
import { initializerOf } from "../../flow/aliases.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Route, Step } from "../../index/records.js";
import { calleeOf } from "../../sites/routes.js";
import { declarationOf } from "../../syntax/lexical.js";
import { isAssignment, unwrap, writtenPath } from "../../syntax/nodes.js";
import { instanceSubscriptionRule, publicationRule, publicationTableRule } from "./dialect.js";

/** The globals whose callbacks run with a `this` that can subscribe. */
const hosts: ReadonlySet<string> = new Set(["Template", "BlazeComponent", "Router", "RouteController"]);
const instanceNames = /^(?:templateInstance|instance|inst|template|tmpl|tpl)$/;

/** Whether a call that is spelled as one of Meteor's rules says is something else. */
export function disowns(evaluation: Evaluation, { rule, steps }: Route): boolean {
  const step = steps.at(-1) as Step;
  if (rule === instanceSubscriptionRule) {
    const callee = unwrap(calleeOf(step));
    return !ts.isPropertyAccessExpression(callee) || !isTemplateInstance(callee.expression);
  }
  if (rule !== publicationRule && rule !== publicationTableRule) return false;
  // `Meteor.publish` takes a name and a function, or one object that holds several.
  const [first, second] = step.call.arguments ?? [];
  const isTable = first !== undefined && !second && !step.via && !ts.isSpreadElement(first);
  const isName = first !== undefined && evaluate(evaluation, first, topScope).kind === "constant";
  return (isTable && !isName) !== (rule === publicationTableRule);
}

function isTemplateInstance(expression: ts.Node): boolean {
  const node = unwrap(expression);
  if (ts.isCallExpression(node)) return writtenPath(node.expression).join(".") === "Template.instance";
  if (ts.isThisExpression(node)) {
    const owner = ts.findAncestor(node, (each) => ts.isFunctionLikeDeclaration(each) && !ts.isArrowFunction(each));
    return owner !== undefined && isHostCallback(owner);
  }
  const declaration = declarationOf(node);
  const held = initializerOf(node);
  if (held) return isTemplateInstance(held);
  if (!declaration || !ts.isParameterDeclaration(declaration)) return false;
  // An event handler gets the instance after the event.
  const fn = declaration.parent;
  if (ts.isFunctionLikeDeclaration(fn) && fn.parameters[1] === declaration && isHostCallback(fn)) return true;
  return instanceNames.test(node.getText()) && /\bTemplate[.[]/.test(node.getSourceFile().text);
}

/** Whether a function is handed to Blaze or the router, by itself, in an object, or through an instance's `autorun`. */
function isHostCallback(fn: ts.Node): boolean {
  let { parent } = fn;
  if (ts.isPropertyAssignment(parent)) parent = parent.parent;
  if (ts.isObjectLiteralExpression(parent)) parent = parent.parent;
  if (ts.isClassLikeDeclaration(parent)) return /\bBlazeComponent\b/.test(parent.heritageClauses?.[0]?.getText() ?? "");
  let target: ts.Node | undefined = ts.isCallExpression(parent)
    ? parent.expression
    : isAssignment(parent)
      ? parent.left
      : undefined;
  if (target && ts.isPropertyAccessExpression(target) && target.name.text === "autorun")
    return isTemplateInstance(target.expression);
  while (target && ts.isAccessExpression(target)) target = unwrap(target.expression);
  return target !== undefined && ts.isIdentifier(target) && hosts.has(target.text);
}
