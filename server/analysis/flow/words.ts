// Values cross files under words. These say which word to search for, to find the code that gets at a value.

import * as ts from "typescript/ast";
import { baseNameOf, folderOf } from "../../workspace/paths.js";
import {
  enclosingFunction,
  fileOf,
  hasModifier,
  isAssignment,
  keyText,
  nameNode,
  withWrapping,
  writtenPath,
} from "../syntax/nodes.js";
import { functionKeepers } from "./library/functions.js";

/** The word that other code has to write to get at a function, a class or the value of an expression. */
export function wordFor(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return wordFor(node.parent);
  const own = ts.isExpression(node) ? undefined : keyText(nameNode(node));
  if (own !== undefined) return lastWord(own);
  if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return moduleWord(node);
  const outer = withWrapping(node);
  const { parent } = outer;
  if (ts.isVariableOrPropertyDeclaration(parent) || ts.isPropertyAssignment(parent))
    return lastWord(keyText(parent.name));
  if (ts.isExportAssignment(parent)) return moduleWord(node);
  if (isAssignment(parent) && parent.right === outer) {
    const path = writtenPath(parent.left);
    return /^(?:module\.exports|(?:module\.)?exports\.default)$/.test(path.join("."))
      ? moduleWord(node)
      : lastWord(path.at(-1));
  }
  if (ts.isConditionalExpression(parent) || ts.isBinaryExpression(parent) || keepsFunction(parent))
    return wordFor(parent);
  // What a function returns is got at by calling that function.
  const maker = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(outer) : undefined;
  return maker && wordFor(maker);
}

function lastWord(text: string | undefined): string | undefined {
  return text?.match(/[\w$\u0080-\uffff]+/g)?.at(-1);
}

/** A default export goes by any name, but its importers all have to name its file or folder. */
export function moduleWord(node: ts.Node): string | undefined {
  const file = fileOf(node);
  const name = baseNameOf(file).replace(/(?<=.)\.[^.]*$/, "");
  return lastWord(name === "index" ? folderOf(file) : name);
}

function keepsFunction(call: ts.Node): boolean {
  return ts.isCallExpression(call) && functionKeepers.has(writtenPath(call.expression).at(-1) ?? "");
}
