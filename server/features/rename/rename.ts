import { posix } from "node:path";
import type { Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { keepsMarkup } from "../embedded-edits.js";
import { type NameAtPosition, nameAt } from "../names/name-at.js";
import { planRename, type Refusal, type Spelling } from "./rename-plan.js";

export interface RefusedRename {
  /** A sentence for the user, in plain text. */
  readonly refusal: string;
}

/** What a rename at a position would change. Nothing where that is TypeScript's business. */
export function prepareRename(
  context: FeatureContext,
  at: FilePosition,
): { range: Range; placeholder: string } | RefusedRename | undefined {
  const found: NameAtPosition | undefined = nameAt(context.snapshot, at.file, at.offset);
  if (!found || found.isSymbol) return undefined;
  const plan = planRename(context.snapshot, found);
  if ("reason" in plan) return refused(context, found, plan);
  return { range: context.locator.rangeOf(found.place), placeholder: found.occurrences[0].name.text };
}

/** Changes every spelling of the name at a position, or none. */
export function rename(
  context: FeatureContext,
  at: FilePosition,
  newName: string,
): WorkspaceEdit | RefusedRename | undefined {
  const found: NameAtPosition | undefined = nameAt(context.snapshot, at.file, at.offset);
  if (!found || found.isSymbol) return undefined;
  const plan = planRename(context.snapshot, found, newName);
  if ("reason" in plan) return refused(context, found, plan);
  const oldName: string = found.occurrences[0].name.text;
  const changes: Record<string, TextEdit[]> = {};
  for (const spelling of newName === oldName ? [] : plan) {
    const { place } = spelling;
    if (!keepsMarkup(context.snapshot, { place, text: respelled(spelling, oldName, newName) }))
      return refused(context, found, { reason: "the new name would break the markup around it", place });
    const { uri, range } = context.locator.locationOf(spelling.place);
    changes[uri] ??= [];
    changes[uri].push({ range, newText: respelled(spelling, oldName, newName) });
  }
  return { changes };
}

function respelled(spelling: Spelling, oldName: string, newName: string): string {
  if (spelling.kind === "string") return escapeForQuote(newName, spelling.quote);
  const key: string = keySource(newName, spelling.quote);
  return spelling.shorthand ? `${key}: ${oldName}` : key;
}

function refused({ locator }: FeatureContext, found: NameAtPosition, { reason, place }: Refusal): RefusedRename {
  const where: string = place ? ` (${posix.basename(place.file)}:${locator.rangeOf(place).start.line + 1})` : "";
  return { refusal: `Cannot rename ${JSON.stringify(found.occurrences[0].name.text)}: ${reason}${where}.` };
}
