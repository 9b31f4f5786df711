import * as ts from "typescript/ast";
import { t } from "../../../../shared/analysis.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { termsOf } from "../../flow/values/invocation.js";
import { propertiesOf } from "../../flow/values/members.js";
import {
  alternatives,
  type FunctionValue,
  type Opaque,
  type Term,
  trailOf,
  type Value,
} from "../../flow/values/value.js";
import { anyPattern, nullPattern, orAbsent, type Pattern } from "./patterns.js";

/** Patterns that nest deeper, or refer to themselves, are not read further. */
const maximumDepth = 8;

const namedPatterns: ReadonlyMap<string, Pattern> = new Map<string, Pattern>([
  ["String", { kind: "scalar", type: t.string }],
  ["Number", { kind: "scalar", type: t.number }],
  ["Boolean", { kind: "scalar", type: t.boolean }],
  ["Date", { kind: "scalar", type: t.date }],
  ["Object", { kind: "object", fields: new Map(), isOpen: true }],
  ["Array", { kind: "array", element: anyPattern }],
  ["Match.Integer", { kind: "scalar", type: t.int32 }],
  ["Match.NonEmptyString", { kind: "scalar", type: t.string }],
]);

/** A project may add patterns of its own to `Match`, beside these. */
const builtInMatch = /^Match\.(?:Any|Optional|Maybe|OneOf|Where|Object\w+)$/;

/** The path of a global or of an export of Meteor's check package, such as `Match.Maybe`. */
export function checkPackagePath(value: Value | undefined): string | undefined {
  if (value?.kind !== "opaque") return undefined;
  const { root } = value;
  const { names, start } = trailOf(value);
  const isKnown = root.kind === "global" || (root.kind === "package" && root.specifier === "meteor/check");
  return isKnown && !start.parent ? names.join(".") : undefined;
}

/** Reads the second argument of `check`. */
export class PatternReader {
  constructor(
    private readonly evaluation: Evaluation,
    /** What the condition of a `Match.Where` demands with checks of its own. */
    private readonly readCondition: (condition: FunctionValue) => Pattern,
  ) {}

  read(term: Term | undefined, depth = 0): Pattern {
    if (!term || depth > maximumDepth) return anyPattern;
    const value = this.#valueOf(term);
    switch (value.kind) {
      case "constant":
        if (value.value === undefined) return { kind: "absent" };
        return value.value === null ? nullPattern : { kind: "scalar", type: t.literal(value.value) };
      case "list": {
        const isPattern = value.items.length === 1 && !value.rest && !value.filtered && !value.keyed;
        return isPattern ? { kind: "array", element: this.read(value.items[0], depth + 1) } : anyPattern;
      }
      case "object":
        return this.#readObject(value, false, depth);
      case "opaque":
        return namedPatterns.get(checkPackagePath(value) ?? "") ?? this.#readCall(value, depth);
      default:
        return anyPattern;
    }
  }

  /** A global that one file assigns evaluates to that value or to the global itself. */
  #valueOf(term: Term): Value {
    const value = valueOfTerm(this.evaluation, term);
    const [first, second, third] = alternatives(value);
    const path = checkPackagePath(second);
    return first && !third && path !== undefined && !namedPatterns.has(path) && !builtInMatch.test(path)
      ? first
      : value;
  }

  #callOf(value: Value): { name: string; args: readonly Term[] } | undefined {
    const name = value.kind === "opaque" ? checkPackagePath(value.parent) : undefined;
    if (value.kind !== "opaque" || !value.call || name === undefined) return undefined;
    const { items, rest } = termsOf(this.evaluation, value.call.node.arguments, value.call.scope);
    return rest || items.length === 0 ? undefined : { name, args: items };
  }

  #readCall(value: Opaque, depth: number): Pattern {
    const call = this.#callOf(value);
    if (!call) return anyPattern;
    const first = call.args[0] as Term;
    switch (call.name) {
      case "Match.Optional":
        return orAbsent(this.read(first, depth + 1));
      case "Match.Maybe":
        return orAbsent(this.read(first, depth + 1), nullPattern);
      case "Match.OneOf":
        return { kind: "oneOf", choices: call.args.map((each) => this.read(each, depth + 1)) };
      case "Match.ObjectIncluding":
        return this.#readObject(this.#valueOf(first), true, depth);
      case "Match.ObjectWithValues":
        return { kind: "object", fields: new Map(), isOpen: true };
      case "Match.Where": {
        const condition = this.#valueOf(first);
        return condition.kind === "function" ? this.readCondition(condition) : anyPattern;
      }
      default:
        return anyPattern;
    }
  }

  #readObject(value: Value, isOpen: boolean, depth: number): Pattern {
    if (value.kind !== "object" || !ts.isObjectLiteralExpression(value.node)) return anyPattern;
    const { known, rest } = propertiesOf(this.evaluation, value);
    // What is not known may replace any key that is.
    if (rest) return { kind: "object", fields: new Map(), isOpen: true };
    const fields = [...known].map(([key, { term }]) => {
      const call = this.#callOf(this.#valueOf(term));
      // Under a key, `Match.Maybe` is the same as `Match.Optional`, and does not take `null`.
      const isMarked = call?.name === "Match.Optional" || call?.name === "Match.Maybe";
      const pattern = this.read(isMarked ? call.args[0] : term, depth + 1);
      // A pattern that cannot be read may be an optional one.
      return [
        key,
        { pattern, optional: isMarked || (pattern.kind === "any" && call?.name !== "Match.Where") },
      ] as const;
    });
    return { kind: "object", fields: new Map(fields), isOpen };
  }
}
