// The one search for the code that gets at a function or a value from elsewhere. It goes by the word that such code
// has to write, and asks the evaluator which of the places with that word mean the same thing.

import * as ts from "typescript/ast";
import type { Files } from "../store/files.js";
import { wordOffsets } from "../store/word-search.js";
import { referencesTo } from "../syntax/lexical.js";
import type { CallNode, FunctionNode } from "../syntax/nodes.js";
import {
  fileOf,
  hasModifier,
  keyText,
  nameNode,
  namesIn,
  parametersOf,
  visitAt,
  withWrapping,
} from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { limits } from "./limits.js";
import { constructorOf } from "./values/classes.js";
import { evaluate } from "./values/expressions.js";
import type { ClassValue, FunctionValue } from "./values/value.js";
import { alternatives, topScope } from "./values/value.js";
import { moduleWord, wordFor } from "./words.js";

/** A call of a function, with the function as that call sees it. */
export interface Caller {
  readonly call: CallNode;
  readonly callee: FunctionValue | ClassValue;
}

/** Every expression in the workspace that ends in a word, or in the alias that an import gives it. Nothing if too many files hold it. */
export function mentionsOfWord({ files }: Evaluation, word: string): ts.Node[] | undefined {
  const holders = files.naming(word, limits.filesOfWord);
  return holders && mentionsIn(files, holders, word);
}

/** The same in the given files, however many they are. */
export function mentionsIn(files: Files, holders: readonly string[], word: string): ts.Node[] {
  return holders.flatMap((file) => {
    const tree = files.tree(file);
    return (tree ? namesIn(tree, word) : []).flatMap((name): readonly ts.Node[] => {
      const { parent } = name;
      if (ts.isPropertyAccessExpression(parent) && parent.name === name) return [parent];
      if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent))
        return parent.propertyName === name ? referencesTo(parent) : [];
      if (ts.isShorthandPropertyAssignment(parent)) return [name];
      return nameNode(parent) === name || ts.isExportSpecifier(parent) || ts.isPartOfTypeNode(name) ? [] : [name];
    });
  });
}

/** The expressions that may stand for a function: those that spell its name, and the default imports of its module. */
export function mentionsOf(evaluation: Evaluation, fn: FunctionNode): ts.Node[] | undefined {
  const word = wordFor(fn);
  const named = word === undefined ? undefined : mentionsOfWord(evaluation, word);
  const module = isDefaultExport(fn) ? moduleWord(fn) : undefined;
  const holders = module === undefined ? [] : evaluation.files.naming(module, limits.filesOfWord);
  if (!named || !holders) return undefined;
  const imported = holders.flatMap((file) => {
    const tree = evaluation.files.tree(file);
    const specifiers: ts.Node[] = [];
    if (tree)
      visitAt(
        tree,
        [...wordOffsets(tree.text, module ?? "")],
        (node) => ts.isStringLiteral(node) && specifiers.push(node),
      );
    return specifiers.flatMap(({ parent }): readonly ts.Node[] => {
      if (ts.isImportDeclaration(parent)) return parent.importClause ? referencesTo(parent.importClause) : [];
      if (!ts.isCallExpression(parent) || keyText(parent.expression) !== "require") return [];
      return ts.isVariableDeclaration(parent.parent) ? referencesTo(parent.parent) : [parent];
    });
  });
  return [...new Set([...named, ...imported])];
}

/** Whether a function, or its class, is what its module exports as a whole or by default. */
function isDefaultExport(fn: FunctionNode): boolean {
  const declared = ts.isConstructorDeclaration(fn) ? fn.parent : fn;
  if (hasModifier(declared, ts.SyntaxKind.DefaultKeyword) || wordFor(fn) === moduleWord(fn)) return true;
  const word = wordFor(fn) ?? "";
  return namesIn(fn.getSourceFile(), word).some((use) => wordFor(use) === moduleWord(fn));
}

/** The calls of a function that the source shows. There may be others. */
export function callersOf(evaluation: Evaluation, fn: FunctionNode): readonly Caller[] {
  // The list of parameters stands for the callers, since the function's own node stands for its value.
  return evaluation.remember(fn.parameters, topScope, () =>
    (mentionsOf(evaluation, fn) ?? []).flatMap((mention) => {
      const outer = withWrapping(mention);
      const call = outer.parent;
      if (!ts.isCallOrNewExpression(call) || call.expression !== outer) return [];
      const callee = alternatives(evaluate(evaluation, mention, topScope)).find(
        (each): each is Caller["callee"] =>
          (each.kind === "function" ? each : each.kind === "class" ? constructorOf(evaluation, each) : undefined)
            ?.node === fn,
      );
      return callee ? [{ call, callee }] : [];
    }),
  );
}

/** The same calls, where every mention of the function is one of them. */
export function allCallersOf(evaluation: Evaluation, fn: FunctionNode): readonly Caller[] | undefined {
  const callers = callersOf(evaluation, fn);
  return mentionsOf(evaluation, fn)?.length === callers.length ? callers : undefined;
}

/** The name of the parameter that an argument is passed to, where `sourcesOf` finds its way back from there. */
export function receivingParameter(evaluation: Evaluation, argument: ts.Node): string | undefined {
  const call = argument.parent;
  if (!ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
  const fn = evaluate(evaluation, call.expression, topScope);
  if (fn.kind !== "function" || fn.bound?.length || evaluation.files.isTest(fileOf(call))) return undefined;
  const parameter = parametersOf(fn.node)[[...call.arguments].indexOf(argument as ts.Expression)];
  const callers = parameter && !parameter.dotDotDotToken ? callersOf(evaluation, fn.node) : [];
  return callers.some((caller) => caller.call === call) ? keyText(parameter?.name) : undefined;
}
