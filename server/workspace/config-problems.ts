import { findNodeAtLocation, type Node } from "jsonc-parser";
import type { ParsedCommandLine } from "typescript/sync";
import { baseOf } from "./config-outline.js";
import { parseDocument, type TextProblem } from "./json-document.js";
import { folderOf, isInstalled, withForwardSlashes } from "./paths.js";
import { readText } from "./read-text.js";

type CompilerError = ParsedCommandLine["errors"][number];

/** Keys and values that TypeScript 4 or 5 takes, and that the compiler here has dropped. */
const formerlyValid: ReadonlySet<string> = new Set([
  "charset",
  "importsnotusedasvalues",
  "keyofstringsonly",
  "noimplicitusestrict",
  "nostrictgenericchecks",
  "out",
  "preservevalueimports",
  "suppressexcesspropertyerrors",
  "suppressimplicitanyindexerrors",
  "es3",
  "es5",
  "none",
  "classic",
  "node12",
  "es2022.sharedmemory",
]);

const circularExtends = 18000;
/** A base that is missing, which is judged here, and a config that lists no file, which may be meant. */
const passedOver: ReadonlySet<number> = new Set([5083, 6053, 18002, 18003]);

/** The mistakes in some tsconfigs and in the files that they extend. Only broken JSON is an error. */
export function projectConfigProblems(
  configs: Iterable<string>,
  textOf: (path: string) => string | undefined,
  errorsOf: (config: string) => readonly CompilerError[],
): Map<string, TextProblem[]> {
  const problems = new Map<string, TextProblem[]>();
  const paths = new Set(configs);
  for (const path of paths) {
    const text = textOf(path);
    if (text === undefined || isInstalled(path)) continue;
    const { tree, problems: found } = parseDocument(text);
    problems.set(path, found);
    if (!tree || found.length > 0) continue;
    const warn = ({ offset, length }: Pick<Node, "offset" | "length">, message: string): void =>
      void found.push({ start: offset, end: offset + length, message, harmless: true });
    const extended = findNodeAtLocation(tree, ["extends"]);
    for (const node of extended?.children ?? (extended ? [extended] : [])) {
      if (node.type !== "string") continue;
      const base = baseOf(node.value, folderOf(path), textOf);
      if (base) paths.add(base);
      else if (isKeptByHand(node.value)) warn(node, `${JSON.stringify(node.value)} does not exist`);
    }
    // The compiler reads the disk, so its places do not fit unsaved text.
    if (readText(path) !== text) continue;
    for (const { code, fileName, pos, end, text: message } of errorsOf(path)) {
      if (code === circularExtends && extended) warn(extended, "these configs extend each other in a circle");
      if (passedOver.has(code) || !fileName || withForwardSlashes(fileName) !== path) continue;
      if (formerlyValid.has(text.slice(pos + 1, end - 1).toLowerCase())) continue;
      warn(
        { offset: pos, length: end - pos },
        message.length > 300 ? `${message.split(" must be")[0]} is unknown.` : message,
      );
    }
  }
  return problems;
}

/** Packages are installed and hidden folders (`.nuxt`, `.svelte-kit`) are generated, so a fresh checkout has neither. */
function isKeptByHand(name: string): boolean {
  return /^\.\.?\//.test(name) && !/\/(?:node_modules|\.\w[^/]*)\//.test(name);
}
