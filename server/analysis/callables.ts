import * as ts from "typescript/ast";
import { opaqueType, type Type, t } from "../../shared/analysis.js";
import { isJavaScript } from "../workspace/paths.js";
import { Memo } from "./changes.js";
import type { Position } from "./dialects/dialect.js";
import type { Indexer } from "./indexer.js";
import { typeFrom } from "./lowering/recipe.js";
import type { Reach } from "./name-index.js";
import { asPassed, termAtPosition } from "./sites/positions.js";
import type { IndexedEntry, RegistryOrigin } from "./sites/records.js";
import { fileOf, hasSyntaxError, keyText, nameNode, parametersOf } from "./syntax/nodes.js";
import { overridden, type ReadOptions, readOptions, unknownOptions } from "./types/options.js";
import { callSignaturesAt, type PlainParameter, type PlainSignature, readSignature } from "./types/signatures.js";
import { writtenSignature } from "./types/written-signatures.js";
import { attempt, unreadable, WrittenTypes } from "./types/written-types.js";
import { valueOfTerm } from "./values/expressions.js";
import { termsOf } from "./values/invocation.js";
import {
  type FunctionValue,
  isExport,
  needOf,
  type Opaque,
  type Term,
  type Terms,
  termAt,
  type Value,
} from "./values/value.js";

/** What an entry's handler does with its arguments. */
export type Callable = Converting | Plain | { readonly kind: "unknown" };

interface Implemented {
  /** The function's own source, where it is in the workspace. */
  readonly implementation: FunctionValue | undefined;
  /** The node whose type is the function's. */
  readonly typed: ts.Node | undefined;
}

export interface Converting extends Implemented {
  readonly kind: "converting";
  readonly parameters: readonly { readonly name: string | undefined; readonly type: Type }[];
  readonly options: ReadOptions;
  /** The `doc` option of `reflect`. */
  readonly doc: string | undefined;
}

export interface Plain extends Implemented {
  readonly kind: "plain";
  readonly overloads: readonly PlainSignature[];
  /** The leading parameters that the registry fills in. The overloads leave them out. */
  readonly injected: readonly PlainParameter[];
  /** Whether it declares none of those, and so shows no interest in what it is sent. */
  readonly ignoresAll: boolean;
  readonly checksNull: boolean;
  /** Whether TypeScript would check a direct call at all. */
  readonly checked: boolean;
}

/** Reads the handlers of entries, and the options of registries, when they are first needed. */
export class Callables {
  readonly #indexer: Indexer;
  readonly #callables: Memo<IndexedEntry, Callable>;
  readonly #options: Memo<ts.Node, ReadOptions>;
  readonly #written: WrittenTypes;

  constructor(indexer: Indexer) {
    this.#indexer = indexer;
    this.#callables = new Memo(indexer.changes, indexer.evaluation);
    this.#written = new WrittenTypes(indexer.changes, indexer.evaluation, indexer.types, indexer.reflections);
    this.#options = new Memo(indexer.changes, indexer.evaluation);
  }

