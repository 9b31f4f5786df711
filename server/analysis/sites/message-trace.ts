import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate } from "../flow/values/expressions.js";
import { enter, termsOf } from "../flow/values/invocation.js";
import { concatenate } from "../flow/values/operators.js";
import {
  alternatives,
  derivedFrom,
  type FunctionValue,
  type Scope,
  unknown,
  type Value,
} from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { comparedWith, impliedKeys } from "../syntax/equality.js";
import { referencesTo } from "../syntax/lexical.js";
import { keyText, nameNode, parametersOf, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { isOnlyTested } from "../syntax/value-uses.js";
import { functionsCalledAs, heldExpression, namesInTable } from "./dispatch-tables.js";
import type { Naming } from "./names.js";

/** One thing that a listener does with a message. */
export interface MessageUse {
  /** A message that is `lost` goes where it cannot be followed. */
  readonly kind: "compared" | "lost";
  /** The property that is used. It is empty for the message itself. */
  readonly key: string;
  /** The names that it is compared with, or what decides where it goes. */
  readonly namings: readonly Naming[];
  /** The properties that are known to equal some name by the time that this runs. */
  readonly settled: ReadonlySet<string>;
}

/** Where a traced value stands. */
interface Trail {
  /** The properties that still lead from it to the message. */
  readonly toMessage: readonly string[];
  /** The property of the message that it is, if any. */
  readonly key: string;
  readonly scope: Scope;
  readonly settled: ReadonlySet<string>;
  readonly functions: readonly ts.Node[];
}

const maximumCalls = 6;
const maximumSteps = 20_000;
const showingWord =
  /^(?:_?log(?:ger|[A-Z]\w*)?|\w*Log|debug\w*|info|warn\w*|error|trace|verbose|\w*Error|show\w+Message|assert\w*|isArray|Boolean)$/;
const lookingWord = /^(?:get|has|includes|indexOf|hasOwnProperty)$/;

/**
 * Follows one parameter of a listener through variables, patterns and calls, and lists what becomes of the message at
 * `path` under it. Once a property that `isDecisive` is settled, the message has its receiver, and calls are not entered.
 */
export function traceMessage(
  evaluation: Evaluation,
  listener: FunctionValue,
  position: number,
  path: readonly string[],
  isDecisive: (key: string) => boolean,
): MessageUse[] {
  const tracer = new Tracer(evaluation, isDecisive);
  const { scope } = listener;
  tracer.visitParameter(listener, position, { toMessage: path, key: "", scope, settled: new Set(), functions: [] });
  return tracer.uses;
}

class Tracer {
  readonly uses: MessageUse[] = [];
  /** The operands that are a property of the message, with its key. */
  readonly #operands = new Map<ts.Node, string>();
  /** The expressions that pick a handler from a table by a property of the message. */
  readonly #lookups = new Map<ts.Node, string>();
  #steps = 0;

  constructor(
    private readonly evaluation: Evaluation,
    private readonly isDecisive: (key: string) => boolean,
  ) {}

  visitParameter(fn: FunctionValue, position: number, trail: Trail): void {
    const index = position + (fn.bound?.length ?? 0);
    const parameters = parametersOf(fn.node);
    const parameter = parameters[index];
    const isGathered = parameters.slice(0, index + 1).some(({ dotDotDotToken }) => dotDotDotToken);
    if (isGathered || !fn.node.body || fn.overridable) this.#lose(trail);
    if (parameter && !isGathered)
      this.#visitDeclaration(parameter, { ...trail, functions: [...trail.functions, fn.node] });
  }

  #visitDeclaration(declaration: ts.Node, trail: Trail): void {
    const name = nameNode(declaration);
    if (!name || !ts.isBindingPattern(name)) {
      for (const use of referencesTo(declaration)) this.#visitUse(use, trail);
      return;
    }
    const taken = [...name.elements].filter(ts.isBindingElement);
    for (const element of taken) {
      const key = keyText(element.propertyName ?? element.name);
      const hasName = taken.some(
        (each) => each !== element && this.isDecisive(keyText(each.propertyName ?? each.name) ?? ""),
      );
      if (element.dotDotDotToken && hasName && trail.toMessage.length === 0) continue;
      const inner = element.dotDotDotToken ? trail : this.#into(trail, key);
      if (inner) this.#visitDeclaration(element, inner);
    }
  }

  /** The trail of a property, if that still matters. */
  #into(trail: Trail, key: string | undefined): Trail | undefined {
    if (key === undefined || trail.key !== "") return void this.#lose(trail);
    if (trail.toMessage.length === 0) return { ...trail, key };
    return key === trail.toMessage[0] ? { ...trail, toMessage: trail.toMessage.slice(1) } : undefined;
  }

  #visitUse(use: ts.Node, outside: Trail): void {
    if (++this.#steps > maximumSteps) return void this.#lose({ ...outside, key: "", settled: new Set() });
    const node = withWrapping(use);
    const { parent } = node;
    const implied = conditionsOver(node).flatMap((condition) => impliedKeys(condition, this.#operands));
    const trail = implied.length > 0 ? { ...outside, settled: new Set([...outside.settled, ...implied]) } : outside;
    const others = comparedWith(node);
    if (others) {
      if (trail.toMessage.length === 0) this.#visitComparison(node, others, trail);
    } else if (ts.isVariableDeclaration(parent)) this.#visitDeclaration(parent, trail);
    else if (ts.isAccessExpression(parent) && parent.expression === node) this.#visitAccess(parent, trail);
    else if (ts.isElementAccessExpression(parent)) this.#visitLookup(parent, parent.expression, trail);
    else if (ts.isCallExpression(parent) && parent.expression !== node) this.#visitArgument(parent, node, trail);
    else if (ts.isBinaryExpression(parent)) this.#visitOperand(parent, node, trail);
    else if (ts.isConditionalExpression(parent)) {
      if (parent.condition !== node) this.#visitUse(parent, trail);
    } else if (!isOnlyTested(node) && !isOnlyShown(node)) this.#lose(trail);
  }

  #visitComparison(node: ts.Node, others: readonly ts.Node[], trail: Trail): void {
    const { scope } = trail;
    const namings = others
      .map((other) => ({
        value: evaluate(this.evaluation, other, scope),
        term: { node: other, scope },
        handler: undefined,
        key: other,
      }))
      .filter(({ value }) => value.kind !== "constant" || typeof value.value === "string");
    if (namings.length === 0) return;
    this.#operands.set(unwrap(node), trail.key);
    this.#compare(trail, namings);
  }

  #visitAccess(access: ts.AccessExpression, trail: Trail): void {
    const written = ts.isPropertyAccessExpression(access)
      ? undefined
      : evaluate(this.evaluation, access.argumentExpression, trail.scope);
    const key = written ? (written.kind === "constant" ? String(written.value) : undefined) : keyText(nameNode(access));
    const call = access.parent;
    if (!ts.isCallExpression(call) || call.expression !== access) {
      const inner = this.#into(trail, key);
      if (inner) this.#visitUse(access, inner);
    } else if (key === "startsWith" && call.arguments[0]) {
      const prefix = evaluate(this.evaluation, call.arguments[0], trail.scope);
      this.#compare(trail, [{ value: concatenate(prefix, unknown), term: undefined, handler: undefined }]);
    } else if (trail.toMessage.length === 0 && key !== "hasOwnProperty") this.#lose(trail);
  }

  #visitOperand(operation: ts.BinaryExpression, node: ts.Node, trail: Trail): void {
    const { kind } = operation.operatorToken;
    const isLeft = operation.left === node;
    if (kind === ts.SyntaxKind.InKeyword) {
      if (isLeft) this.#visitLookup(operation, operation.right, trail);
    } else if (ts.isLogicalOperator(kind) || kind === ts.SyntaxKind.QuestionQuestionToken) {
      if (!isLeft || kind !== ts.SyntaxKind.AmpersandAmpersandToken) this.#visitUse(operation, trail);
    } else if (kind !== ts.SyntaxKind.InstanceOfKeyword && !isOnlyShown(node)) this.#lose(trail);
  }

  #visitLookup(lookup: ts.Node, table: ts.Node, trail: Trail): void {
    if (trail.toMessage.length > 0) return;
    this.#lookups.set(lookup, trail.key);
    this.#compare(trail, namesInTable(this.evaluation, table, trail.scope));
  }

  #visitArgument(call: ts.CallExpression, argument: ts.Node, trail: Trail): void {
    const { evaluation } = this;
    const callee = unwrap(call.expression);
    const word = writtenPath(callee).at(-1) ?? "";
    const picked = this.#lookups.get(heldExpression(callee));
    if (picked !== undefined) trail = { ...trail, settled: new Set([...trail.settled, picked]) };
    if (picked !== undefined || [...trail.settled].some(this.isDecisive)) return void this.#lose(trail);
    const targets = functionsCalledAs(evaluation, callee, trail.scope).flatMap(alternatives);
    const isOwn = targets.some(({ kind }) => kind === "function");
    const position = [...call.arguments].indexOf(argument as ts.Expression);
    if (showingWord.test(word)) return;
    if (!isOwn && position === 0 && lookingWord.test(word) && ts.isPropertyAccessExpression(callee))
      return void this.#visitLookup(call, callee.expression, trail);
    if (!isOwn && /^(?:parse|String)$/.test(word)) return void this.#visitUse(call, trail);
    if (!isOwn && isOnlyShown(argument)) return;
    for (const target of targets) {
      if (target.kind === "constant") continue;
      if (target.kind !== "function") this.#lose(trail, derivedFrom(target));
      else if (trail.functions.length > maximumCalls || call.arguments.some(ts.isSpreadElement)) this.#lose(trail);
      else if (!trail.functions.includes(target.node)) {
        const scope = enter(target, termsOf(evaluation, call.arguments, trail.scope), call, trail.scope);
        this.visitParameter(target, position, { ...trail, scope });
      }
    }
  }

  #compare({ key, settled }: Trail, namings: readonly Naming[]): void {
    this.uses.push({ kind: "compared", key, namings, settled });
  }

  #lose({ key, settled }: Trail, value: Value = unknown): void {
    this.uses.push({ kind: "lost", key, namings: [{ value, term: undefined, handler: undefined }], settled });
  }
}

/** Whether a value only becomes part of a log line or of an error's text. */
function isOnlyShown(node: ts.Node): boolean {
  for (
    let outer = node.parent;
    outer && !ts.isStatement(outer) && !ts.isFunctionLikeDeclaration(outer);
    outer = outer.parent
  ) {
    // Words before a value make a sentence, as in `Unknown message ${type}`.
    if (ts.isTemplateExpression(outer) && /\w \w+:? ['"]?$/.test(outer.head.text)) return true;
    if (!ts.isCallOrNewExpression(outer)) continue;
    const word = writtenPath(outer.expression).at(-1) ?? "";
    if (!/^(?:stringify|String)$/.test(word)) return showingWord.test(word);
  }
  return false;
}
