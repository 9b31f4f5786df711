import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/toolchain/paths.js";

const pagesIn = (folder: string): string[] =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith(".md") && !path.includes("node_modules"));

/** Every Markdown page, by its path from the repository's root. */
export const pages: readonly string[] = ["README.md", ...["docs", "client", "examples"].flatMap(pagesIn)];

export function textOf(page: string): string {
  return readFileSync(join(root, page), "utf8").replaceAll("\r\n", "\n");
}
