import * as ts from "typescript/ast";
import { evaluate } from "../../analysis/flow/values/expressions.js";
import { alternatives, topScope } from "../../analysis/flow/values/value.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { wordOffsets } from "../../analysis/store/word-search.js";
import { contains, keyText, placeOf, visitAt } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";

/** A place that reads an object literal's key as a property, and that renaming the key would therefore break. */
export function propertyUseOf({ files, evaluation }: Snapshot, object: ts.Node, text: string): Place | undefined {
  const isTheObject = (owner: ts.Node): boolean => {
    if (owner.kind === ts.SyntaxKind.ThisKeyword) return contains(object, owner);
    const values = alternatives(evaluate(evaluation, owner, topScope));
    return values.some((value) => value.kind === "object" && value.node === object);
  };
  for (const file of files.sources()) {
    const offsets = [...wordOffsets(files.text(file) ?? "", text)];
    const tree = offsets.length > 0 ? files.tree(file) : undefined;
    const nodes: ts.Node[] = [];
    if (tree) visitAt(tree, offsets, (node) => nodes.push(node));
    const use = nodes.find((node) => {
      const owner = keyText(node) === text ? ownerOf(node) : undefined;
      return owner !== undefined && isTheObject(owner);
    });
    if (use) return placeOf(use);
  }
  return undefined;
}

/** The expression of which a name picks a property. */
function ownerOf(name: ts.Node): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === name ? parent.expression : undefined;
  if (ts.isElementAccessExpression(parent)) return parent.argumentExpression === name ? parent.expression : undefined;
  if (!ts.isBindingElement(parent) || (parent.propertyName ?? parent.name) !== name) return undefined;
  const holder = parent.parent.parent;
  return ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
}
