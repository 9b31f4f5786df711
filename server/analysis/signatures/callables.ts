import * as ts from "typescript/ast";
import type { Types } from "../checker/types.js";
import type { Evaluation } from "../evaluator/evaluation.js";
import { valueOfTerm } from "../evaluator/expressions.js";
import { type FunctionValue, needOf, type Term, type Value } from "../evaluator/value.js";
import { asPassed, textAtPosition } from "../index/positions.js";
import type { Entry, Name } from "../index/records.js";
import { Memo } from "../store/memo.js";
import { hasSyntaxError, isInJavaScript, nameNode } from "../syntax/nodes.js";
import type { Callable } from "./callable.js";
import { callSignaturesAt, readSignature } from "./plain-signatures.js";
import { writtenSignature } from "./written-signatures.js";

/** What it takes to judge a call. */
export interface CallContext {
  readonly evaluation: Evaluation;
  readonly types: Types;
  readonly callables: Callables;
}

/** Gives the callable of a handler that a dialect knows more about than its type tells, and else nothing. */
export type DialectReader = (entry: Entry, handler: Value) => Callable | undefined;

/** Reads the handlers of entries when they are first needed. */
export class Callables {
  readonly #evaluation: Evaluation;
  readonly #types: Types;
  readonly #readByDialect: DialectReader;
  readonly #callables: Memo<Name, Callable>;

  constructor(evaluation: Evaluation, types: Types, readByDialect: DialectReader) {
    this.#evaluation = evaluation;
    this.#types = types;
    this.#readByDialect = readByDialect;
    this.#callables = new Memo(evaluation.files.store);
  }

  of(entry: Entry): Callable {
    return this.#callables.get(entry.name, () => {
      const { handler } = entry.name;
      if (!handler || hasSyntaxError(entry.site.call)) return { kind: "unknown" };
      const value = valueOfTerm(this.#evaluation, handler);
      return this.#readByDialect(entry, value) ?? this.#readPlain(handler, value, entry.site.rule.injected ?? 0);
    });
  }

  /** The text that an entry's registration gives to describe it. */
  docOf({ site, name }: Entry): string | undefined {
    return site.rule.doc === undefined ? undefined : textAtPosition(this.#evaluation, name.args, site.rule.doc);
  }

  #readPlain(handler: Term, value: Value, injected: number): Callable {
    if (value.kind === "union") return { kind: "unknown" };
    const implementation = value.kind === "function" ? value : undefined;
    if (implementation && isBroken(implementation)) return { kind: "unknown" };
    // The type of a callback says what a handler may take. The one that is passed may take less.
    const isCallback = needOf(value) !== undefined;
    const nodes = typedNodes(handler, value);
    const isAsDeclared = implementation && !implementation.bound?.length && !nodes.some(ts.isAssertionExpression);
    const written =
      isAsDeclared && !nodes.some(ts.isCallExpression) ? writtenSignature(implementation.node, injected) : undefined;
    for (const typed of nodes) {
      const overloads = written
        ? [written]
        : this.#types.ask([typed], (checker, [node]) =>
            callSignaturesAt(checker, node as ts.Node).map((signature) => readSignature(checker, signature)),
          );
      if (!overloads || overloads.length === 0) continue;
      const source = implementation?.node ?? typed;
      const checked =
        !isInJavaScript(source) || overloads.some(({ parameters }) => parameters.some((each) => each.typed));
      return {
        kind: "plain",
        overloads: overloads.map((each) => ({
          ...each,
          parameters: each.parameters
            .filter(({ rest }, index) => rest || index >= injected)
            .map((parameter) => (isCallback ? { ...parameter, optional: !parameter.rest } : parameter)),
        })),
        injected: overloads[0]?.parameters.slice(0, injected).filter(({ rest }) => !rest) ?? [],
        ignoresAll: injected > 0 && overloads.some(({ parameters }) => parameters.length === 0),
        implementation,
        typed,
        checksNull: this.#types.checksNull(source),
        checked,
      };
    }
    return { kind: "unknown" };
  }
}

function isBroken({ node }: FunctionValue): boolean {
  return node.parameters.some(hasSyntaxError) || (node.body !== undefined && node.body.pos === node.body.end);
}

/**
 * The nodes whose types may be a handler's, best first. As it is written, it has the type that a direct call would
 * see; but a loop's variable has the type of all its rounds, and a function reached through `any` has none.
 */
export function typedNodes(handler: Term, value: Value): ts.Node[] {
  const { node, scope } = asPassed(handler) as { node?: ts.Node; scope?: { bindings: ReadonlyMap<ts.Node, Term> } };
  const fn = value.kind === "function" && !value.bound?.length ? value.node : undefined;
  const own = fn && (ts.isExpression(fn) ? fn : (nameNode(fn) ?? fn));
  if (node && ts.isAssertionExpression(node)) return [node];
  const isWritten = node && node !== fn && (!own || scope?.bindings.size === 0);
  return [...(isWritten ? [node] : []), ...(own ? [own] : [])];
}
