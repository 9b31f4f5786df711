import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import type { Edit } from "../analysis/syntax/edits.js";

/**
 * Whether an edit leaves the markup of a component or a page as it is. It has to stay inside one piece of code, and
 * must write nothing that would end that piece. An edit to any other file does.
 */
export function keepsMarkup({ files }: Snapshot, { place, text }: Edit): boolean {
  const embedded = files.embedded(place.file);
  if (!embedded) return true;
  const holdsEdit = ({ start, end }: { start: number; end: number }): boolean =>
    start <= place.start && place.end <= end;
  if (/<\/script|<!--/i.test(text)) return false;
  if (embedded.scripts.some(holdsEdit)) return true;
  const snippet = embedded.snippets.findLast(holdsEdit);
  if (!snippet || /[\r\n]/.test(text)) return false;
  // Svelte and Astro read an expression to its end, whatever it holds.
  if (/\.(?:svelte|astro)$/.test(place.file)) return true;
  if (/&[\w#]|\}\}/.test(text)) return false;
  const closing = /^\s*(["']|\}\})/.exec((files.text(place.file) ?? "").slice(snippet.end))?.[1];
  return closing ? !text.includes(closing) : !/[\s>]/.test(text);
}
