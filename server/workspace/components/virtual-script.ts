import {
  namesInPattern,
  overlaps,
  type Parts,
  type Scope,
  type Script,
  type Snippet,
  type Span,
  type TemplatePart,
  type Unread,
} from "./parts.js";

/** A name of one character that nothing declares, so that neither its value nor its type is known. */
export const unknown = "\u01c3";

/** Text that stands at an offset of the virtual script. */
interface Segment extends Span {
  readonly text: string;
  /** The code of the template that it holds. */
  readonly snippets: readonly Snippet[];
}

export interface VirtualScript {
  readonly code: string;
  readonly snippets: readonly Snippet[];
  readonly unread: readonly Unread[];
}

const segmentAt = (start: number, text: string, snippets: readonly Snippet[] = []): Segment => ({
  start,
  end: start + text.length,
  text,
  snippets,
});

const inOrder = <Each extends Span>(spans: readonly Each[]): Each[] => spans.toSorted((a, b) => a.start - b.start);

/**
 * Writes one script in which each piece of a file's code stands at its own offsets. The markup between the pieces gives
 * way to spaces, and to the punctuation that makes statements of them. Invariant: whatever is written in a gap starts
 * with a separator or a closing bracket, so no piece needs a terminator.
 */
export function virtualScript(text: string, parts: Parts, isModule: boolean): VirtualScript {
  const writer = new Writer(text);
  const scripts = inOrder(parts.scripts);
  const segments: Segment[] = [];
  let from = 0;
  for (const script of [...scripts, undefined]) {
    const room = { start: from, end: script ? Math.max(from, script.start - 3) : text.length + 2 };
    const run = parts.template.filter((part) => overlaps(part, room) && part.start >= room.start);
    segments.push(...writer.template(run, room, parts.hidesScripts ? `;with(${unknown}){` : ";()=>{"));
    if (!script) break;
    const source = text.slice(script.start, script.end);
    const isApart = script.isPrivate && scripts.some((other) => other !== script && clash(text, script, other));
    const segment = segmentAt(script.start - 3, isApart ? `;{\n${source}\n}` : `; \n${source}\n`);
    segments.push(segment);
    from = segment.end;
  }
  const assigned = (parts.assigned ?? []).filter((name) => /^[\w$]+(?:\.[\w$]+)*$/.test(name));
  const ending = [
    ...[...new Set(parts.implied)].map((name) => `var ${name}=${unknown}`),
    ...[...new Set(assigned)].map((name) => `()=>{${name}=${unknown}}`),
    ...(isModule ? ["export{}"] : []),
  ];
  const code = writer.join(segments, 0, Math.max(text.length, segments.at(-1)?.end ?? 0));
  return {
    code: code + ending.map((statement) => `\n;${statement}`).join(""),
    snippets: segments.flatMap(({ snippets }) => snippets),
    unread: [...parts.unread, ...writer.unread],
  };
}

/** Whether two scripts may declare one name. Only then is one put in a block, where its imports have no types. */
function clash(text: string, ...scripts: [Script, Script]): boolean {
  const declaration = /\b(?:const|let|var|function|class|import)\s+(\{[^}]*\}|\[[^\]]*\]|[\w$]+)/g;
  const [first = [], second = []] = scripts.map(({ start, end }) =>
    [...text.slice(start, end).matchAll(declaration)].flatMap(([, pattern = ""]) => namesInPattern(pattern)),
  );
  return first.some((name) => second.includes(name));
}

class Writer {
  readonly unread: Unread[] = [];
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** A template runs later than the scripts, and many times, so it becomes a function where there is room. */
  template(parts: readonly TemplatePart[], room: Span, opening: string): Segment[] {
    const first = inOrder(parts)[0];
    if (!first) return [];
    const start = room.start + opening.length;
    if (first.start - (first.kind === "scope" ? 0 : 1) < start) return this.#lay(parts, room, ";");
    const inner = this.#lay(parts, { start, end: room.end - 1 }, ";");
    return [segmentAt(room.start, opening), ...inner, segmentAt(room.end - 1, "}")];
  }

  join(segments: readonly Segment[], start: number, end: number): string {
    let code = "";
    for (const segment of [...segments, segmentAt(end, "")]) {
      const from = start + code.length;
      const gap = this.#text.slice(from, segment.start).replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
      code += gap.padEnd(segment.start - from) + segment.text;
    }
    return code;
  }

