import { anyShape } from "../../../../shared/analysis.js";
import { nullShape } from "../../checker/unions.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import type { Term } from "../../flow/values/value.js";
import type { Entry, Site } from "../../index/records.js";
import { handedArguments, placeOfArgument, shapesOf } from "../../signatures/call-arguments.js";
import type { Callable } from "../../signatures/callable.js";
import type { PlainParameter } from "../../signatures/plain-signatures.js";
import { termAtPosition } from "../../sites/positions.js";
import { type DialectFault, refusal, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { isMeteors, methodObjectRule } from "./dialect.js";
import { isInClientFolder } from "./loading.js";
import { isAbsent, refusalOf } from "./match.js";
import { anyPattern, type Pattern, takesAbsence, typeOfPattern } from "./patterns.js";
import { checkedPatterns } from "./read-checks.js";

const undeclared: PlainParameter = {
  name: undefined,
  optional: true,
  rest: false,
  shape: anyShape,
  typed: false,
  declaration: undefined,
};

/** The callable of a method or a publication whose checks say what it takes. Nothing where it makes none. */
export function checkedCallable(snapshot: Snapshot, entry: Entry): Callable | undefined {
  const patterns = isMeteors(entry.site) ? patternsOf(snapshot, entry) : [];
  if (patterns.every(({ kind }) => kind === "any")) return undefined;
  const plain = snapshot.callables.asDeclared(entry);
  if (plain.kind !== "plain") return undefined;
  const overloads = plain.overloads.map((overload) => {
    // A `validate` may take an argument that its `run` does not declare.
    const parameters = overload.parameters.length > 0 ? overload.parameters : [undeclared];
    return { ...overload, parameters: parameters.map((each, index) => guarded(each, patterns[index])) };
  });
  return { ...plain, overloads };
}

function patternsOf({ evaluation }: Snapshot, { site, name }: Entry): Pattern[] {
  const read = (term: Term | undefined): Pattern[] => {
    const value = term && valueOfTerm(evaluation, term);
    return value?.kind === "function" ? checkedPatterns(evaluation, value) : [];
  };
  const own = read(name.handler);
  const validate = site.rule === methodObjectRule ? termAtPosition(evaluation, name.args, "0.validate") : undefined;
  const [validated] = read(validate);
  // A `validate` may fill in what `run` checks, so it alone speaks where it is written.
  const validator = validate && valueOfTerm(evaluation, validate);
  return validator && validator.kind !== "constant" ? [validated ?? anyPattern] : own;
}

function guarded(parameter: PlainParameter, pattern: Pattern | undefined): PlainParameter {
  if (!pattern || pattern.kind === "any" || parameter.rest) return parameter;
  const optional = takesAbsence(pattern);
  const guard = {
    type: typeOfPattern(pattern),
    refusalOf: (shape: PlainParameter["shape"]) => refusalOf(shape, pattern),
  };
  return { ...parameter, optional, guard };
}

/** An `undefined` that a client sends arrives as `null`, which `Match.Optional` and a default value do not take. */
export function undefinedOverWire(snapshot: Snapshot, site: Site): DialectFault[] {
  const isWritten = site.call.arguments?.some((argument) => argument.getText() === "undefined");
  if (site.role !== "call" || site.partial || !isWritten || !isInClientFolder(snapshot, site)) return [];
  const [entry, rival] = snapshot.names.entriesFor(site);
  const patterns = entry && !rival ? patternsOf(snapshot, entry) : [];
  const terms = handedArguments(snapshot, site, site.args);
  return shapesOf(snapshot, terms).known.flatMap((shape, index) => {
    const pattern = patterns[index];
    const place = placeOfArgument(site, terms.items[index]);
    if (!place || !pattern || !isAbsent(shape) || !takesAbsence(pattern) || !refusalOf(nullShape, pattern)) return [];
    const message = `${entry?.name.text}: argument ${index + 1}: undefined arrives as null, which check() refuses; use Match.Maybe`;
    return { code: "argument-type", proof: refusal("converter"), place, message, related: registeredHere(entry) };
  });
}
