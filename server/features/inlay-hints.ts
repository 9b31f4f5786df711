import { type InlayHint, InlayHintKind } from "vscode-languageserver";
import { constantOf } from "../../shared/analysis.js";
import { passesArguments } from "../analysis/index/records.js";
import { argumentsAt } from "../analysis/signatures/call-arguments.js";
import type { SignatureDescription } from "../analysis/signatures/describe.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import type { Place } from "../analysis/syntax/place.js";
import type { FeatureContext } from "./context.js";

/** What a description calls a parameter that has no name of its own. */
const madeUpName = /^arg\d+$/;

/** The names of the parameters, in front of the arguments in a stretch of a file. */
export function inlayHints(
  { snapshot, locator }: FeatureContext,
  within: Place,
  which: "constants" | "all",
): InlayHint[] {
  const text: string = locator.text(within.file);
  const hints = new Map<number, InlayHint>();
  for (const site of snapshot.names.allSitesIn(within.file)) {
    if (!passesArguments(site) || site.place.end < within.start || within.end < site.place.start) continue;
    const entries = snapshot.names.entriesFor(site);
    if (entries.length === 0) continue;
    const { known, places, open } = argumentsAt(snapshot, site);
    const signatures = entries.flatMap((entry) => {
      const all = descriptionOf(snapshot, entry).signatures;
      const fitting = open ? [] : all.filter((signature) => takes(signature, known.length));
      return fitting.length > 0 ? fitting : all;
    });
    known.forEach((shape, index) => {
      const place = places[index];
      if (!place || place.start < within.start || within.end < place.start || hints.has(place.start)) return;
      if (which === "constants" && !constantOf(shape)) return;
      // Where the call may reach several functions, a name is shown only if they agree on it.
      const [parameter, ...others] = signatures.map(({ parameters }) => parameters[index]);
      if (!parameter || madeUpName.test(parameter.name) || others.some((each) => each?.name !== parameter.name)) return;
      if (text.slice(place.start, place.end).split(".").at(-1) === parameter.name) return;
      hints.set(place.start, {
        position: locator.rangeOf(place).start,
        label: `${parameter.rest ? "..." : ""}${parameter.name}:`,
        kind: InlayHintKind.Parameter,
        tooltip: parameter.label,
        paddingRight: true,
      });
    });
  }
  return [...hints].sort(([a], [b]) => a - b).map(([, hint]) => hint);
}

function takes({ parameters }: SignatureDescription, count: number): boolean {
  const required = parameters.filter(({ optional, rest }) => !optional && !rest).length;
  return required <= count && (count <= parameters.length || parameters.some(({ rest }) => rest));
}
