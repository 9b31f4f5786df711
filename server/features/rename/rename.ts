import type { WorkspaceEdit } from "vscode-languageserver";
import type { Edit } from "../../analysis/syntax/edits.js";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import type { RenameTarget } from "../../protocol.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { keepsMarkup } from "../embedded-edits.js";
import type { NameAtPosition } from "../names/name-at.js";
import { workspaceEditOf } from "../workspace-edit.js";
import { type TextFile, warningOfLeftBehind } from "./left-behind.js";
import { renamedText } from "./object-names.js";
import type { Refusal, Spelling } from "./plan.js";
import { planRename, startsAtGuess } from "./plan-rename.js";
import { renamedAt } from "./renamed-at.js";

export interface RefusedRename {
  /** A sentence for the user, in plain text. */
  readonly refusal: string;
}

export interface Renaming {
  readonly edit: WorkspaceEdit;
  /** A sentence for the user about the places that hold the old name and are left alone. */
  readonly warning: string | undefined;
  /** Set where the places are only guessed: what the user has to confirm before any of them is changed. */
  readonly question?: string;
}

/** What a rename at a position would change. Nothing where that is TypeScript's business. */
export function prepareRename(
  context: FeatureContext,
  at: FilePosition,
): RenameTarget | (RefusedRename & { readonly target: RenameTarget }) | undefined {
  const found: NameAtPosition | undefined = renamedAt(context.snapshot, at);
  if (!found) return undefined;
  const plan = planRename(context.snapshot, found);
  const target: RenameTarget = { range: context.locator.rangeOf(found.place), placeholder: renamedText(found) };
  return "reason" in plan ? { ...refused(context, found, plan), target } : target;
}

/** Changes every spelling of the name at a position, or none. `textFiles` are only searched for the warning. */
export function rename(
  context: FeatureContext,
  at: FilePosition,
  newName: string,
  textFiles: Iterable<TextFile> = [],
): Renaming | RefusedRename | undefined {
  const found: NameAtPosition | undefined = renamedAt(context.snapshot, at);
  if (!found) return undefined;
  const plan = planRename(context.snapshot, found, newName);
  if ("reason" in plan) return refused(context, found, plan);
  const oldName: string = renamedText(found);
  if (newName === oldName) return { edit: { changes: {} }, warning: undefined };
  const edits: Edit[] = plan.map((spelling) => ({
    place: spelling.place,
    text: respelled(spelling, oldName, newName),
  }));
  const harmful: Edit | undefined = edits.find((edit) => !keepsMarkup(context.snapshot, edit));
  if (harmful)
    return refused(context, found, { reason: "the new name would break the markup around it", place: harmful.place });
  return {
    edit: workspaceEditOf(context, edits),
    warning: warningOfLeftBehind(context.snapshot, oldName, plan, textFiles),
    ...(startsAtGuess(found) && {
      question: `Rename ${JSON.stringify(oldName)} in a registry that was only discovered`,
    }),
  };
}

function respelled(spelling: Spelling, oldName: string, newName: string): string {
  if (spelling.kind === "string") return escapeForQuote(newName, spelling.quote);
  if (spelling.kind === "alternative")
    return [oldName, newName]
      .map((name) => escapeForQuote(name, spelling.quote))
      .join(`${spelling.quote} | ${spelling.quote}`);
  const key: string = keySource(newName, spelling.quote);
  return spelling.shorthand ? `${key}: ${oldName}` : key;
}

function refused(
  { snapshot, locator }: FeatureContext,
  found: NameAtPosition,
  { reason, place }: Refusal,
): RefusedRename {
  const where: string = place
    ? ` (${snapshot.files.relative(place.file)}:${locator.rangeOf(place).start.line + 1})`
    : "";
  return { refusal: `Cannot rename ${JSON.stringify(found.occurrences[0].name.text)}: ${reason}${where}.` };
}
