// A webview's script often stands in a template string of the extension. Analysis reads such a file with that script
// turned into a function in its place: `<script>code</script>` becomes `${()=>{ code}}`, padded with spaces.
//
// What must hold: every character keeps its offset, and a script that is not valid JavaScript stays text, so that it
// cannot break the file around it.

import { compileFunction } from "node:vm";
import { type Literal, literalsIn } from "./literals.js";
import { overlaps, type Span } from "./parts.js";
import { unknown } from "./virtual-script.js";

const webviewCode = /\bacquireVsCodeApi\(|\bvscode\.postMessage\(|\baddEventListener\(\s*\\?["']message\\?["']/;
const scriptElement = /(<script\b[^>]*>)[\s\S]*?<\/script>/g;
/** White space that takes up the room which an escape gives up. */
const padding = "\v";

interface Patch {
  readonly start: number;
  readonly text: string;
}

export function withInlineScripts(text: string): string {
  if (!text.includes("`") || !webviewCode.test(text)) return text;
  const templates = literalsIn(text).filter(({ start }) => text[start] === "`");
  const patches: Patch[] = [];
  // The outer of two templates comes first, and a script in it has no room for one in its substitutions.
  for (const template of templates.sort((a, b) => a.start - b.start)) {
    const isTaken = patches.some(({ start, text }) => overlaps({ start, end: start + text.length }, template));
    if (!isTaken) patches.push(...scriptsIn(text, template));
  }
  return patched(text, patches);
}

function scriptsIn(text: string, template: Literal): Patch[] {
  const { start, end, holes } = template;
  const blank = (hole: Span): Patch => ({ start: hole.start - start, text: " ".repeat(hole.end - hole.start) });
  const markup = patched(text.slice(start, end), holes.map(blank));
  if (!webviewCode.test(markup)) return [];
  const elements = [...markup.matchAll(scriptElement)].flatMap(({ 0: element, 1: tag = "", index }) => {
    const at = start + index;
    const inside = { start: at + tag.length, end: at + element.length - "</script>".length };
    const code = codeOf(text, inside, holes);
    return code?.trim() ? { start: at, text: `${"${()=>{".padEnd(tag.length)}${code}\n}}`.padEnd(element.length) } : [];
  });
  // A template that is a piece of script and no markup, as in `const script = \`…\`;`, becomes a function as a whole.
  const isWholeValue = /(?:=>?|\breturn)\s*$/.test(text.slice(Math.max(0, start - 20), start)) && text[end] === ";";
  const code = isWholeValue && /^`\s{3}/.test(markup) && codeOf(text, { start: start + 4, end: end - 1 }, holes);
  return code && /\n\s*$/.test(code) ? [{ start, text: `_=>{${code}}` }] : elements;
}

/** The script that a stretch of a template gives, at the same length. Nothing where it cannot be read. */
function codeOf(text: string, span: Span, allHoles: readonly Span[]): string | undefined {
  const source = text.slice(span.start, span.end);
  const holes = allHoles
    .filter((hole) => overlaps(hole, span))
    .map(({ start, end }) => ({ start: start - span.start, end: end - span.start }));
  const textOf = ({ start, end }: Span): string => source.slice(start, end);
  // What is put in from outside is not known, and so must not be what sends or tells messages apart.
  if (holes.some((hole) => /postMessage|addEventListener|\bcase\b/.test(textOf(hole)))) return undefined;
  const unknowns = holes.map(({ start, end }) => ({ start, text: unknown.repeat(end - start) }));
  const code = patched(source, unknowns).replace(/(?:\\[\s\S])+/g, (escapes) =>
    escapes.replace(/\\([\s\S])/g, (_, each) => (/[nrt]/.test(each) ? " " : each)).padStart(escapes.length, padding),
  );
  if (!isValid(code)) return undefined;
  const mended = literalsIn(code).flatMap(({ start, end }): Patch[] => {
    const inner = holes.filter((hole) => overlaps(hole, { start, end }));
    // `'${kind}:saved'` means the same between backticks. Where that cannot be written, its text is not known.
    const isPlain = !/[`\\\v]|\$\{/.test(code.slice(start + 1, end - 1));
    if (inner.length > 0 && !isPlain) return [{ start, text: unknown.padEnd(end - start) }];
    if (inner.length > 0) return [{ start, text: `\`${source.slice(start + 1, end - 1)}\`` }];
    // The padding of an escaped closing quote belongs outside the string.
    return code[end - 2] === padding ? [{ start: end - 2, text: `${code[end - 1]} ` }] : [];
  });
  return patched(code, mended);
}

/** The code is only compiled, and never run. */
function isValid(code: string): boolean {
  try {
    compileFunction(code);
    return true;
  } catch {
    return false;
  }
}

/** A patch that lies inside an earlier one is dropped. */
function patched(text: string, patches: readonly Patch[]): string {
  let result = "";
  for (const patch of patches.toSorted((a, b) => a.start - b.start))
    if (patch.start >= result.length) result += text.slice(result.length, patch.start) + patch.text;
  return result + text.slice(result.length);
}
