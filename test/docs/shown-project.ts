import { pages, textOf } from "./pages.js";

/** The pages that show a small project, and then what `check` prints for it. */
export const startPages = pages.filter((page) => page === "README.md" || /^docs\/start\/(?!ci\.md)/.test(page));

export const shownOutput = /(?<=^```console\n\$ npx callsight check\n)[\s\S]*?(?=^```)/m;

/** The files that a page shows before its output, by path. In a block of code, a comment that holds only a path starts a file. */
export function filesShownOn(page: string): Record<string, string> {
  const text = textOf(page);
  const blocks = [...text.slice(0, text.search(shownOutput)).matchAll(/^```\w.*\n([\s\S]*?)^```/gm)];
  const parts = blocks.flatMap(([, code]) => code.split(/^\/\/ (?=[\w./-]+\.\w+\n)/m).slice(1));
  return Object.fromEntries(
    parts.map((part) => [part.slice(0, part.indexOf("\n")), part.slice(part.indexOf("\n") + 1)]),
  );
}

/** The diagnostics in the output that a page shows. */
export function diagnosticsShownOn(page: string) {
  const [output = ""] = shownOutput.exec(textOf(page)) ?? [];
  return [...output.matchAll(/^(\S+):\d+:\d+ (error|warning) ([a-z-]+): (.*)/gm)].map(
    ([, file, severity, code, message]) => ({ file, severity, code, message }),
  );
}
