import * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import type { Written } from "../flow/aliases.js";
import { writtenFor } from "../flow/aliases.js";
import { partOfState, proxyWording, stateOf } from "../flow/library/reactive-state.js";
import { allSourcesOf } from "../flow/sources.js";
import type { Use } from "../flow/use.js";
import { isOnlyHeld, isOutOfSight, usesOfWhole } from "../flow/use.js";
import { usesEverywhere } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { member } from "../flow/values/members.js";
import { assignmentAt } from "../flow/values/mutation.js";
import type { Scope } from "../flow/values/value.js";
import { isNullish, makerOf, needOf, topScope } from "../flow/values/value.js";
import { isFree } from "../syntax/lexical.js";
import {
  contains,
  hasModifier,
  hasSyntaxError,
  isAssignment,
  keyText,
  namesIn,
  unwrap,
  writtenKeys,
  writtenUnder,
} from "../syntax/nodes.js";
import { isTestedForType } from "./argument-shapes.js";
import { shapesOf } from "./call-arguments.js";
import type { CallContext } from "./callables.js";

/** The part of a value on which the structured clone algorithm throws. */
export interface Culprit {
  readonly path: readonly (string | number)[];
  readonly what: string;
  /** What to send in its place. */
  readonly advice?: string;
  /** The expressions that lead to it. */
  readonly trail: readonly ts.Node[];
  /** Whether the value is only one that may arrive, as that of a variable which is set at some time. */
  readonly isUnsure?: boolean;
}

const promise = "a promise";
const maximumDepth = 8;
/** Constants that hold each other many times over must not take long. */
const maximumParts = 500;

const builtIns: ReadonlyMap<string, string> = new Map([
  ["Proxy", "a proxy"],
  ["Promise", promise],
  ...["WeakMap", "WeakSet", "WeakRef"].map((name): [string, string] => [name, `a ${name}`]),
]);

export function describeCulprit({ what, advice }: Culprit): string {
  return `${what} cannot be sent to another process${advice ? `; ${advice}` : ""}`;
}

/** What cannot be cloned in any value of a shape. */
export function culpritInShape(shape: Shape): Culprit | undefined {
  const under = (key: string | number, part: Shape): Culprit[] => within(key, culpritInShape(part));
  switch (shape.kind) {
    case "function":
      return whole("a function");
    case "builtin":
      return shape.name === "Promise" ? whole(promise) : undefined;
    case "primitive":
      return shape.name === "symbol" ? whole("a symbol") : undefined;
    case "tuple":
      return shape.elements.flatMap((element, index) => under(index, element))[0];
    case "union": {
      // The DOM's queries are typed as if they might find nothing.
      const present = shape.members.filter((member) => member.kind !== "constant" || member.value !== null);
      const members = present.every(isElement) ? present : shape.members;
      return members.every(culpritInShape) ? members.map(culpritInShape)[0] : undefined;
    }
    case "object":
      if (isElement(shape)) return whole("a DOM element");
      if (/^Weak(?:Map|Set)$/.test(shape.name ?? "") && shape.fields.has("has")) return whole(`a ${shape.name}`);
      // The functions of a type may be a class's methods, which are left behind without harm.
      return shape.exact ? [...shape.fields].flatMap(([key, field]) => under(key, field.shape))[0] : undefined;
    default:
      return undefined;
  }
}

function isElement(shape: Shape): boolean {
  return (
    shape.kind === "object" &&
    /^(?:(?:HTML|SVG)\w*)?Element$/.test(shape.name ?? "") &&
    ["ownerDocument", "getBoundingClientRect"].every((key) => shape.fields.has(key))
  );
}

function whole(what: string): Culprit {
  return { path: [], what, trail: [] };
}

function within(key: string | number, inner: Culprit | undefined): Culprit[] {
  return inner ? [{ ...inner, path: [key, ...inner.path] }] : [];
}

/** Searches one value, by way of the code that makes it. */
export class CulpritSearch {
  readonly #context: CallContext;
  #parts = 0;
  /** The expressions that are being looked into, outermost first. */
  readonly #asked: ts.Node[] = [];

