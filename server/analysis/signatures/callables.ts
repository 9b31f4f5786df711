import type * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import type { Types } from "../checker/types.js";
import type { Evaluation } from "../flow/evaluation.js";
import { completeValueOf } from "../flow/sources.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import type { Term, Value } from "../flow/values/value.js";
import type { Entry, Name } from "../index/records.js";
import { textAtPosition } from "../sites/positions.js";
import { Memo } from "../store/memo.js";
import { hasSyntaxError, isInJavaScript } from "../syntax/nodes.js";
import type { Callable, Plain } from "./callable.js";
import { takingOneMessage } from "./decorated-parameters.js";
import { HandlerReader } from "./handlers.js";

/** What it takes to judge a call. */
export interface CallContext {
  readonly evaluation: Evaluation;
  readonly types: Types;
  readonly callables: Callables;
  /** The shape of an expression that holds the result of a call by name, whose type does not tell it. */
  resultAt(node: ts.Node): Shape | undefined;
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
      const written = valueOfTerm(this.#evaluation, handler);
      // The callers of a relay each register a handler of their own.
      const complete = entry.site.relay || entry.site.forward ? written : completeValueOf(this.#evaluation, written);
      const value = complete.kind === "function" ? complete : written;
      const converts = (inner: Value): boolean => this.#readByDialect(entry, inner) !== undefined;
      return this.#readByDialect(entry, value) ?? this.#readPlain(entry, handler, value, converts);
    });
  }

  /** An entry's handler as its parameters declare it, for a dialect that adds to them. */
  asDeclared(entry: Entry): Callable {
    const { handler } = entry.name;
    if (!handler) return { kind: "unknown" };
    return this.#readPlain(entry, handler, valueOfTerm(this.#evaluation, handler), () => false);
  }

  /** The text that an entry's registration gives to describe it. */
  docOf({ site, name }: Entry): string | undefined {
    return site.rule.doc === undefined ? undefined : textAtPosition(this.#evaluation, name.args, site.rule.doc);
  }

  #readPlain(entry: Entry, term: Term, value: Value, converts: (inner: Value) => boolean): Callable {
    const injected = entry.site.rule.injected ?? 0;
    const handler = new HandlerReader(this.#evaluation, this.#types, converts).read(term, value, injected);
    const typed = handler?.overloads[0]?.results?.[0]?.node;
    if (!handler || !typed) return { kind: "unknown" };
    const { overloads, implementation } = handler;
    const plain: Plain = {
      ...handler,
      kind: "plain",
      overloads: overloads.map((each) => ({
        ...each,
        parameters: each.parameters.filter(({ rest }, index) => rest || index >= injected),
      })),
      injected: overloads[0]?.parameters.slice(0, injected).filter(({ rest }) => !rest) ?? [],
      ignoresAll: injected > 0 && overloads.some(({ parameters }) => parameters.length === 0),
      typed,
      checked:
        !isInJavaScript(implementation?.node ?? typed) ||
        overloads.some(({ parameters }) => parameters.some((each) => each.typed)),
    };
    const { decorator } = entry.site.rule;
    return decorator?.picks ? takingOneMessage(this.#evaluation, plain, decorator) : plain;
  }
}
