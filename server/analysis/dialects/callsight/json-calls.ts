import type { ObjectShape, Parameter, Shape } from "../../../../shared/analysis.js";
import {
  CallsightError,
  coercesAnything,
  conversionSettings,
  coreOf,
  inputOfSchema,
  isOptional,
  jsonArguments,
  keysOf,
  parameterFinder,
  passedParameters,
  readJson,
  type Settings,
  shapeOf,
  type Type,
  t,
} from "../../../../shared/analysis.js";
import { asPassed } from "../../flow/aliases.js";
import { type Term, termAt, undefinedValue } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { placeOfArgument, shapesOf } from "../../signatures/call-arguments.js";
import type { Callable } from "../../signatures/callable.js";
import { hasUndecidedParameter, judgeEntries, undecided, untypedArgument } from "../../signatures/judge.js";
import { gapInTypes, isHeldToTypes, judgeCases } from "../../signatures/typed-map.js";
import { type ArgumentJudgement, judgedCall, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { propertiesAfterSpreads, unwrap } from "../../syntax/nodes.js";

/** A `callJson` with one of its names, and the entries that this reaches. */
interface JsonCall {
  readonly snapshot: Snapshot;
  readonly site: Site;
  readonly view: View;
  readonly entries: readonly Entry[];
  /** The JSON text, or the parsed value. */
  readonly term: Term;
  readonly isText: boolean;
  /** Absent where the options are not known. */
  readonly settings: Settings | undefined;
}

const unknownKeys: ArgumentJudgement = { gap: "the names of the handler's parameters are not known" };

/** Judges JSON text, or an object of arguments by name. Nothing for an array, which is judged as any list of arguments. */
export function judgeJsonCall(
  snapshot: Snapshot,
  site: Site,
  view: View,
  { text: name, args }: Name,
  entries: readonly Entry[],
): ArgumentJudgement | undefined {
  const term = termAt(args, 1);
  const [written] = shapesOf(snapshot, { items: term ? [term] : [], rest: undefined }).known;
  if (!term || !written || written.kind === "tuple" || written.kind === "array") return undefined;
  const text = written.kind === "constant" && typeof written.value === "string" ? written.value : undefined;
  const [entry, rival] = entries;
  const { parameters, settings } = (entry && !rival && signatureOf(snapshot.callables.of(entry), view)) || {};
  const call: JsonCall = { snapshot, site, view, entries, term, isText: text !== undefined, settings };
  const isJson = settings?.mode === "json";
  const parsed = text === undefined ? undefined : (readJson(text, "[", isJson) ?? readJson(text, "{", isJson));
  if (text !== undefined && !parsed) return bind(call, name, [], text, () => ({}));
  const given = parsed ? shapeOf(parsed) : written;
  if (given.kind === "tuple") return judgeList(call, given.elements, () => term);
  if (given.kind !== "object" || !given.exact) return { gap: "the JSON is not known" };
  if (!parameters || !settings) return unknownKeys;
  const indexOf = parameterFinder(parameters, keysOf(parameters), settings);
  const [only, second] = parameters;
  const core = only && !second ? coreOf(only.type) : undefined;
  if (only && (core?.kind === "object" || (core?.kind === "schema" && !coercesAnything(core, settings))))
    return judgeByKeys(call, name, only, given, indexOf);
  // A function whose source cannot be read at run time, such as a bound one, goes by positions.
  const isByPosition = [...given.fields.keys()].some((key) => /^\d+$/.test(key));
  const lacksNames = parameters.some((each) => !each.name) && !hasOwnSource(snapshot.callables.of(entry as Entry));
  return isByPosition || lacksNames ? unknownKeys : judgeByName(call, name, parameters, given, indexOf);
}

/** In a function whose source can be read, a parameter without a name is a pattern, as in `(id, { force })`. */
function hasOwnSource(callable: Callable): boolean {
  return callable.kind !== "unknown" && callable.implementation !== undefined && !callable.implementation.bound;
}

/** A function with one object parameter is called by that object's keys, or else by the parameter's name alone. */
function judgeByKeys(
  call: JsonCall,
  name: string,
  only: Parameter,
  given: ObjectShape,
  indexOf: (key: string) => number,
): ArgumentJudgement {
  if (given.fields.size === 0 && only.optional) return judgeList(call, [], () => call.term);
  const [first = "", second] = given.fields.keys();
  const value = given.fields.get(first)?.shape;
  if (value && second === undefined && only.name === undefined && indexOf(first) < 0 && !hasField(only.type, first))
    return unknownKeys;
  if (value && second === undefined && indexOf(first) === 0) {
    const named = judgeList(call, [value], () => termUnder(call.term, first));
    if (
      !named.call?.problems.some(({ code }) => code === "argument-type") ||
      named.call.isUnsure ||
      !hasField(only.type, first)
    )
      return named;
  }
  const whole = judgeList(call, [given], () => call.term);
  // A key that conversion would only drop from an argument may be refused here, which the engine decides.
  const dropped = whole.call?.problems.find(({ code, path }) => code === "unknown-property" && path.length === 1);
  if (!dropped || coreOf(only.type).kind !== "object") return whole;
  const standIns = [dropped.path[0], ...given.fields.keys()].map((key) => [key, 0]);
  return bind(call, name, [only], Object.fromEntries(standIns), () => whole);
}

function hasField(type: Type, key: string): boolean {
  const core = coreOf(inputOfSchema(coreOf(type)) ?? type);
  return core.kind !== "object" || core.fields.has(key);
}

/** Where the value under a key is written; the whole, if that is text or is written elsewhere. */
function termUnder(whole: Term, key: string): Term {
  const passed = asPassed(whole);
  const node = passed.node && propertiesAfterSpreads(unwrap(passed.node)).get(key)?.value;
  return node && passed.node ? { node, scope: passed.scope } : whole;
}

/** The parameters as the registry describes them at run time, and the settings that match keys to them. */
function signatureOf(
  callable: Callable,
  { reach }: View,
): { parameters: Parameter[]; settings: Settings | undefined } | undefined {
  if (callable.kind === "unknown") return undefined;
  if (callable.kind === "plain") {
    // The registry knows nothing of a plain function's parameters, so their names are no keys.
    const isBare = callable.implementation && callable.wrappers.length === 0;
    const parameters = [{ name: "args", type: t.rest(t.unknown), optional: false, rest: true }];
    return isBare ? { parameters, settings: conversionSettings({}) } : undefined;
  }
  const [read, other] = callable.optionsInForce(reach);
  if (!read || other || read.unsure) return undefined;
  if (callable.parameters.some(({ type }) => type.kind === "opaque")) return undefined;
  const declared = callable.parameters.map((each) => ({ ...each, optional: false }));
  const parameters = passedParameters(declared, read.options).map(({ name, type, optional }) => ({
    name,
    type,
    optional: optional || isOptional(type),
    rest: type.kind === "rest",
  }));
  return { parameters, settings: conversionSettings(read.options) };
}

function judgeByName(
  call: JsonCall,
  name: string,
  parameters: readonly Parameter[],
  { fields }: ObjectShape,
  indexOf: (key: string) => number,
): ArgumentJudgement {
  const parts: { shape: Shape; term: Term }[] = [];
  // The engine binds numbers that stand for the values, since those may be known only by their types.
  const standIns = [...fields].map(([key, { shape }]) => {
    const term = termUnder(call.term, key);
    const standIn = (part: Shape): number => parts.push({ shape: part, term }) - 1;
    if (!parameters[indexOf(key)]?.rest) return [key, standIn(shape)];
    if (shape.kind === "tuple") return [key, shape.elements.map(standIn)];
    const isLone = shape.kind === "constant" || (shape.kind === "object" && shape.exact);
    // The mode `json` refuses a lone value here, and its message shows that value.
    if (isLone && call.settings?.mode === "json") return [key, shape.kind === "constant" ? shape.value : {}];
    return [key, isLone ? standIn(shape) : undefined];
  });
  if (standIns.some(([, standIn]) => standIn === undefined)) return { gap: "a spread has an unknown length" };
  return bind(call, name, parameters, Object.fromEntries(standIns), (bound) => {
    const given = bound.map((standIn) => parts[standIn as number]);
    const shapes = given.map((part) => part?.shape ?? shapeOf(undefined));
    return judgeList(call, shapes, (index) => given[index]?.term ?? { value: undefinedValue });
  });
}

/** Has the engine bind JSON, and gives what it throws as a fault. */
function bind(
  { site, term, entries, settings }: JsonCall,
  name: string,
  parameters: readonly Parameter[],
  json: unknown,
  judge: (bound: readonly unknown[]) => ArgumentJudgement,
): ArgumentJudgement {
  try {
    return judge(
      jsonArguments({ name, parameters, doc: undefined, returns: undefined, isMethod: false }, json, settings),
    );
  } catch (error) {
    if (!(error instanceof CallsightError)) throw error;
    const { code, message, path } = error;
    const place = placeOfArgument(site, term, code === "unknown-argument" ? path : [], "key") ?? site.namePlace;
    return { faults: [{ code, message, place, related: registeredHere(entries[0]) }] };
  }
}

function judgeList(
  { snapshot, site, view, entries, isText }: JsonCall,
  known: readonly Shape[],
  termOf: (index: number) => Term,
): ArgumentJudgement {
  const args = { known, open: false };
  const verdict = judgeEntries(snapshot, view, entries, args);
  if (!verdict || verdict.callable.kind === "unknown") return { gap: "the handler's parameters are not known" };
  const terms = { items: known.map((_, index) => termOf(index)), rest: undefined };
  const isHeld = verdict.problems.length === 0 && isHeldToTypes(site);
  const inCase = isHeld && site.steps.length === 1 ? judgeCases(snapshot, view, entries, args) : undefined;
  const call = { ...judgedCall(site, terms, inCase ?? verdict), isIndirect: isText, isUnsure: inCase !== undefined };
  const untyped = known.findIndex(({ kind }) => kind === "any");
  if (untyped >= 0) return { call, gap: untypedArgument(untyped) };
  if (hasUndecidedParameter(verdict.callable, known.length, view)) return { call, gap: undecided };
  return { call, gap: isHeld ? gapInTypes(verdict.callable, view, args) : undefined };
}