  of(entry: IndexedEntry): Callable {
    return this.#callables.get(entry, () => {
      const { handler } = entry.name;
      this.#indexer.evaluation.renewBudget();
      return handler && !hasSyntaxError(entry.site.call)
        ? this.#read(handler, entry.site.rule.injected ?? 0)
        : { kind: "unknown" };
    });
  }

  /** The options that may be in force for an entry: one set for each registry that a call may go through. */
  optionsInForce(entry: IndexedEntry, callable: Converting, caller?: Reach): ReadOptions[] {
    const { names } = this.#indexer;
    const traced = [caller, names.reachOf(entry.site)].find((reach) => reach && !reach.untraced);
    const origins = traced?.origins ?? names.registries(entry.site.definition);
    const inherited = origins.length > 0 ? origins.map((origin) => this.#optionsOf(origin)) : [unknownOptions];
    return inherited.map((base) => overridden(base, callable.options));
  }

  /** The `doc` option of an entry's registration. */
  docOf({ site, name }: IndexedEntry): string | undefined {
    return site.rule.doc === undefined ? undefined : this.#textAt(name.args, site.rule.doc);
  }

  #textAt(args: Terms, position: Position): string | undefined {
    const { evaluation } = this.#indexer;
    const term = termAtPosition(evaluation, args, position);
    const value = term && valueOfTerm(evaluation, term);
    return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
  }

  #optionsOf({ creation }: RegistryOrigin): ReadOptions {
    if (!creation) return unknownOptions;
    const { evaluation } = this.#indexer;
    const read = (): ReadOptions =>
      readOptions(this.#written, evaluation, termAt(termsOf(evaluation, creation.node.arguments, creation.scope), 0));
    return creation.scope.bindings.size > 0 ? read() : this.#options.get(creation.node, read);
  }

  #read(handler: Term, injected: number): Callable {
    const value = valueOfTerm(this.#indexer.evaluation, handler);
    if (value.kind === "opaque" && value.call && isExport(value.parent, "callsight", "reflect"))
      return this.#readReflected(value.call);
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
        : this.#indexer.types.ask([typed], (checker, [node]) =>
            callSignaturesAt(checker, node as ts.Node).map((signature) => readSignature(checker, signature)),
          );
      if (!overloads || overloads.length === 0) continue;
      const source = implementation?.node ?? typed;
      const checked =
        !isJavaScript(fileOf(source)) || overloads.some(({ parameters }) => parameters.some((each) => each.typed));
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
        checksNull: this.#indexer.types.checksNull(source),
        checked,
      };
    }
    return { kind: "unknown" };
  }

  #readReflected(call: NonNullable<Opaque["call"]>): Callable {
    const { evaluation, reflections } = this.#indexer;
    const args = termsOf(evaluation, call.node.arguments, call.scope);
    const [fn, second] = [termAt(args, 0), termAt(args, 1)];
    if (!fn || hasSyntaxError(call.node)) return { kind: "unknown" };
    const value = valueOfTerm(evaluation, fn);
    const implementation = value.kind === "function" ? value : undefined;
    const subject = reflections.subjectOf(call.node);
    const parameters = subject
      ? this.#reflectedParameters(subject)
      : second && this.#writtenParameters(second, implementation);
    if (!parameters) return { kind: "unknown" };
    const options = readOptions(this.#written, evaluation, subject ? second : termAt(args, 2));
    const doc = this.#textAt(args, subject ? "1.doc" : "2.doc");
    return { kind: "converting", parameters, options, doc, implementation, typed: typedNodes(fn, value)[0] };
  }

  #reflectedParameters(fn: ts.Node): Converting["parameters"] | undefined {
    const lowered = this.#indexer.reflections.lower(fn);
    if (lowered.kind !== "signature") return undefined;
    const parameters = attempt(() => lowered.parameters.map(({ name, type }) => ({ name, type: typeFrom(type) })));
    return parameters === unreadable ? undefined : parameters;
  }

  #writtenParameters(written: Term, implementation: FunctionValue | undefined): Converting["parameters"] {
    const { evaluation } = this.#indexer;
    const list = valueOfTerm(evaluation, written);
    const types =
      list.kind === "list" && !list.loose
        ? list.items.map((item) => this.#written.type(valueOfTerm(evaluation, item)))
        : [];
    if (list.kind !== "list" || list.loose || list.rest) types.push(t.rest(opaqueType("unknown")));
    const declared = implementation ? parametersOf(implementation.node).slice(implementation.bound?.length) : [];
    return types.map((type, index) => ({ name: keyText(declared[index]?.name), type }));
  }
}

function isBroken({ node }: FunctionValue): boolean {
  return node.parameters.some(hasSyntaxError) || (node.body !== undefined && node.body.pos === node.body.end);
}

/**
 * The nodes whose types may be a handler's, best first. As it is written, it has the type that a direct call would
 * see; but a loop's variable has the type of all its rounds, and a function reached through `any` has none.
 */
function typedNodes(handler: Term, value: Value): ts.Node[] {
  const { node, scope } = asPassed(handler) as { node?: ts.Node; scope?: { bindings: ReadonlyMap<ts.Node, Term> } };
  const fn = value.kind === "function" && !value.bound?.length ? value.node : undefined;
  const own = fn && (ts.isExpression(fn) ? fn : (nameNode(fn) ?? fn));
  if (node && ts.isAssertionExpression(node)) return [node];
  const isWritten = node && node !== fn && (!own || scope?.bindings.size === 0);
  return [...(isWritten ? [node] : []), ...(own ? [own] : [])];
}
