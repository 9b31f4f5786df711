import type * as ts from "typescript/ast";
import { opaqueType, t } from "../../../../shared/analysis.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { termsOf } from "../../flow/values/invocation.js";
import type { Opaque, Term, Terms, Value } from "../../flow/values/value.js";
import { isNullish, termAt } from "../../flow/values/value.js";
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
import type { LoweredSignature, Reflections } from "./reflections.js";
import { reflectionsOf } from "./reflections.js";
import { serviceCallOf } from "./services.js";
import { attempt, unreadable, WrittenTypes } from "./written-types.js";

/** What a callable is made of. A part that cannot be read is absent. */
interface Declared {
  readonly fn?: Term;
  readonly parameters?: Converting["parameters"] | undefined;
  readonly options?: Term | undefined;
}

/** Reads the handlers that `reflect` or `registerAll` has made, and the options of the registries that hold them. */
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

  /** Nothing for a handler that converts nothing. One that is called `alone` has only its own options. */
  read(entry: Entry, handler: Value, how?: "alone"): Callable | undefined {
    const call = reflectCallOf(handler);
    const declared = this.#readMethod(entry, handler) ?? (call && this.#readReflected(call));
    if (!declared) return undefined;
    const { evaluation } = this.#snapshot;
    const { parameters, fn } = declared;
    if (!parameters || !fn) return { kind: "unknown" };
    const value = valueOfTerm(evaluation, fn);
    const given: Terms = { items: declared.options ? [declared.options] : [], rest: undefined };
    const options = readOptions(this.written, evaluation, declared.options);
    return {
      kind: "converting",
      parameters: this.#renamed(parameters, termAtPosition(evaluation, given, "0.names")),
      optionsInForce: (caller) =>
        how === "alone" ? [options] : this.inheritedOptions(entry, caller).map((base) => overridden(base, options)),
      doc: textAtPosition(evaluation, given, "0.doc"),
      implementation: value.kind === "function" ? value : undefined,
      typed: typedNodes(fn, value)[0] ?? entry.name.member?.declaration,
    };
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

  #readReflected(call: NonNullable<Opaque["call"]>): Declared {
    const args = termsOf(this.#snapshot.evaluation, call.node.arguments, call.scope);
    const [fn, second] = [termAt(args, 0), termAt(args, 1)];
    if (!fn || hasSyntaxError(call.node)) return {};
    const subject = this.#reflections.subjectOf(call.node);
    if (!subject) return { fn, parameters: second && this.#writtenParameters(second, fn), options: termAt(args, 2) };
    const lowered = this.#reflections.lower(subject);
    return { fn, parameters: lowered.kind === "signature" ? parametersFrom(lowered) : undefined, options: second };
  }

  /** A method of a service converts by its `params`, or else by the signature that the build step writes out. */
  #readMethod({ site, name: { member, args } }: Entry, handler: Value): Declared | undefined {
    if (!member) return undefined;
    const [fn, options] = [{ value: handler }, termAt(args, 2)];
    const params = termAtPosition(this.#snapshot.evaluation, args, "2.params");
    const written = params && valueOfTerm(this.#snapshot.evaluation, params);
    if (params && written?.kind === "list") return { fn, options, parameters: this.#writtenParameters(params, fn) };
    if (written && !isNullish(written)) return {};
    const call = serviceCallOf(site);
    const lowered = call && this.#reflections.lowerService(call);
    const methods = lowered?.kind === "service" ? lowered.methods : [];
    const signature = methods.find(({ name }) => name === member.name)?.signature;
    return signature && { fn, options, parameters: parametersFrom(signature) };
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

  #writtenParameters(written: Term, fn: Term): Converting["parameters"] {
    const { evaluation } = this.#snapshot;
    const list = valueOfTerm(evaluation, written);
    const types =
      list.kind === "list" && !list.filtered
        ? list.items.map((item) => this.written.type(valueOfTerm(evaluation, item)))
        : [];
    if (list.kind !== "list" || list.filtered || list.rest) types.push(t.rest(opaqueType("unknown")));
    const value = valueOfTerm(evaluation, fn);
    const declared = value.kind === "function" ? parametersOf(value.node).slice(value.bound?.length) : [];
    return types.map((type, index) => ({ name: keyText(declared[index]?.name), type }));
  }
}

function parametersFrom({ parameters }: LoweredSignature): Declared["parameters"] {
  const built = attempt(() => parameters.map(({ name, type }) => ({ name, type: typeFrom(type) })));
  return built === unreadable ? undefined : built;
}

export const reflectedCallables: (snapshot: Snapshot) => ReflectedCallables = oncePerSnapshot(
  (snapshot) => new ReflectedCallables(snapshot),
);

/** The call of `reflect` that has made a value. */
export function reflectCallOf(value: Value): Opaque["call"] {
  return value.kind === "opaque" && isEngineExport(value.parent, "reflect") ? value.call : undefined;
}
