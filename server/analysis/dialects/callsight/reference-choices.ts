import {
  describeShape,
  followReference,
  parseReference,
  type ReferenceScope,
  type Shape,
  type Span,
} from "../../../../shared/analysis.js";
import { referenceTerms } from "../../sites/positions.js";
import { type Choice, carriersOf, isWrittenAs, nodeBefore, sitesAround, type Typed } from "../../snapshot/cursor.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { referenceScope } from "./references.js";

/** The type of a provided value may take a question to the checker, so a longer list goes without. */
const mostDescribedArguments = 30;

const builtInChoices = [
  { label: "...", detail: "Passes each item as an argument" },
  { label: "index", detail: "Picks by position or key, as in index=0", unfinished: true },
];

/** What could stand at the cursor, where the string at an offset is a reference. */
export function referenceChoices(snapshot: Snapshot, file: string, offset: number, typed: Typed): Choice[] {
  const node = nodeBefore(snapshot, file, offset);
  if (!node) return [];
  const carriers = carriersOf(node);
  return sitesAround(snapshot, file, node).flatMap(({ site, view }) => {
    const { items } = referenceTerms(snapshot.evaluation, site.rule, site.args);
    const isReference = items.some((term) => isWrittenAs(term, carriers));
    // Without a text, the scope lists only the options that are registered.
    return isReference ? choicesIn(typed, referenceScope(snapshot, view, "")) : [];
  });
}

function choicesIn({ text, cursor }: Typed, scope: ReferenceScope): Choice[] {
  const { name, options } = parseReference(text);
  const holdsCursor = ({ start, end }: Span): boolean => start <= cursor && cursor <= end;
  const option = options.find(holdsCursor);
  if (!option) {
    const labels = [...new Set(scope.argumentNames())].filter((label) => !label.includes(":"));
    return labels.map((label) => {
      const shape = labels.length > mostDescribedArguments ? undefined : scope.argument(label);
      return { label, kind: "argument", start: 0, end: name.end, detail: shape && describeShape(shape) };
    });
  }
  const value = option.values.find(holdsCursor);
  if (!value) {
    const { start, end } = option.name;
    const custom = [...scope.optionNames()].filter((label) => !/[;=]/.test(label)).map((label) => ({ label }));
    return [...builtInChoices, ...custom].map((each) => ({ ...each, kind: "option", start, end }));
  }
  const provided = option.name.text === "index" ? scope.argument(name.text) : undefined;
  let shapes = provided ? [provided] : [];
  for (const earlier of options.slice(0, options.indexOf(option))) {
    shapes = shapes.flatMap((shape) => resultsOf(earlier.text, shape));
  }
  // The option picks from each of the values, so a key has to suit them all.
  return [...new Map(shapes.flatMap(keysOf))]
    .filter(([key]) => !/[,;]/.test(key) && shapes.every((shape) => resultsOf(`index=${key}`, shape).length > 0))
    .map(([label, shape]) => ({
      label,
      kind: "key",
      start: value.start,
      end: value.end,
      detail: describeShape(shape),
    }));
}

/** What a built-in option makes of a value. Where the number of items is open, one stands for all. */
function resultsOf(option: string, shape: Shape): readonly Shape[] {
  const scope: ReferenceScope = { argument: () => shape, argumentNames: () => [], optionNames: () => [] };
  const { known } = followReference(`:${option}`, scope).values;
  return known.length === 0 && option === "..." ? itemsOf(shape) : known;
}

function itemsOf(shape: Shape): Shape[] {
  if (shape.kind === "union") return shape.members.flatMap(itemsOf);
  if (shape.kind === "map") return [shape.value];
  return [...keysOf(shape).map(([, item]) => item), ...(shape.kind === "object" && shape.rest ? [shape.rest] : [])];
}

function keysOf(shape: Shape): [string, Shape][] {
  switch (shape.kind) {
    case "union":
      return shape.members.flatMap(keysOf);
    case "object":
      return [...shape.fields].map(([key, field]) => [key, field.shape]);
    case "tuple":
      return shape.elements.map((element, index) => [String(index), element]);
    case "array":
    case "set":
      return [["0", shape.element]];
    case "map":
      return (shape.key.kind === "union" ? shape.key.members : [shape.key]).flatMap((key): [string, Shape][] =>
        key.kind === "constant" && /^(?:string|number)$/.test(typeof key.value)
          ? [[String(key.value), shape.value]]
          : [],
      );
    default:
      return [];
  }
}
