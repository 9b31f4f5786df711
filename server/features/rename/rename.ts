import type { Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { straysOf } from "../../analysis/index/text-net.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import { baseNameOf } from "../../workspace/paths.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { keepsMarkup } from "../embedded-edits.js";
import { type NameAtPosition, nameAt } from "../names/name-at.js";
import { renamedText } from "./object-names.js";
import { planRename, type Refusal, type Spelling } from "./rename-plan.js";

export interface RefusedRename {
  /** A sentence for the user, in plain text. */
  readonly refusal: string;
}

export interface Renaming {
  readonly edit: WorkspaceEdit;
  /** A sentence for the user about the places that hold the old name and are left alone. */
  readonly warning: string | undefined;
}

/** How many of the places that are left alone a warning names. */
const maximumPlacesShown = 5;

/** What a rename at a position would change. Nothing where that is TypeScript's business. */
export function prepareRename(
  context: FeatureContext,
  at: FilePosition,
): { range: Range; placeholder: string } | RefusedRename | undefined {
  const found: NameAtPosition | undefined = nameAt(context.snapshot, at.file, at.offset);
  if (!found || found.isSymbol) return undefined;
  const plan = planRename(context.snapshot, found);
  if ("reason" in plan) return refused(context, found, plan);
  return { range: context.locator.rangeOf(found.place), placeholder: renamedText(found) };
}

/** Changes every spelling of the name at a position, or none. */
export function rename(
  context: FeatureContext,
  at: FilePosition,
  newName: string,
): Renaming | RefusedRename | undefined {
  const found: NameAtPosition | undefined = nameAt(context.snapshot, at.file, at.offset);
  if (!found || found.isSymbol) return undefined;
  const plan = planRename(context.snapshot, found, newName);
  if ("reason" in plan) return refused(context, found, plan);
  const oldName: string = renamedText(found);
  const changes: Record<string, TextEdit[]> = {};
  for (const spelling of newName === oldName ? [] : plan) {
    const { place } = spelling;
    if (!keepsMarkup(context.snapshot, { place, text: respelled(spelling, oldName, newName) }))
      return refused(context, found, { reason: "the new name would break the markup around it", place });
    const { uri, range } = context.locator.locationOf(spelling.place);
    changes[uri] ??= [];
    changes[uri].push({ range, newText: respelled(spelling, oldName, newName) });
  }
  return { edit: { changes }, warning: newName === oldName ? undefined : warningOfStrays(context, oldName, plan) };
}

/** Code that the analysis does not follow may use the name too, and only the user can tell. */
function warningOfStrays(
  { snapshot, locator }: FeatureContext,
  name: string,
  plan: readonly Spelling[],
): string | undefined {
  const left = straysOf(snapshot, name).filter(
    ({ place, quote }) => quote !== undefined && !plan.some((spelling) => isWithin(place, spelling.place)),
  );
  if (left.length === 0) return undefined;
  const shown = left
    .slice(0, maximumPlacesShown)
    .map(({ place }) => `${snapshot.files.relative(place.file)}:${locator.rangeOf(place).start.line + 1}`);
  const more = left.length > shown.length ? ` and ${left.length - shown.length} more` : "";
  return `${JSON.stringify(name)} also stands in code that Callsight does not follow, and stays as it is there: ${shown.join(", ")}${more}.`;
}

function respelled(spelling: Spelling, oldName: string, newName: string): string {
  if (spelling.kind === "string") return escapeForQuote(newName, spelling.quote);
  const key: string = keySource(newName, spelling.quote);
  return spelling.shorthand ? `${key}: ${oldName}` : key;
}

function refused({ locator }: FeatureContext, found: NameAtPosition, { reason, place }: Refusal): RefusedRename {
  const where: string = place ? ` (${baseNameOf(place.file)}:${locator.rangeOf(place).start.line + 1})` : "";
  return { refusal: `Cannot rename ${JSON.stringify(found.occurrences[0].name.text)}: ${reason}${where}.` };
}
