import type * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { type Edit, indentationAt, lineBreakOf, pastLineComment } from "../../analysis/syntax/edits.js";
import { parametersOf } from "../../analysis/syntax/nodes.js";

/** Takes the surplus arguments out of a call, and says how many they are. */
export function surplusEdit(
  snapshot: Snapshot,
  { place, surplus }: Diagnostic,
): (Edit & { count: number }) | undefined {
  if (!surplus) return undefined;
  for (const site of snapshot.names.indexOf(place.file)?.sites ?? []) {
    const written = [...(site.call.arguments ?? [])];
    const index = written.findIndex((argument) => argument.getStart() === place.start);
    if (site.role !== "call" || index < 0 || !mayEndAt(site, index)) continue;
    const { text } = site.call.getSourceFile();
    // What follows the underlined arguments belongs to the platform, as a callback for the reply does.
    const count = written.slice(index).filter((argument) => argument.getStart() < place.end).length;
    const [first, last, kept] = [
      written[index] as ts.Node,
      written[index + count - 1] as ts.Node,
      written[index + count],
    ];
    const listEnd = site.call.arguments?.end ?? last.end;
    const removal = (start: number, end: number, left = ""): Edit & { count: number } => ({
      place: { file: place.file, start, end },
      text: left,
      count,
    });
    if (kept) return removal(place.start, kept.getStart());
    if (index === 0) return removal(place.start, listEnd);
    // A node's `pos` is just after the comma before it.
    const commentEnd = pastLineComment(text, first.pos);
    if (commentEnd === first.pos) return removal(first.pos - 1, last.end);
    const endsLine = /^[ \t]*[\r\n]/.test(text.slice(listEnd));
    return removal(commentEnd, listEnd, endsLine ? "" : lineBreakOf(text) + indentationAt(text, site.place.start));
  }
  return undefined;
}

/** A wrapper passes on a named parameter whether it is given or not, so only its rest can be left out. */
function mayEndAt({ steps: [step] }: Site, index: number): boolean {
  if (!step?.target) return step?.via !== "apply";
  const rest = parametersOf(step.target).findIndex(({ dotDotDotToken }) => dotDotDotToken);
  return !step.via && rest >= 0 && rest <= index;
}
