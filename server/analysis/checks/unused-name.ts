import type { Diagnostic } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedEntry } from "../sites/records.js";
import { type CheckContext, diagnostic } from "./context.js";

/** A site whose name is computed may use any name, so that none is unused. */
export function checkUnused(
  { indexer: { names, workspace, evaluation } }: CheckContext,
  { name }: IndexedEntry,
  view: View,
): Diagnostic[] {
  const isUsed = (["call", "mention"] as const).some((role) =>
    [name.text, undefined].some((text) => names.uses(view, role, text).length > 0),
  );
  // A path is also used through the longer ones that start with it.
  if (isUsed || view.definition.tables?.[view.table]?.parentsIn === view.table) return [];
  // A template is not read, so that the name anywhere in its file counts as a use.
  const mayUse = (file: string): boolean => {
    evaluation.read(file);
    return workspace.text(file)?.includes(name.text) === true;
  };
  if (workspace.silentFiles().some(mayUse)) return [];
  return [diagnostic("unused-name", "hint", name.place, `nothing uses ${JSON.stringify(name.text)}`)];
}
