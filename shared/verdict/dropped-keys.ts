import { fieldMatcher } from "../convert/objects.js";
import type { Path } from "../errors/error.js";
import { nearest } from "../errors/nearest.js";
import { alternativesOf, membersOf, type Type } from "../types/type.js";
import { inputOfSchema, isCustom, keepsOtherKeys } from "./callbacks.js";
import { elementType } from "./lists.js";
import type { ObjectShape, Shape } from "./shape.js";
import { isRefusal, type Judge } from "./shape-verdict.js";
import { schemaJudge } from "./shapes.js";

export interface DroppedKey {
  /** Leads to the object that holds the key. */
  readonly path: Path;
  readonly key: string;
  readonly suggestion: string | undefined;
}

interface Search {
  readonly judge: Judge;
  /** A schema's input type does not say what becomes of other keys, so there only a near miss counts. */
  readonly isInSchema: boolean;
  /** A shape in two places, or inside itself, is one literal in the source, and is looked at once. */
  readonly seen: Set<Shape>;
  readonly found: DroppedKey[];
}

const MAX_PATH = 100;

/** The keys of object literals that conversion drops, whichever member of a union takes them. */
export function droppedKeys(shape: Shape, type: Type, judge: Judge): DroppedKey[] {
  const found: DroppedKey[] = [];
  visit(shape, [type], [], { judge, isInSchema: false, seen: new Set(), found });
  return found;
}

function visit(shape: Shape, types: readonly Type[], path: Path, search: Search): void {
  if (path.length > MAX_PATH || !(shape.kind === "tuple" || (shape.kind === "object" && shape.exact))) return;
  if (search.seen.has(shape)) return;
  search.seen.add(shape);
  if (types.flatMap(alternativesOf).some((type) => isCustom(type, search.judge.settings))) return;
  const all = [...new Set(types.flatMap(membersOf))];
  // A lone type is kept even where it refuses, since a misspelled key is often why a required one is missing.
  const takers = all.length > 1 ? all.filter((type) => !isRefusal(search.judge.verdictOn(shape, type))) : all;
  const [first, second] = takers;
  if (!first) return;
  const input = second ? undefined : inputOfSchema(first);
  if (input) {
    visit(shape, [input], path, { judge: schemaJudge(), isInSchema: true, seen: new Set(), found: search.found });
  } else if (shape.kind === "object") {
    visitFields(shape, takers, path, search);
  } else if (takers.every((type) => "element" in type || type.kind === "tuple")) {
    shape.elements.forEach((element, index) => {
      const parts = takers.flatMap((type) => elementType(type, index) ?? []);
      visit(element, parts, [...path, index], search);
    });
  }
}

function visitFields(shape: ObjectShape, types: readonly Type[], path: Path, search: Search): void {
  if (!types.every((type) => type.kind === "object" || type.kind === "record" || type.kind === "map")) return;
  const lookups = types.map((type): ((key: string) => Type | undefined) => {
    if (type.kind !== "object") return () => type.value;
    const match = fieldMatcher(type.fields, search.judge.settings);
    return (key) => type.fields.get(match(key) ?? key);
  });
  const unused = types
    .flatMap((type) => (type.kind === "object" ? [...type.fields.keys()] : []))
    .filter((name) => !shape.fields.has(name));
  const dropsOthers = (search.judge.settings.unknownKeys ?? "drop") === "drop" && !types.some(keepsOtherKeys);
  for (const [key, field] of shape.fields) {
    const parts = lookups.flatMap((lookUp) => lookUp(key) ?? []);
    const suggestion = parts.length ? undefined : nearest(key, unused);
    if (parts.length) visit(field.shape, parts, [...path, key], search);
    else if (dropsOthers && (!search.isInSchema || suggestion !== undefined))
      search.found.push({ path, key, suggestion });
  }
}