  #lay(parts: readonly TemplatePart[], room: Span, separator: string, isTight = false): Segment[] {
    const segments: Segment[] = [];
    const sorted = inOrder(parts);
    for (const [index, part] of sorted.entries()) {
      const next = sorted[index + 1];
      const start = segments.at(-1)?.end ?? room.start;
      const end = Math.min(
        room.end,
        next ? Math.max(part.end, next.start - (next.kind === "scope" ? 0 : 1)) : room.end,
      );
      const segment =
        part.kind === "scope"
          ? this.#scope(part, { start, end })
          : this.#snippet(part, { start, end }, separator, isTight);
      if (segment) segments.push(segment);
      else this.#leaveOut(part);
    }
    return segments;
  }

  #snippet(snippet: Snippet, room: Span, separator: string, isTight: boolean): Segment | undefined {
    const { start, end } = snippet;
    const [before, after] = [start - room.start, room.end - end];
    const inner = (snippet.markup ?? []).map((markup) => {
      const items = this.#lay(markup.parts, { start: markup.start + 1, end: markup.end - 1 }, ",");
      return this.#enclosed(markup, "[", items, "]");
    });
    let source = "";
    for (const each of inner) source += this.#text.slice(start + source.length, each.start) + each.text;
    source += this.#text.slice(start + source.length, end);
    if (!withoutComments(source).trim()) return segmentAt(room.start, "");
    const isEscaped = /&(?:quot|apos|amp|lt|gt|#\w+);/.test(source.replace(stringsAndComments, ""));
    if (before < 1 || after < 0 || isEscaped || mayRunOn(source)) return undefined;
    const isBare = before < 2 || after < 1 || (isTight && !source.startsWith("{"));
    const [opening = "", closing = ""] = isBare ? "" : snippet.kind === "statements" ? "{}" : "()";
    // A line break ends a comment, and a string that is still being typed.
    const ending =
      after > closing.length && (source.includes("//") || /["']/.test(source.replace(stringsAndComments, "")))
        ? `\n${closing}`
        : closing;
    const snippets = [snippet, ...inner.flatMap((each) => each.snippets)];
    return segmentAt(start - 1 - opening.length, separator + opening + source + ending, snippets);
  }

  /** A block, with a declaration of the scope's names in the first gap that holds it. */
  #scope(scope: Scope, room: Span): Segment | undefined {
    const span = { start: Math.max(scope.start, room.start), end: Math.min(scope.end, room.end) };
    const inside = { start: span.start + 2, end: span.end - 1 };
    if (inside.end < inside.start) return undefined;
    const textOf = ({ start, end }: Span): string => this.#text.slice(start, end);
    const names = scope.names.filter((name) => scope.parts.some((part) => textOf(part).includes(name)));
    const declaration = names.length === 1 ? `;let ${names}=${unknown}` : `;let[${names}]=${unknown}`;
    // Where room is short, the pieces that call nothing give up their place, and the others their parentheses.
    const calling = scope.parts.filter((part) => textOf(part).includes("("));
    const known = this.unread.length;
    for (const parts of [scope.parts, calling]) {
      const segments = this.#lay(parts, inside, ";", parts === calling);
      const starts = [inside.start, ...segments.map(({ end }) => end)];
      const gap = starts.find((start, at) => (segments[at]?.start ?? inside.end) - start >= declaration.length);
      if (gap !== undefined)
        return this.#enclosed(span, ";{", inOrder([...segments, segmentAt(gap, declaration)]), "}");
      this.unread.length = known;
    }
    const needsNames = (part: Span): boolean => namesInPattern(textOf(part)).some((name) => names.includes(name));
    for (const part of calling.filter(needsNames)) this.#leaveOut(part);
    return this.#enclosed(
      span,
      ";{",
      this.#lay(
        calling.filter((part) => !needsNames(part)),
        inside,
        ";",
      ),
      "}",
    );
  }

  #leaveOut({ start, end }: Span): void {
    this.unread.push({ start, end, reason: "this code in the template cannot be read" });
  }

  #enclosed({ start, end }: Span, opening: string, segments: readonly Segment[], closing: string): Segment {
    const inside = this.join(segments, start + opening.length, end - closing.length);
    const snippets = segments.flatMap((segment) => segment.snippets);
    return segmentAt(start, opening + inside + closing, snippets);
  }
}

const stringsAndComments = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[\s\S]*?\*\//g;

const withoutComments = (source: string): string =>
  source.replace(stringsAndComments, (found) => (found.startsWith("/") ? "" : found));

/** Whether half-typed code would swallow what follows it, which may be a script. */
function mayRunOn(source: string): boolean {
  const bare = source.replace(stringsAndComments, "");
  return /`|\/\*/.test(bare) || bare.split("{").length !== bare.split("}").length;
}
