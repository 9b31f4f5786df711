// An error says that no value of an argument's type fits. A map of typed functions asks for more, namely that every
// value does. This covers the ground between the two: a warning where the type allows a value that never fits, as
// `number | undefined` does for an integer, and a gap where only the value can tell, as with text for a number.

import {
  type ArgumentShapes,
  declaredShape,
  judgeValue,
  passedParameters,
  type Shape,
} from "../../../shared/analysis.js";
import { undefinedShape } from "../checker/unions.js";
import type { View } from "../index/name-index.js";
import type { Entry, Site } from "../index/records.js";
import { isInJavaScript } from "../syntax/nodes.js";
import { inferredFrom } from "./argument-shapes.js";
import { mismatchOf } from "./assignability.js";
import type { Callable } from "./callable.js";
import type { CallContext } from "./callables.js";
import { type EntryVerdict, judgeEntries } from "./judge.js";

/** A call with more cases than this has only the first ones tried. */
const maximumCases = 200;

/** Types in JavaScript are guesses, and on a platform nobody has had to narrow them. */
export function isHeldToTypes({ dialect, call }: Site): boolean {
  return dialect.strict === true && dialect.registry !== undefined && !isInJavaScript(call);
}

/** What is wrong with the first case of the arguments' types that never fits. */
export function judgeCases(
  context: CallContext,
  view: View,
  entries: readonly Entry[],
  args: ArgumentShapes,
): EntryVerdict | undefined {
  let tried = 0;
  for (const known of withOneCase(args.known)) {
    if (++tried > maximumCases) break;
    const verdict = judgeEntries(context, view, entries, { ...args, known });
    const problem = verdict?.problems.find(({ code }) => code === "argument-type");
    if (verdict && problem)
      return { ...verdict, problems: [{ ...problem, message: `${problem.message}; the argument's type allows that` }] };
  }
  return undefined;
}

function* withOneCase(shapes: readonly Shape[]): Iterable<Shape[]> {
  for (const [index, shape] of shapes.entries()) for (const each of casesOf(shape)) yield shapes.with(index, each);
}

/** Narrower shapes, each of which makes one choice that the shape leaves open. */
function* casesOf(shape: Shape): Iterable<Shape> {
  if ("mayBeNarrowed" in shape) return;
  const inferred = inferredFrom(shape);
  // A member of an inferred type may have been widened, as the whole may.
  const asWhole = (part: Shape): Shape => (inferred ? Object.assign({ inferred }, part) : part);
  switch (shape.kind) {
    case "union":
      for (const member of shape.members.map(asWhole)) {
        yield member;
        yield* casesOf(member);
      }
      return;
    case "array":
      for (const element of [shape.element, ...casesOf(shape.element)]) yield { ...shape, hasItems: true, element };
      return;
    case "tuple":
      for (const elements of withOneCase(shape.elements)) yield { ...shape, elements };
      return;
    case "object":
      if (!shape.exact && !shape.rest) yield { ...shape, hasNoOtherKeys: true };
      for (const [key, field] of shape.fields) {
        const parts = [...(field.optional ? [undefinedShape, field.shape] : []), ...casesOf(field.shape)];
        for (const part of parts)
          yield { ...shape, fields: new Map(shape.fields).set(key, { shape: part, optional: false }) };
      }
  }
}

/** Why a call is not fully checked, where TypeScript would refuse an argument that is not sure to convert. */
export function gapInTypes(callable: Callable, view: View, { known }: ArgumentShapes): string | undefined {
  const index = known.findIndex((shape, at) => mayNotFit(callable, view, shape, at));
  return index < 0 ? undefined : `the type of argument ${index + 1} does not show that it fits`;
}

function mayNotFit(callable: Callable, { reach }: View, shape: Shape, index: number): boolean {
  if (callable.kind === "unknown") return false;
  const isRefused = (target: Shape | undefined, checksNull = true): boolean =>
    target !== undefined && mismatchOf(shape, target, { checksNull, lenient: false, needsProof: true }) !== undefined;
  if (callable.kind === "plain") {
    return callable.overloads.every(({ parameters }) =>
      isRefused((parameters[index] ?? parameters.find(({ rest }) => rest))?.shape, callable.checksNull),
    );
  }
  return callable.optionsInForce(reach).some(({ options }) => {
    const types = passedParameters(callable.parameters, options).map(({ type }) => type);
    const declared = types[index] ?? types.find(({ kind }) => kind === "rest");
    const type = declared?.kind === "rest" ? declared.element : declared;
    return (
      type !== undefined && isRefused(declaredShape(type)) && judgeValue(shape, type, options).verdict !== "always"
    );
  });
}
