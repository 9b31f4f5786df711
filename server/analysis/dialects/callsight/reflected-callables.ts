import type * as ts from "typescript/ast";
import { opaqueType, t } from "../../../../shared/analysis.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { termsOf } from "../../flow/values/invocation.js";
import type { FunctionValue, Opaque, Term, Value } from "../../flow/values/value.js";
import { termAt } from "../../flow/values/value.js";
import type { Reach } from "../../index/name-index.js";
import type { Entry, RegistryOrigin } from "../../index/records.js";
import type { Callable, Converting, ReadOptions } from "../../signatures/callable.js";
import { typedNodes } from "../../signatures/handlers.js";
import { typeFrom } from "../../signatures/lowering/recipe.js";
import { termAtPosition, textAtPosition } from "../../sites/positions.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { hasSyntaxError, keyText, parametersOf } from "../../syntax/nodes.js";
import { overridden, readOptions, unknownOptions } from "./options.js";
import { isEngineExport } from "./packages.js";
import type { Reflections } from "./reflections.js";
import { reflectionsOf } from "./reflections.js";
import { attempt, unreadable, WrittenTypes } from "./written-types.js";

/** Reads the handlers that `reflect` has made, and the options of the registries that hold them. */
class ReflectedCallables {
  readonly #snapshot: Snapshot;
  readonly #reflections: Reflections;
  readonly written: WrittenTypes;
  readonly #options: Memo<ts.Node, ReadOptions>;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
    this.#reflections = reflectionsOf(snapshot);
    this.written = new WrittenTypes(snapshot.evaluation, snapshot.types, this.#reflections);
    this.#options = new Memo(snapshot.files.store);
  }

  /** Nothing for a handler that `reflect` has not made. One that is called `alone` has only its own options. */
  read(entry: Entry, handler: Value, how?: "alone"): Callable | undefined {
    const call = reflectCallOf(handler);
    return call && this.#readReflected(entry, call, how === "alone");
  }

  /** The options of each registry through which a caller may reach an entry. */
  inheritedOptions({ site }: Entry, caller: Reach | undefined): ReadOptions[] {
    const { names } = this.#snapshot;
    const traced = [caller, names.reachOf(site)].find((reach) => reach && !reach.untraced);
    const origins = traced?.origins ?? names.registries(site.dialect);
    return origins.length > 0 ? origins.map((origin) => this.#optionsOf(origin)) : [unknownOptions];
  }

  #optionsOf({ creation }: RegistryOrigin): ReadOptions {
    if (!creation) return unknownOptions;
    const { evaluation } = this.#snapshot;
    const read = (): ReadOptions =>
      readOptions(this.written, evaluation, termAt(termsOf(evaluation, creation.node.arguments, creation.scope), 0));
    return creation.scope.bindings.size > 0 ? read() : this.#options.get(creation.node, read);
  }

  #readReflected(entry: Entry, call: NonNullable<Opaque["call"]>, isAlone: boolean): Callable {
    const { evaluation } = this.#snapshot;
    const args = termsOf(evaluation, call.node.arguments, call.scope);
    const [fn, second] = [termAt(args, 0), termAt(args, 1)];
    if (!fn || hasSyntaxError(call.node)) return { kind: "unknown" };
    const value = valueOfTerm(evaluation, fn);
    const implementation = value.kind === "function" ? value : undefined;
    const subject = this.#reflections.subjectOf(call.node);
    const declared = subject
      ? this.#reflectedParameters(subject)
      : second && this.#writtenParameters(second, implementation);
    if (!declared) return { kind: "unknown" };
    const parameters = this.#renamed(declared, termAtPosition(evaluation, args, subject ? "1.names" : "2.names"));
    const options = readOptions(this.written, evaluation, subject ? second : termAt(args, 2));
    const doc = textAtPosition(evaluation, args, subject ? "1.doc" : "2.doc");
    const optionsInForce = (caller?: Reach): ReadOptions[] =>
      isAlone ? [options] : this.inheritedOptions(entry, caller).map((base) => overridden(base, options));
    return { kind: "converting", parameters, optionsInForce, doc, implementation, typed: typedNodes(fn, value)[0] };
  }

  /** The option `names` takes the place of the names in the source. */
  #renamed(parameters: Converting["parameters"], option: Term | undefined): Converting["parameters"] {
    const names = option && this.written.data(valueOfTerm(this.#snapshot.evaluation, option));
    if (!Array.isArray(names)) return parameters;
    return parameters.map(({ type }, index) => ({
      type,
      name: typeof names[index] === "string" ? names[index] : undefined,
    }));
  }

  #reflectedParameters(fn: ts.Node): Converting["parameters"] | undefined {
    const lowered = this.#reflections.lower(fn);
    if (lowered.kind !== "signature") return undefined;
    const parameters = attempt(() => lowered.parameters.map(({ name, type }) => ({ name, type: typeFrom(type) })));
    return parameters === unreadable ? undefined : parameters;
  }

  #writtenParameters(written: Term, implementation: FunctionValue | undefined): Converting["parameters"] {
    const { evaluation } = this.#snapshot;
    const list = valueOfTerm(evaluation, written);
    const types =
      list.kind === "list" && !list.filtered
        ? list.items.map((item) => this.written.type(valueOfTerm(evaluation, item)))
        : [];
    if (list.kind !== "list" || list.filtered || list.rest) types.push(t.rest(opaqueType("unknown")));
    const declared = implementation ? parametersOf(implementation.node).slice(implementation.bound?.length) : [];
    return types.map((type, index) => ({ name: keyText(declared[index]?.name), type }));
  }
}

export const reflectedCallables: (snapshot: Snapshot) => ReflectedCallables = oncePerSnapshot(
  (snapshot) => new ReflectedCallables(snapshot),
);

/** The call of `reflect` that has made a value. */
export function reflectCallOf(value: Value): Opaque["call"] {
  return value.kind === "opaque" && isEngineExport(value.parent, "reflect") ? value.call : undefined;
}
