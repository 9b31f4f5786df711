import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Diagnostic } from "vscode-languageserver";
import { foldersAbove, withForwardSlashes } from "../workspace/paths.js";

/** The npm package has a page for each code in `dist/explanations/`. The VS Code extension links its own pages. */
const folder: string | undefined = [...foldersAbove(withForwardSlashes(fileURLToPath(import.meta.url)))]
  .slice(0, 4)
  .filter((above) => above.endsWith("/dist"))
  .map((dist) => `${dist}/explanations`)
  .find((path) => existsSync(path));

/** Links a diagnostic's code to the page that explains it. The page is a file, so it needs no network. */
export function withExplanation(diagnostic: Diagnostic): Diagnostic {
  if (folder === undefined || diagnostic.code === undefined) return diagnostic;
  return { ...diagnostic, codeDescription: { href: pathToFileURL(`${folder}/${diagnostic.code}.md`).href } };
}
