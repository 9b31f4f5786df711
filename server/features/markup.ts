import type { MarkupContent } from "vscode-languageserver";

/** A paragraph of text or a block of code. Both may hold anything that a user wrote. */
export type Block = { readonly text: string } | { readonly code: string };

/** Joins blocks so that none of what they hold becomes a link, an image or HTML. Empty blocks are left out. */
export function markup(blocks: readonly Block[], markdown: boolean): MarkupContent | undefined {
  const parts: string[] = blocks.flatMap((block) => {
    const [content, toMarkdown] = "code" in block ? [block.code, fence] : [block.text, escapeMarkdown];
    if (content.trim() === "") return [];
    return markdown ? toMarkdown(content) : content;
  });
  return parts.length === 0 ? undefined : { kind: markdown ? "markdown" : "plaintext", value: parts.join("\n\n") };
}

function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*_[\]<>&|~#$]/g, "\\$&")
    .replace(/^[ \t]+/gm, "")
    .replace(/^[-+=]/gm, "\\$&");
}

function fence(code: string): string {
  const longestRun: number = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const ticks: string = "`".repeat(longestRun + 1);
  return `${ticks}typescript\n${code}\n${ticks}`;
}
