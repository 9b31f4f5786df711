import * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import type { Term } from "../../analysis/evaluator/value.js";
import { nameKeysOf } from "../../analysis/index/dialect.js";
import type { View } from "../../analysis/index/name-index.js";
import { asPassed, referenceTerms } from "../../analysis/index/positions.js";
import type { Site } from "../../analysis/index/records.js";
import { handedArguments, shapesOf } from "../../analysis/signatures/call-arguments.js";
import { followReferences } from "../../analysis/snapshot/dialect-code.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { unwrap } from "../../analysis/syntax/nodes.js";
import { keySource } from "../../analysis/syntax/source-text.js";

const reservedWords: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield Error`.split(/\s+/),
);
/** Deeper types, and those that hold themselves, are cut off with `unknown`. */
const deepestType = 3;

/** The parameter list of a function that takes what a site passes. */
export function parametersSource(
  snapshot: Snapshot,
  site: Site,
  view: View,
  injectedCount: number,
  typed: boolean,
): string {
  // A table of functions for messages decides itself what each one gets.
  if (nameKeysOf(site)) return typed ? "...rest: unknown[]" : "...rest";
  const terms = handedArguments(snapshot, site, site.args);
  const isDirect = site.role === "call" && site.rule.references === undefined;
  const { known, open } = isDirect
    ? shapesOf(snapshot, terms)
    : followReferences(snapshot, site, view, referenceTerms(snapshot.evaluation, site.rule, site.args));
  const taken = new Set<string>();
  const declare = (wanted: string, type: string): string => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
    taken.add(name);
    return typed ? `${name}: ${type}` : name;
  };
  const injected = Array.from({ length: injectedCount }, () => declare("_event", "unknown"));
  const parameters = [
    ...injected,
    ...known.map((shape, index) =>
      declare((isDirect && nameOf(terms.items[index])) || `arg${index + 1}`, typeSource(shape, 0)),
    ),
  ];
  if (!open && site.rule.callback === "added") parameters.push(declare("acknowledge", "(answer: unknown) => void"));
  if (open || site.role !== "call") parameters.push(`...${declare("rest", "unknown[]")}`);
  return parameters.join(", ");
}

function nameOf(term: Term | undefined): string | undefined {
  const written = term && asPassed(term).node;
  const inner = written && unwrap(written);
  const name = inner && ts.isPropertyAccessExpression(inner) ? inner.name : inner;
  return name && ts.isIdentifier(name) && !reservedWords.has(name.text) ? name.text : undefined;
}

/** A type that needs no import, with constants widened. */
function typeSource(shape: Shape, depth: number): string {
  if (depth > deepestType) return "unknown";
  const inner = (part: Shape): string => typeSource(part, depth + 1);
  const either = (parts: readonly Shape[]): string => {
    const sources = new Set(parts.map(inner));
    return sources.size === 0 || sources.has("unknown") ? "unknown" : [...sources].join(" | ");
  };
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
