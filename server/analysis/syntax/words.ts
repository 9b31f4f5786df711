import * as ts from "typescript/ast";
import { baseNameOf, folderOf } from "../../workspace/paths.js";
import {
  enclosingFunction,
  fileOf,
  hasModifier,
  isAssignment,
  keepingHook,
  keyText,
  nameNode,
  withWrapping,
  writtenPath,
} from "./nodes.js";

const wordPattern = /[\w$\u0080-\uffff]+/g;

const patterns = new WeakMap<ReadonlySet<string>, { readonly size: number; readonly pattern: RegExp }>();

/** A set of words may only grow, so its size tells whether its pattern is current. */
function patternOf(words: ReadonlySet<string>): RegExp {
  let known = patterns.get(words);
  if (known?.size !== words.size) {
    const choices = [...words].map((word) =>
      word.replace(/\W/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`),
    );
    const letter = wordPattern.source.slice(0, -1);
    known = {
      size: words.size,
      pattern: new RegExp(`(?<!${letter})(?:${choices.join("|") || "(?!)"})(?!${letter})`, "g"),
    };
    patterns.set(words, known);
  }
  return known.pattern;
}

/** Where in a text any of the words stands. */
export function offsetsOf(words: ReadonlySet<string>, text: string): number[] {
  return Array.from(text.matchAll(patternOf(words)), ({ index }) => index);
}

export function holdsAny(words: ReadonlySet<string>, text: string): boolean {
  return text.search(patternOf(words)) >= 0;
}

export function wordAt(text: string, offset: number): string {
  wordPattern.lastIndex = offset;
  return wordPattern.exec(text)?.[0] ?? "";
}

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
  if (ts.isConditionalExpression(parent) || ts.isBinaryExpression(parent) || keepingHook(parent))
    return wordFor(parent);
  // What a function returns is got at by calling that function.
  const maker = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(outer) : undefined;
  return maker && wordFor(maker);
}

function lastWord(text: string | undefined): string | undefined {
  return text?.match(wordPattern)?.at(-1);
}

/** A default export goes by any name, but its importers all have to name its file or folder. */
export function moduleWord(node: ts.Node): string | undefined {
  const file = fileOf(node);
  const name = baseNameOf(file).replace(/(?<=.)\.[^.]*$/, "");
  return lastWord(name === "index" ? folderOf(file) : name);
}

/** The words of a name in lower case, whichever way it joins them. */
export function wordsIn(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\P{L}]+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

/** Whether a name is unlikely to stand anywhere by chance. */
export function isDistinctive(name: string): boolean {
  return wordsIn(name).length > 1 && !/\s/.test(name);
}
