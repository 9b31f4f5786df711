import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.js";

/** Writes a page for each diagnostic, which is its section of the reference. */
export function writeExplanations(folder, ending) {
  mkdirSync(folder, { recursive: true });
  for (const section of readText("docs/reference/diagnostics.md").split(/^## /m).slice(1)) {
    const [code] = section.split("\n");
    writeFileSync(join(folder, code + ending), withoutManualLinks(`# ${section}`));
  }
}

/** Neither the package nor the extension carries the manual, so a link into it becomes its words. */
export function withoutManualLinks(markdown) {
  return markdown.replace(/\[([^\]]+)\]\((?!https:)[^)\s]*(?:\.md|#)[^)\s]*\)/g, "$1");
}

export function readText(path) {
  return readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");
}
