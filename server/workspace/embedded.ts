import { astroParts } from "./components/astro.js";
import { scriptsOnly } from "./components/blocks.js";
import { htmlParts } from "./components/html.js";
import type { Parts, Span, Unread } from "./components/parts.js";
import { svelteParts } from "./components/svelte.js";
import { virtualScript } from "./components/virtual-script.js";
import { vueParts } from "./components/vue.js";

/** A file of another language that holds code: a component, or a page of HTML. */
export const isEmbedding = (path: string): boolean => /\.(?:vue|svelte|astro|html?)$/.test(path);

export const isPage = (path: string): boolean => /\.html?$/.test(path);

/** The code of such a file. */
export interface Embedded {
  /** One script in which each piece of the code stands at its own offsets, so that places need no mapping. */
  readonly code: string;
  readonly extension: string;
  readonly scripts: readonly Span[];
  /** The expressions and event handlers of the markup. */
  readonly snippets: readonly Span[];
  /** What may hold calls, and is not in `code` or not surely. */
  readonly unread: readonly Unread[];
}

const readers: Readonly<Record<string, (text: string) => Parts>> = {
  vue: vueParts,
  svelte: svelteParts,
  astro: astroParts,
};

export function embeddedCode(path: string, text: string): Embedded {
  const write = (parts: Parts): Embedded => {
    const { code, snippets, unread } = virtualScript(text, parts, !isPage(path));
    const language = ["tsx", "ts"].find((each) => parts.scripts.some((script) => script.language === each)) ?? "jsx";
    const mayCall = ({ start, end, reason }: Unread): Unread[] => {
      const call = /(?<![\w$.])[\w$.]+\(|(?<![\w$.])[\w$]+\.[\w$.]+ +["']/.exec(text.slice(start, end));
      return call ? [{ start: start + call.index, end, reason }] : [];
    };
    return { code, extension: `.${language}`, scripts: parts.scripts, snippets, unread: unread.flatMap(mayCall) };
  };
  try {
    return write((readers[path.slice(path.lastIndexOf(".") + 1)] ?? htmlParts)(text));
  } catch {
    return write(scriptsOnly(text, "the markup cannot be parsed"));
  }
}

/** The compiler tells a language by its extension, so the code is parsed under a name with one added. */
export function withoutAddedExtension(name: string): string {
  return name.replace(/\.callsight-embedded\.\w+$/, "");
}

export function withAddedExtension(path: string, extension: string): string {
  return `${path}.callsight-embedded${extension}`;
}