  /** With `leavesParameters`, what a parameter holds is left to the sites of its function's callers. */
  constructor(
    context: CallContext,
    private readonly leavesParameters = false,
  ) {
    this.#context = context;
  }

  /** Where the value `isAwaited` before it is cloned, it may be a promise itself. */
  find(node: ts.Node, scope: Scope, isAwaited = false, depth = 0): Culprit | undefined {
    if (depth > maximumDepth || ++this.#parts > maximumParts || hasSyntaxError(node)) return undefined;
    const stopsAt = (each: ts.Node): boolean => ts.isIdentifier(each) && isTestedForType(each);
    const source = writtenFor(this.#context.evaluation, node, scope, { entersCalls: true, isAwaited, stopsAt });
    const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    this.#asked.push(...source.via);
    const found =
      this.#inSource(source, depth) ??
      (isLiteral
        ? undefined
        : (this.#inType(node, scope) ?? (stopsAt(source.node) ? undefined : this.#inValue(source, depth))));
    const isSettled = source.isAwaited && found?.what === promise && found.path.length === 0;
    return found && !isSettled ? { ...found, trail: [...source.via, ...found.trail] } : undefined;
  }

  /** What cannot be cloned in each of the objects and functions that can arrive at an expression. */
  #inValue(source: Written, depth: number): Culprit | undefined {
    const { evaluation } = this.#context;
    const own = source.path.reduce(
      (owner, key) => member(evaluation, owner, key),
      evaluate(evaluation, source.node, source.scope),
    );
    if (this.leavesParameters && needOf(own)) return undefined;
    const sources = allSourcesOf(evaluation, own) ?? [];
    const present = sources.filter(({ value }) => !isNullish(value));
    const culprits = present.map(({ value, via }) => {
      const node =
        value.kind === "object" || value.kind === "list" || value.kind === "function" ? makerOf(value) : undefined;
      if (!node || node === source.node || (value.kind === "object" && !ts.isObjectLiteralExpression(node)))
        return undefined;
      this.#asked.push(...via, node);
      const scope = value.kind === "list" ? (value.made?.scope ?? topScope) : "scope" in value ? value.scope : topScope;
      return this.#inSource({ ...source, node, scope, path: [] }, depth);
    });
    const [first] = culprits;
    const isUnsure =
      sources.length > present.length || present.some(({ certainty, via }) => certainty !== "must" || via.length > 0);
    return first && !culprits.includes(undefined) ? { ...first, isUnsure } : undefined;
  }

  /** Whether the part under a key stays as it was made: nothing writes to it, and no unknown code gets the whole. */
  #keepsPart({ node, scope }: Written, key: string): boolean {
    const isOnTheWay = (use: Use): boolean =>
      this.#asked.some(
        (asked) => contains(asked, use.node) || (use.from?.kind === "passed" && contains(use.from.call, asked)),
      );
    return usesOfWhole(usesEverywhere(this.#context.evaluation, node, scope)).every((use) => {
      if (use.kind === "changed") return use.key !== undefined && use.key !== key;
      // A list's own methods may move or remove its items.
      if (use.kind === "read")
        return !/^\d+$/.test(key) || !ts.isCallExpression(use.at.parent) || use.at.parent.expression !== use.at;
      return !isOutOfSight(use) || isOnTheWay(use) || isOnlyHeld(use);
    });
  }

  #inType(node: ts.Node, scope: Scope): Culprit | undefined {
    const [shape] = shapesOf(this.#context, { items: [{ node, scope }], rest: undefined }).known;
    const found = shape && culpritInShape(shape);
    return found?.path.length === 0 ? found : undefined;
  }

  #inSource(source: Written, depth: number): Culprit | undefined {
    const { evaluation } = this.#context;
    const { node, scope, path } = source;
    const state = stateOf(evaluation, source);
    if (state?.kind === "proxy") return { path: [], trail: [], ...proxyWording[state.library] };
    if (path.length > 0) return undefined;
    const under = (key: string | number, part: ts.Node | undefined): Culprit[] => {
      const isInert = !part || ts.isLiteralExpression(part);
      const inner = isInert ? undefined : this.find(part, scope, false, depth + 1);
      return inner && this.#keepsPart(source, String(key)) ? within(key, inner) : [];
    };
    if (ts.isFunctionLikeDeclaration(node)) return whole("a function");
    if (ts.isArrayLiteralExpression(node))
      return [...node.elements].flatMap((part, index) => (ts.isSpreadElement(part) ? [] : under(index, part)))[0];
    if (ts.isObjectLiteralExpression(node)) {
      const keys = writtenKeys(node);
      // What is awaited and has a `then` gives way to its result.
      if (source.isAwaited && keys.includes("then")) return undefined;
      return keys.flatMap((key) => under(key, writtenUnder(node, key)))[0] ?? this.#inSpread(source, node, depth);
    }
    if (!ts.isNewExpression(node)) return undefined;
    const name = node.expression;
    const builtIn = isFree(name) ? builtIns.get(name.text) : undefined;
    if (builtIn) return whole(builtIn);
    const made = evaluate(evaluation, name, scope);
    const key = made.kind === "class" ? ownFunctionOf(made.node) : undefined;
    return key !== undefined && this.#keepsPart(source, key) ? within(key, whole("a function"))[0] : undefined;
  }

