import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { pages, textOf } from "./pages.js";

const proseOf = (page: string): string => textOf(page).replace(/^ *```[\s\S]*?^ *```/gm, "");

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf(page: string): { link: string; target: string; anchor: string | undefined }[] {
  const links = [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\(([^)\s]+)\)/g),
  ].map(([, link]) => link);
  return links
    .filter((link) => !/^\w+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split("#");
      return { link, target: path ? posix.join(posix.dirname(page), path) : page, anchor };
    });
}

test.each(pages)("each link of %s leads to a file and a heading", (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test("each page of the manual is linked from another", () => {
  const linked = new Set(
    pages.flatMap((page) => linksOf(page).flatMap(({ target }) => (target === page ? [] : target))),
  );
  expect(pages.filter((page) => page.startsWith("docs/") && !linked.has(page))).toEqual([]);
});
