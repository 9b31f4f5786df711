import { unknownAmong } from "../errors/messages.js";
import {
  applyBuiltIn,
  isPosition,
  missingIndex,
  notSpreadable,
  type ReferenceProblem,
  spellingProblem,
} from "../registry/options.js";
import type { WrittenOption } from "../registry/reference.js";
import { knownParts, shapeOf } from "./constants.js";
import { describeShape } from "./describe.js";
import { parseReference, type Span } from "./reference-spans.js";
import { anyShape, type Shape } from "./shape.js";
import type { ArgumentShapes } from "./verdict.js";

/** What a registry offers to references. */
export interface ReferenceScope {
  argument(name: string): Shape | undefined;
  argumentNames(): Iterable<string>;
  /** The custom options. */
  optionNames(): Iterable<string>;
}

/** A problem, with its code and its offsets in the reference's text. */
export interface PlacedProblem extends Omit<ReferenceProblem, "unknown"> {
  readonly code: "unknown-argument" | "invalid-option";
  readonly start: number;
  readonly end: number;
}

export interface FollowedReference {
  /** Open, with nothing known, where there is a problem. */
  readonly values: ArgumentShapes;
  readonly problem?: PlacedProblem;
}

const ANYTHING: ArgumentShapes = { known: [], open: true };

/** Predicts the arguments that a reference gives. */
export function followReference(text: string, scope: ReferenceScope): FollowedReference {
  const { name, options } = parseReference(text);
  const provided = scope.argument(name.text);
  if (!provided) return failure("unknown-argument", name, unknownAmong("argument", name.text, scope.argumentNames()));
  const custom = new Set(scope.optionNames());
  let values: ArgumentShapes = { known: [provided], open: false };
  for (const span of options) {
    const option = { name: span.name.text, values: span.values.map((value) => value.text) };
    if (custom.has(option.name)) {
      values = ANYTHING;
      continue;
    }
    const misspelled = spellingProblem(option, custom);
    if (misspelled) return failure("invalid-option", misspelled.unknown ? span.name : span, misspelled);
    const next = applyToAll(option, values);
    if ("message" in next) {
      return failure("invalid-option", span.values.find((value) => value.text === next.unknown) ?? span, next);
    }
    values = next;
  }
  return { values };
}

function failure(code: PlacedProblem["code"], { start, end }: Span, problem: ReferenceProblem): FollowedReference {
  const { message, suggestion } = problem;
  return { values: ANYTHING, problem: { code, message, start, end, suggestion } };
}

/** What an option makes of the values so far. */
type Applied = ArgumentShapes | ReferenceProblem;

function applyToAll(option: WrittenOption, values: ArgumentShapes): Applied {
  const known: Shape[] = [];
  let open = false;
  for (const shape of values.known) {
    const step = apply(option, shape);
    if ("message" in step) return step;
    if (!open) for (const part of step.known) known.push(part);
    open ||= step.open;
  }
  return { known, open: open || values.open };
}

function apply(option: WrittenOption, shape: Shape): Applied {
  if (shape.kind === "union" && shape.members.length) {
    return merge(shape.members.map((member) => apply(option, member)));
  }
  // The real option picks from a literal that holds shapes just as it does from one that holds values.
  const parts = knownParts(shape);
  if (parts || shape.kind === "constant") {
    const results: unknown[] = [];
    const problem = applyBuiltIn(option, shape.kind === "constant" ? shape.value : parts, results);
    return problem ?? { known: parts ? (results as Shape[]) : results.map(shapeOf), open: false };
  }
  if (option.name === "...") {
    const refused = shape.kind === "function" || (shape.kind === "primitive" && shape.name !== "string");
    return refused ? notSpreadable(describeShape(shape)) : ANYTHING;
  }
  const known: Shape[] = [];
  for (const key of option.values) {
    const part = partAt(shape, key);
    if (!part) return missingIndex(key, shape.kind === "object" ? shape.fields.keys() : []);
    known.push(part);
  }
  return { known, open: false };
}

/** The shape under a position or key, unless no value of this shape has anything there. */
function partAt(shape: Shape, text: string): Shape | undefined {
  switch (shape.kind) {
    case "primitive":
    case "function":
      return undefined;
    case "array":
    case "set":
      return isPosition(text) ? shape.element : undefined;
    case "map":
      return shape.value;
    case "object":
      return shape.fields.get(text)?.shape ?? shape.rest ?? (shape.exact ? undefined : anyShape);
    default:
      return anyShape;
  }
}

/** A union has a problem only where all its members have one. The others agree on what they have in common. */
function merge(steps: readonly Applied[]): Applied {
  const lists = steps.filter((step): step is ArgumentShapes => !("message" in step));
  if (lists.length < 2) return lists[0] ?? (steps[0] as Applied);
  const length = Math.min(...lists.map(({ known }) => known.length));
  return {
    known: Array.from({ length }, (_, index) => ({
      kind: "union",
      members: lists.map(({ known }) => known[index] as Shape),
    })),
    open: lists.some(({ known, open }) => open || known.length > length),
  };
}
