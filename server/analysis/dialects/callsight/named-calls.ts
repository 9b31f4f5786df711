import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { keyText, namesIn, withWrapping } from "../../syntax/nodes.js";

/**
 * The calls in a file whose callee is spelled as one of the names, or as the alias that an import or a destructuring
 * gives one. What each callee really is remains to be checked. A file without the names is not parsed.
 */
export function callsNamed(evaluation: Evaluation, file: string, names: readonly string[]): ts.CallExpression[] {
  const text = evaluation.files.text(file) ?? "";
  const words = names.filter((word) => text.includes(word));
  const tree = words.length > 0 ? evaluation.files.tree(file) : undefined;
  if (!tree) return [];
  const uses = words.flatMap((word) => namesIn(tree, word));
  const aliases = uses.flatMap(({ parent }) =>
    (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) && parent.propertyName
      ? (keyText(parent.name) ?? [])
      : [],
  );
  return [...new Set([...uses, ...aliases.flatMap((alias) => namesIn(tree, alias))])].flatMap((name) => {
    const { parent } = name;
    const callee = withWrapping(ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name);
    const call = callee.parent;
    return ts.isCallExpression(call) && call.expression === callee ? [call] : [];
  });
}
