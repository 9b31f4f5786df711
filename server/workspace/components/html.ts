import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { type Block, scriptsAmong } from "./blocks.js";
import { parserOf } from "./parsers.js";
import type { Parts, Snippet } from "./parts.js";

export function htmlParts(text: string): Parts {
  const blocks: Block[] = [];
  const handlers: Snippet[] = [];
  const pending: Html.Node[] = [parserOf("html").parse(text, { sourceCodeLocationInfo: true })];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ("content" in node) pending.push(node.content);
    if ("childNodes" in node) for (const child of node.childNodes) pending.push(child);
    if (!("tagName" in node) || !node.sourceCodeLocation?.startTag) continue;
    const { startTag, endTag, attrs = {} } = node.sourceCodeLocation;
    // A browser does not run what stands inside a script that has a `src`.
    if (node.tagName === "script" && !attrs.src) {
      const attributes = text.slice(startTag.startOffset + "<script".length, startTag.endOffset - 1);
      blocks.push({ tag: "script", attributes, start: startTag.endOffset, end: endTag?.startOffset ?? text.length });
    }
    for (const [name, { startOffset, endOffset }] of Object.entries(attrs)) {
      const opening = /^on[a-z]+$|^href$/.test(name) && handlerStart.exec(text.slice(startOffset, endOffset));
      if (!opening || (name === "href" && !opening[2])) continue;
      handlers.push({
        kind: "statements",
        start: startOffset + opening[0].length,
        end: endOffset - (opening[1] ? 1 : 0),
      });
    }
  }
  return { ...scriptsAmong(blocks), template: handlers };
}

const handlerStart = /^\w+\s*=\s*(["']?)(javascript:)?/i;