  /** A shallow copy still holds the proxies and functions that are parts of what it copies. */
  #inSpread(copy: Written, literal: ts.ObjectLiteralExpression, depth: number): Culprit | undefined {
    const { evaluation } = this.#context;
    const properties = [...literal.properties];
    const index = properties.findLastIndex(ts.isSpreadAssignment);
    const spread = properties[index];
    if (!spread || !ts.isSpreadAssignment(spread)) return undefined;
    const later = properties.slice(index + 1).map((each) => keyText((each as ts.PropertyAssignment).name));
    if (later.includes(undefined)) return undefined;
    const survives = (key: string): boolean => !later.includes(key) && this.#keepsPart(copy, key);
    const source = writtenFor(evaluation, spread.expression, copy.scope, { entersCalls: true });
    const state = stateOf(evaluation, source);
    if (state?.kind === "proxy" && state.literal) {
      const key = writtenKeys(state.literal).find(
        (each) => survives(each) && partOfState(evaluation, source, state, each)?.kind === "proxy",
      );
      return key === undefined ? undefined : { path: [key], trail: [spread], ...proxyWording[state.library] };
    }
    const inner = this.find(spread.expression, copy.scope, false, depth + 1);
    return inner && inner.path.length > 0 && survives(String(inner.path[0])) ? inner : undefined;
  }
}

/** The key of a function that each instance holds itself, unlike a method, and that is written only once. */
function ownFunctionOf(owner: ts.ClassLikeDeclaration): string | undefined {
  const writes = [...owner.members].flatMap((member): { name: ts.Node; value: ts.Node; count: number }[] => {
    if (ts.isPropertyDeclaration(member) && member.initializer && !member.modifiers?.some(ts.isDecorator))
      return hasModifier(member, ts.SyntaxKind.StaticKeyword) || hasModifier(member, ts.SyntaxKind.AccessorKeyword)
        ? []
        : [{ name: member.name, value: member.initializer, count: 0 }];
    const statements = ts.isConstructorDeclaration(member) ? [...(member.body?.statements ?? [])] : [];
    return statements.filter(ts.isExpressionStatement).flatMap(({ expression }) => {
      if (!isAssignment(expression) || !ts.isPropertyAccessExpression(expression.left)) return [];
      const { expression: target, name } = expression.left;
      const hasSetter = owner.members.some(
        (each) => ts.isAccessorDeclaration(each) && keyText(each.name) === name.text,
      );
      return ts.isThisExpression(target) && !hasSetter ? [{ name, value: expression.right, count: 1 }] : [];
    });
  });
  const found = writes.find(({ name, value, count }) => {
    const made = unwrap(value);
    const isBound =
      ts.isCallExpression(made) &&
      ts.isPropertyAccessExpression(made.expression) &&
      made.expression.name.text === "bind";
    if (!ts.isIdentifier(name) || !(isBound || ts.isFunctionLikeDeclaration(made))) return false;
    return namesIn(owner.getSourceFile(), name.text).filter(({ parent }) => assignmentAt(parent)).length === count;
  });
  return keyText(found?.name);
}
