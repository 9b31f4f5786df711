import { type ArgumentShapes, describeArgument, located, type Shape } from "../../../shared/analysis.js";
import type { Diagnostic } from "../model.js";
import type { IndexedSite } from "../sites/records.js";
import type { Terms } from "../values/value.js";
import { placeOfArgument } from "./call-arguments.js";
import { diagnostic } from "./context.js";

interface Culprit {
  readonly path: readonly (string | number)[];
  readonly what: string;
}

/** The arguments that the structured clone algorithm, or the call itself, throws on. */
export function checkClonable(site: IndexedSite, terms: Terms, { known, open }: ArgumentShapes): Diagnostic[] {
  const isCloned = site.definition.tables?.[site.table]?.cloned === true;
  const name = site.names.length === 1 ? `${site.names[0]?.text}: ` : "";
  return known.flatMap((shape, index) => {
    const isCallback =
      site.rule.callback === "refused" && !open && index === known.length - 1 && shape.kind === "function";
    const culprit = isCallback ? { path: [], what: "a function" } : isCloned ? culpritIn(shape) : undefined;
    const place = culprit && placeOfArgument(site, terms.items[index], culprit.path);
    // What a wrapper adds by itself is reported in the wrapper.
    if (!culprit || !place) return [];
    const sentence = isCallback
      ? `${site.method} takes no callback; await its result`
      : `${culprit.what} cannot be sent to another process`;
    const message = located(name + describeArgument(index, undefined), culprit.path, sentence);
    return diagnostic("unclonable-argument", "error", place, message);
  });
}

function culpritIn(shape: Shape): Culprit | undefined {
  const under = (key: string | number, part: Shape): Culprit[] => {
    const inner = culpritIn(part);
    return inner ? [{ ...inner, path: [key, ...inner.path] }] : [];
  };
  switch (shape.kind) {
    case "function":
      return { path: [], what: "a function" };
    case "builtin":
      return shape.name === "Promise" ? { path: [], what: "a promise" } : undefined;
    case "primitive":
      return shape.name === "symbol" ? { path: [], what: "a symbol" } : undefined;
    case "tuple":
      return shape.elements.flatMap((element, index) => under(index, element))[0];
    case "union":
      return shape.members.every(culpritIn) ? shape.members.map(culpritIn)[0] : undefined;
    case "object":
      // The functions of a type may be a class's methods, which are left behind without harm.
      return shape.exact ? [...shape.fields].flatMap(([key, field]) => under(key, field.shape))[0] : undefined;
    default:
      return undefined;
  }
}
