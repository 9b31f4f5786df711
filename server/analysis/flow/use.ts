import * as ts from "typescript/ast";
import type { CallNode, FunctionNode } from "../syntax/nodes.js";
import { unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { holdingCallees } from "./library/containers.js";
import { givingOf, makesContext } from "./library/functions.js";
import type { Scope, Value } from "./values/value.js";

/** One thing that code does with a value, or with a part of it. */
export type Use = Carrier &
  Action & {
    /** The uses that this one leads to: those of the property that is read, or those inside the function that is called. */
    next(): readonly Use[];
  };

/** An expression that holds the value which is followed, and how it relates to that value. */
export interface Carrier {
  readonly node: ts.Node;
  readonly scope: Scope;
  /** The keys that were read to get here: `["user", "id"]` at `message.user.id`. */
  readonly path: readonly string[];
  /** The keys under which the expression holds the value: `["body"]` at `{ body: message }`. */
  readonly packed: readonly string[];
  readonly likeness: Likeness;
  /** The lengths of `path` at which a default stands in for `undefined`, as in `({ size = 20 } = {})`. */
  readonly defaults: readonly number[];
  /** The keys that a copy lacks: `["type"]` for `rest` in `{ type, ...rest }`. */
  readonly without: readonly string[];
  /** The function that the value was last passed into. */
  readonly fn: FunctionNode | undefined;
  /** The read or the call that led here. */
  readonly from: Use | undefined;
}

/**
 * An expression is the `same` value, or `perhaps` that value, as `value ?? {}` is. It may also be a `copy`, as
 * `{ ...value }` is, or be `derived` from it, as `"on" + value` is.
 */
export type Likeness = "same" | "perhaps" | "copy" | "derived";

export type Action =
  /** `value.key`, or `key` in a pattern. The key is absent where it is computed. */
  | { readonly kind: "read"; readonly key: string | undefined; readonly at: ts.AccessExpression | ts.BindingElement }
  /** `for (const item of value)` and `[...value]`. */
  | { readonly kind: "iterated" }
  /** `value.key = written`, `delete value.key` and `Object.assign(value, …)`. */
  | { readonly kind: "changed"; readonly key: string | undefined; readonly written: ts.Node | undefined }
  /** `value === other` and `switch (value)`. */
  | { readonly kind: "compared"; readonly others: readonly ts.Node[] }
  /** `if (value)`, `typeof value`, `value ?? other` and `Array.isArray(value)`. */
  | { readonly kind: "tested" }
  /** `value(…)`. */
  | { readonly kind: "called"; readonly call: CallNode }
  /** `fn(value)`. What `fn` does with it comes next. */
  | ({ readonly kind: "passed" } & Handover)
  /** `table[value]`, `value in table` and `table.get(value)`. */
  | { readonly kind: "key"; readonly table: ts.Node; readonly lookup: ts.Node }
  /** `console.log(value)`, and the text of an error. */
  | { readonly kind: "shown" }
  /** `return value` from the function in which the search began, or from a callback. */
  | { readonly kind: "returned" }
  /** `this.field = value`. */
  | { readonly kind: "stored" }
  /** Anything else. Where it is a call that cannot be read, `target` is what is called. */
  | { readonly kind: "escapes"; readonly target?: Value };

/** Where a value stands among the arguments of a call. */
export interface Handover {
  readonly call: CallNode;
  /** The function that is called, also where that is done with its `call` or `apply`. */
  readonly callee: ts.Node;
  /** The arguments that it gets. */
  readonly args: readonly ts.Node[];
  /** It is -1 behind a spread. */
  readonly position: number;
  /** Whether the value is a list whose items are the arguments from `position` on. */
  readonly isSpread: boolean;
}

export type UseOfKind<Kind extends Use["kind"]> = Extract<Use, { kind: Kind }>;

/** The uses, and all that they lead to. It does not go on from a use for which `goesOn` is false. */
export function allUses(uses: readonly Use[], goesOn: (use: Use) => boolean = () => true): Use[] {
  return uses.flatMap((use) => [use, ...(goesOn(use) ? allUses(use.next(), goesOn) : [])]);
}

/** The uses of the value itself, through every call. Those of its parts and its copies are left out. */
export function usesOfWhole(uses: readonly Use[]): Use[] {
  return allUses(uses, ({ kind }) => kind === "passed").filter(isOriginal);
}

/** Whether a use may get the very value, and no copy of it. */
export function isOriginal({ likeness }: Use): boolean {
  return likeness === "same" || likeness === "perhaps";
}

/** Whether the value gets out of sight at a use, so that anything may be done with it. */
export function isOutOfSight({ kind }: Use): boolean {
  return kind === "escapes" || kind === "stored" || kind === "returned";
}

/** Whether a use only shows the value to a person, be it by way of a function of the workspace. */
export function onlyShows(use: Use): boolean {
  if (use.kind !== "passed") return use.kind === "shown";
  const inside = allUses(use.next());
  const isHarmless = (each: Use): boolean =>
    each.kind === "compared"
      ? each.others.every((other) => /^(?:null|undefined)$/.test(other.getText()))
      : // A logger may also keep or send the line of text that it has made.
        each.likeness === "derived" || !(isOutOfSight(each) || each.kind === "key" || each.kind === "changed");
  return inside.some(({ kind }) => kind === "shown") && inside.every(isHarmless);
}

/** The calls that were entered on the way to a use, outermost first, and then the use itself. */
export function hopsTo(use: Use): Use[] {
  const hops = [use];
  for (let step = use.from; step; step = step.from) if (step.kind === "passed") hops.unshift(step);
  return hops;
}

/** Whether one use of a value is written before another, in the innermost function that both pass through. */
export function precedes(a: Use, b: Use): boolean {
  const [first, second] = [hopsTo(a), hopsTo(b)];
  const at = first.findIndex((hop, index) => hop !== second[index]);
  return at >= 0 && (first[at] as Use).node.pos < (second[at]?.node.pos ?? -1);
}

/** Where an expression stands among the arguments of the call around it. */
export function handoverAt(expression: ts.Node): Handover | undefined {
  const argument = ts.isSpreadElement(expression.parent) ? expression.parent : expression;
  // The items of the array in `fn.apply(this, [value])` are arguments too.
  const call = ts.isArrayLiteralExpression(argument.parent) ? withWrapping(argument.parent).parent : argument.parent;
  if (!ts.isCallOrNewExpression(call)) return undefined;
  const { callee, args, list } = partsOfCall(call);
  const index = args.indexOf(argument);
  if (index < 0) return undefined;
  const position = args.slice(0, index).some(ts.isSpreadElement) ? -1 : index;
  return { call, callee, args, position, isSpread: argument === list || ts.isSpreadElement(argument) };
}

/** `list` is what `apply` is given, where that is not written out. It then stands for all the arguments. */
function partsOfCall(call: CallNode): { callee: ts.Node; args: readonly ts.Node[]; list?: ts.Node } {
  const target = unwrap(call.expression);
  const args: ts.Node[] = [...(call.arguments ?? [])];
  if (!ts.isPropertyAccessExpression(target)) return { callee: target, args };
  const callee = unwrap(target.expression);
  if (target.name.text === "call") return { callee, args: args.slice(1) };
  const list = args[1];
  if (target.name.text !== "apply" || !list) return { callee: target, args };
  const written = unwrap(list);
  return ts.isArrayLiteralExpression(written)
    ? { callee, args: [...written.elements] }
    : { callee, args: [list], list };
}

/** Whether a value goes into a standard container or a library's cell, which keeps it as it is. */
export function isOnlyHeld(use: Use): boolean {
  if (use.kind !== "escapes" || !use.target || use.from?.kind !== "passed") return false;
  return (
    givingOf(use.target) !== undefined ||
    makesContext(use.target) ||
    holdingCallees.has(writtenPath(use.from.callee).at(-1) ?? "")
  );
}
