import * as ts from "typescript/ast";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { isUnterminated, nodeAt, spellingOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";

/** The string or plain template whose inside holds the offset. An unterminated one ends with its line. */
export function stringAt(
  snapshot: Snapshot,
  file: string,
  offset: number,
): { content: Place; quote: string; terminated: boolean } | undefined {
  const tree = snapshot.names.indexOf(file) && snapshot.files.tree(file);
  const node = tree && offset > 0 ? nodeAt(tree, offset - 1) : undefined;
  if (!tree || !node || !ts.isStringLiteralLikeNode(node)) return undefined;
  const terminated = !isUnterminated(node);
  const { start, end } = spellingOf(node);
  const lineBreak = terminated ? -1 : tree.text.slice(start, end).search(/[\r\n]/);
  const content = { file, start, end: lineBreak < 0 ? end : start + lineBreak };
  return start <= offset && offset <= content.end
    ? { content, quote: tree.text.charAt(start - 1), terminated }
    : undefined;
}
