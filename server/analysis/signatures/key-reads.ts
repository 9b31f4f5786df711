import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { onlyReports } from "../flow/gates.js";
import { evaluate } from "../flow/values/expressions.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import { changesTo } from "../flow/values/tables.js";
import type { Scope } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { referencesTo } from "../syntax/lexical.js";
import { contains, keyText, parametersOf, withWrapping } from "../syntax/nodes.js";
import { handoverAt, isOnlyShown } from "./handovers.js";

/** One place where a function reads a key of its parameter. */
export interface KeyRead {
  readonly key: string;
  readonly name: ts.Node;
  /** Whether the code there reckons with the key's absence. */
  readonly isOptional: boolean;
}

const maximumWrappers = 6;

/** A parameter, and those of the listeners to which its function hands the value on as it is. */
export function receiversOf(
  evaluation: Evaluation,
  parameter: ts.ParameterDeclaration,
  scope: Scope,
  depth = 0,
): ts.ParameterDeclaration[] {
  const isUnchanged = assignmentsTo(parameter).length === 0 && changesTo(parameter).length === 0;
  const uses = isUnchanged && !parameter.dotDotDotToken && depth < maximumWrappers ? referencesTo(parameter) : [];
  const [handover, ...others] = uses.filter((use) => !isOnlyShown(use)).map((use) => handoverAt(use));
  const isSole = handover && others.length === 0 && !handover.isSpread && handover.path.length === 0;
  const listener = isSole ? evaluate(evaluation, handover.callee, scope) : undefined;
  if (!handover || listener?.kind !== "function" || listener.bound?.length) return [parameter];
  const next = parametersOf(listener.node)[handover.position];
  return next ? [parameter, ...receiversOf(evaluation, next, listener.scope, depth + 1)] : [parameter];
}

/** The keys that a function reads of what it is passed. There are none where it may change that object first. */
export function keyReadsOf(parameter: ts.ParameterDeclaration): KeyRead[] {
  const { name } = parameter;
  if (parameter.dotDotDotToken) return [];
  if (ts.isObjectBindingPattern(name)) return readsInPattern(name);
  if (!ts.isIdentifier(name) || assignmentsTo(parameter).length > 0 || changesTo(parameter).length > 0) return [];
  const uses = referencesTo(parameter).map(withWrapping);
  const handover = uses.find(({ parent }) => ts.isCallOrNewExpression(parent) && !onlyReports(parent));
  return uses.flatMap((use): KeyRead[] => {
    const { parent } = use;
    if (handover && handover.pos < use.pos) return [];
    if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name))
      return readsInPattern(parent.name).map((read) => (dependsOn(use, uses) ? { ...read, isOptional: true } : read));
    if (!ts.isPropertyAccessExpression(parent)) return [];
    const isOptional = parent.questionDotToken !== undefined || isTested(parent) || dependsOn(use, uses);
    return [{ key: parent.name.text, name: parent.name, isOptional }];
  });
}

function readsInPattern(pattern: ts.ObjectBindingPattern): KeyRead[] {
  const all = [...pattern.elements].flatMap((element) => referencesTo(element));
  return [...pattern.elements].flatMap((element) => {
    const name = element.propertyName ?? element.name;
    const key = element.dotDotDotToken ? undefined : keyText(name);
    // A nested pattern throws on a missing key, which is a fault of the call.
    if (!name || key === undefined || !element.name || !ts.isIdentifier(element.name)) return [];
    const uses = referencesTo(element);
    const isOptional =
      element.initializer !== undefined ||
      uses.some((use) => isTested(use)) ||
      uses.every((use) => dependsOn(use, all));
    return [{ key, name, isOptional }];
  });
}

/** Whether a node runs only for some payloads, as in the branch for one kind of message. */
function dependsOn(node: ts.Node, uses: readonly ts.Node[]): boolean {
  return conditionsOver(node).some((condition) => {
    const isEarlyExit = !contains(condition.test.parent, node);
    return !isEarlyExit && uses.some((use) => contains(condition.test, use));
  });
}

/** Whether a value is tested, compared or given a fallback, be it by way of a variable. */
function isTested(expression: ts.Node, isAliased = false): boolean {
  const value = withWrapping(expression);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return !isAliased && referencesTo(parent).some((use) => isTested(use, true));
  if (ts.isAccessExpression(parent) || ts.isCallExpression(parent)) {
    if (parent.expression === value) return parent.questionDotToken !== undefined;
    return /^(?:Boolean|Array\.isArray)$/.test(parent.expression.getText());
  }
  if (ts.isBinaryExpression(parent))
    return /^(?:[!=]==?|(?:&&|\|\||\?\?)=?|instanceof)$/.test(parent.operatorToken.getText());
  if (ts.isConditionalExpression(parent)) return parent.condition === value;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  return ts.isIfStatement(parent) || ts.isTypeOfExpression(parent) || ts.isSpreadAssignment(parent);
}
