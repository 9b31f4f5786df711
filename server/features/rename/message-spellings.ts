import * as ts from "typescript/ast";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { wordOffsets } from "../../analysis/store/word-search.js";
import { comparedWith } from "../../analysis/syntax/equality.js";
import { visitAt, withWrapping } from "../../analysis/syntax/nodes.js";
import { isWithin, type Place } from "../../analysis/syntax/place.js";
import { isQuoted } from "./left-behind.js";

/**
 * A place beside those that a rename changes which may spell the same message: a type, a property's value, a comparison
 * or a script inside a string. Messages are plain data and travel in ways that are not followed, so such a place would
 * be left behind with the old name.
 */
export function otherSpellingOfMessage(
  { files }: Snapshot,
  name: string,
  changed: readonly Place[],
): Place | undefined {
  const found: Place[] = [];
  for (const file of files.holding(name)) {
    const tree = files.tree(file);
    if (!tree) continue;
    const quoted = [...wordOffsets(tree.text, name)].filter((start) => isQuoted(tree.text, start, name));
    visitAt(tree, quoted, (node, start) => {
      const place = { file, start, end: start + name.length };
      if (start >= node.getStart() && mayNameMessage(node, name) && !changed.some((each) => isWithin(place, each)))
        found.push(place);
    });
  }
  return found[0];
}

function mayNameMessage(node: ts.Node, name: string): boolean {
  if (!ts.isStringLiteralLikeNode(node)) return ts.isTemplateLiteralLikeNode(node);
  const { parent } = withWrapping(node);
  return (
    node.text !== name ||
    ts.isLiteralTypeNode(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isEnumMember(parent) ||
    comparedWith(node) !== undefined
  );
}
