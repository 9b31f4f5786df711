import * as ts from "typescript/ast";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import { asPassed } from "../../analysis/flow/aliases.js";
import type { Term } from "../../analysis/flow/values/value.js";
import type { View } from "../../analysis/index/name-index.js";
import type { Site } from "../../analysis/index/records.js";
import { handedArguments, shapesOf } from "../../analysis/signatures/call-arguments.js";
import { nameKeysOf } from "../../analysis/sites/dialect.js";
import { referenceTerms } from "../../analysis/sites/positions.js";
import { followReferences } from "../../analysis/snapshot/dialect-code.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { unwrap } from "../../analysis/syntax/nodes.js";
import { keySource } from "../../analysis/syntax/source-text.js";
import type { Occurrence } from "../names/name-at.js";

const reservedWords: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield Error`.split(/\s+/),
);
/** Deeper types, and those that hold themselves, are cut off with `unknown`. */
const deepestType = 3;

/** One argument of one call: its shape, and the name under which the caller has it. */
interface Argument {
  readonly name: string | undefined;
  readonly shape: Shape;
}

/** The parameter list of a function that takes what a site passes, and what the name's other calls pass. */
export function parametersSource(
  snapshot: Snapshot,
  { site, name }: Occurrence,
  view: View,
  injectedCount: number,
  typed: boolean,
): string {
  const taken = new Set<string>();
  const declare = (wanted: string, type: string, isOptional = false): string => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
    taken.add(name);
    if (!typed) return isOptional ? `${name} = undefined` : name;
    return `${name}${isOptional ? "?" : ""}: ${type}`;
  };
  // A table of functions for messages decides itself what each one gets.
  if (nameKeysOf(site)) return `...${declare("rest", "unknown[]")}`;
  const others = snapshot.names.uses(view, "call", name.text).filter((each) => each !== site);
  // A wrapper's own site only passes on what its callers give it.
  const callers = [site, ...others].filter((each, _, all) => !each.relay || !all.some(({ isRelayed }) => isRelayed));
  const calls = callers.map((each) => argumentsOf(snapshot, each, view));
  const parameters = Array.from({ length: injectedCount }, () => declare("_event", "unknown"));
  for (let index = 0; calls.some(({ given }) => index < given.length); index++) {
    const column = calls.flatMap(({ given }) => given[index] ?? []);
    const type = column.every((each) => each === acknowledgement)
      ? "(answer: unknown) => void"
      : unionSource(
          column.map(({ shape }) => shape),
          0,
        );
    const isOptional = calls.some(({ given, open }) => !open && index >= given.length);
    parameters.push(declare(column.find((each) => each.name)?.name ?? `arg${index + 1}`, type, isOptional));
  }
  if (site.role !== "call" || calls.some(({ open }) => open)) parameters.push(`...${declare("rest", "unknown[]")}`);
  return parameters.join(", ");
}

/** The function that a method such as `emitWithAck` adds to the arguments. */
const acknowledgement: Argument = { name: "acknowledge", shape: anyShape };

function argumentsOf(snapshot: Snapshot, site: Site, view: View): { given: Argument[]; open: boolean } {
  const terms = handedArguments(snapshot, site, site.args);
  const isDirect = site.role === "call" && site.rule.references === undefined;
  const { known, open } = isDirect
    ? shapesOf(snapshot, terms)
    : followReferences(snapshot, site, view, referenceTerms(snapshot.evaluation, site.rule, site.args));
  const given = known.map((shape, index) => ({ shape, name: isDirect ? nameOf(terms.items[index]) : undefined }));
  return { given: site.rule.callback === "added" && !open ? [...given, acknowledgement] : given, open };
}

function nameOf(term: Term | undefined): string | undefined {
  const written = term && asPassed(term).node;
  const inner = written && unwrap(written);
  const name = inner && ts.isPropertyAccessExpression(inner) ? inner.name : inner;
  return name && ts.isIdentifier(name) && !reservedWords.has(name.text) ? name.text : undefined;
}

function unionSource(shapes: readonly Shape[], depth: number): string {
  const sources = new Set(shapes.map((shape) => typeSource(shape, depth)));
  return sources.size === 0 || sources.has("unknown") ? "unknown" : [...sources].join(" | ");
}

/** A type that needs no import, with constants widened. */
function typeSource(shape: Shape, depth: number): string {
  if (depth > deepestType) return "unknown";
  const inner = (part: Shape): string => typeSource(part, depth + 1);
  const either = (parts: readonly Shape[]): string => unionSource(parts, depth + 1);
  const listOf = (element: string): string => (element.includes(" | ") ? `(${element})[]` : `${element}[]`);
  switch (shape.kind) {
    case "any":
      return "unknown";
    case "constant":
      return shape.value === null || shape.value === undefined ? "unknown" : typeof shape.value;
    case "primitive":
      return shape.name;
    case "function":
      return "((...args: never[]) => unknown)";
    case "builtin":
      return shape.name === "Promise" ? "Promise<unknown>" : shape.name;
    case "array":
      return listOf(inner(shape.element));
    case "tuple":
      return listOf(either(shape.elements));
    case "set":
      return `Set<${inner(shape.element)}>`;
    case "map":
      return `Map<${inner(shape.key)}, ${inner(shape.value)}>`;
    case "union":
      return either(shape.members);
    case "object": {
      if (!shape.exact || shape.fields.size === 0) return "object";
      const fields = [...shape.fields].map(
        ([key, field]) => `${keySource(key)}${field.optional ? "?" : ""}: ${inner(field.shape)}`,
      );
      return `{ ${fields.join("; ")} }`;
    }
  }
}
