import type * as ts from "typescript/ast";
import { foldersAbove, isInside } from "../../../workspace/paths.js";
import { fileOf } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { storedValue } from "./expressions.js";
import type { Value } from "./value.js";
import { alternatives, union } from "./value.js";

/**
 * What other scripts declare under a name that this one leaves free, as where a build step joins them. Scripts for
 * different processes may give one name different meanings, so those that are nearest in the tree of folders count.
 */
export function sharedValue(evaluation: Evaluation, name: ts.Identifier): Value | undefined {
  const { surroundings } = evaluation;
  const declared = surroundings.scriptDeclarations(name.text);
  if (declared.length === 0) return undefined;
  const terms = [...declared, ...surroundings.globalDefinitions(name.text)];
  for (const folder of foldersAbove(fileOf(name))) {
    const near = terms.filter(({ node }) => node && isInside(fileOf(node), folder));
    if (!near.some((term) => declared.includes(term))) {
      if (near.length > 0) return undefined;
      continue;
    }
    // Of a declaration, only what leads to a package or a function is taken. Other values may well belong to a script of another page.
    const isTaken = (each: Value): boolean =>
      each.kind === "function" || (each.kind === "opaque" && each.root.kind === "package");
    const kept = near.flatMap((term) =>
      alternatives(storedValue(evaluation, term)).filter(
        (each) => isTaken(each) || (each.kind === "object" && !declared.includes(term)),
      ),
    );
    return kept.length > 0 ? union(kept, true) : undefined;
  }
  return undefined;
}
