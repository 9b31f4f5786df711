import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { enter, termsOf } from "../../flow/values/invocation.js";
import { assignmentAt, assignmentsTo } from "../../flow/values/mutation.js";
import { isChange } from "../../flow/values/tables.js";
import { alternatives, type FunctionValue, type Scope, type Value } from "../../flow/values/value.js";
import { walk } from "../../syntax/control-flow.js";
import { lookUp, referencesTo } from "../../syntax/lexical.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import { hasModifier, hasSyntaxError, keyText, parametersOf, unwrap } from "../../syntax/nodes.js";
import { isServerTest } from "./loading.js";
import { allOf, anyPattern, orAbsent, type Pattern } from "./patterns.js";
import { checkPackagePath, PatternReader } from "./read-patterns.js";

/** How many helpers deep a value is followed to its `check`. */
const maximumDepth = 3;

/** A parameter or a part of one. `lift` turns a pattern for that part into one for the whole parameter. */
interface Subject {
  readonly index: number;
  readonly lift: (pattern: Pattern) => Pattern;
}

function isCheck(callee: Value): boolean {
  return alternatives(callee).every((each) => checkPackagePath(each) === "check");
}

/** For each parameter of a function, what the checks demand that run on every path through it. */
export function checkedPatterns(evaluation: Evaluation, fn: FunctionValue, depth = 0): Pattern[] {
  const { node, scope } = fn;
  if (!node.body || fn.bound?.length || fn.overridable || depth > maximumDepth || hasSyntaxError(node)) return [];
  const found = parametersOf(node).map((): Pattern[] => []);
  for (const call of certainCalls(node.body)) {
    const subjects = [...call.arguments].map((argument) => subjectOf(evaluation, fn, argument, call));
    if (!subjects.some(Boolean) || call.arguments.some(ts.isSpreadElement)) continue;
    demandsOf(evaluation, call, scope, depth).forEach((pattern, position) => {
      const subject = subjects[position];
      if (subject && pattern.kind !== "any") found[subject.index]?.push(subject.lift(pattern));
    });
  }
  return found.map(allOf);
}

/** What a call demands of each of its arguments, if it is a `check` or a function that makes some. */
function demandsOf(evaluation: Evaluation, call: ts.CallExpression, scope: Scope, depth: number): Pattern[] {
  const callee = evaluate(evaluation, call.expression, scope);
  const args = termsOf(evaluation, call.arguments, scope);
  if (isCheck(callee)) {
    const readCondition = (fn: FunctionValue): Pattern => checkedPatterns(evaluation, fn, depth + 1)[0] ?? anyPattern;
    return [new PatternReader(evaluation, readCondition).read(args.items[1])];
  }
  if (callee.kind !== "function") return [];
  if (hasModifier(callee.node, ts.SyntaxKind.AsyncKeyword) && !ts.isAwaitExpression(call.parent)) return [];
  return checkedPatterns(evaluation, { ...callee, scope: enter(callee, args, call, scope) }, depth + 1);
}

/** The calls that a body makes on the server before anything can return from it. An earlier `throw` fails it anyway. */
function certainCalls(body: ts.Node): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const pending = [body];
  for (let node = pending.shift(); node; node = pending.shift()) {
    if (ts.isBlock(node)) pending.unshift(...node.statements);
    else if (ts.isIfStatement(node) && isServerTest(node.expression)) pending.unshift(node.thenStatement);
    else {
      const expression = ts.isExpressionStatement(node) || ts.isReturnStatement(node) ? node.expression : node;
      const inner = expression && unwrap(expression);
      if (inner && ts.isCallExpression(inner) && !inner.questionDotToken) calls.push(inner);
      if (mayReturn(node)) break;
    }
  }
  return calls;
}

function mayReturn(statement: ts.Node): boolean {
  let found = ts.isReturnStatement(statement);
  if (ts.isFunctionLikeDeclaration(statement)) return false;
  walk(statement, (node) => {
    found ||= ts.isReturnStatement(node);
    return !found && !ts.isFunctionLikeDeclaration(node);
  });
  return found;
}

/** The part of a parameter that an expression reads, if it is still what the caller sent when `call` runs. */
function subjectOf(evaluation: Evaluation, fn: FunctionValue, expression: ts.Node, call: ts.Node): Subject | undefined {
  const ofExpression = (written: ts.Node): Subject | undefined => {
    const node = unwrap(written);
    if (ts.isPropertyAccessExpression(node)) return partOf(ofExpression(node.expression), node.name.text);
    const [declaration, rival] = ts.isIdentifier(node) ? lookUp(node.text, node, "value") : [];
    if (!declaration || rival || declaration.end > node.pos) return undefined;
    const isReassigned = assignmentsTo(declaration).some(({ target }) => target.pos < call.pos);
    const subject = isReassigned ? undefined : ofDeclaration(declaration);
    if (!subject || !mayHaveChanged(evaluation, declaration, call, fn.scope)) return subject;
    return { ...subject, lift: (pattern) => subject.lift(isScalar(pattern) ? pattern : anyPattern) };
  };
  const ofDeclaration = (node: ts.Node): Subject | undefined => {
    if (ts.isVariableDeclaration(node)) return node.initializer && ofExpression(node.initializer);
    if (!(ts.isParameterDeclaration(node) || ts.isBindingElement(node)) || node.dotDotDotToken) return undefined;
    const subject = ts.isParameterDeclaration(node)
      ? parameterOf(fn.node, node)
      : ts.isObjectBindingPattern(node.parent)
        ? partOf(ofDeclaration(node.parent.parent), keyText(node.propertyName ?? node.name))
        : undefined;
    return subject && node.initializer ? { ...subject, lift: (pattern) => subject.lift(orAbsent(pattern)) } : subject;
  };
  return ofExpression(expression);
}

function parameterOf(fn: FunctionNode, parameter: ts.ParameterDeclaration): Subject | undefined {
  const index = parametersOf(fn).indexOf(parameter);
  return index < 0 ? undefined : { index, lift: (pattern) => pattern };
}

function partOf(owner: Subject | undefined, key: string | undefined): Subject | undefined {
  if (!owner || key === undefined) return undefined;
  return { index: owner.index, lift: (pattern) => owner.lift({ kind: "property", key, pattern }) };
}

/** No change inside a value makes it match such a pattern. */
function isScalar(pattern: Pattern): boolean {
  return pattern.kind === "oneOf"
    ? pattern.choices.every(isScalar)
    : pattern.kind === "scalar" || pattern.kind === "absent";
}

/** Whether the object in a variable is changed before a call, or is handed to a function that may fill it in or clean it. */
function mayHaveChanged(evaluation: Evaluation, declaration: ts.Node, call: ts.Node, scope: Scope): boolean {
  return referencesTo(declaration).some((use) => {
    if (use.pos >= call.pos) return false;
    const { parent } = use;
    if (isChange(use) || assignmentAt(parent)) return true;
    if (!ts.isCallExpression(parent)) return false;
    const callee = evaluate(evaluation, parent.expression, scope);
    return !isCheck(callee) && !/^(?:console\.|Match\.test$)/.test(checkPackagePath(callee) ?? "");
  });
}
