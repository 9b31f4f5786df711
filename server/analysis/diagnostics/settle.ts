import type { Config } from "../../workspace/config.js";
import { lineOfTag } from "../syntax/edits.js";
import type { Diagnostic } from "./kind.js";

const ignoreComment = /^(\s*)(?:\/\/|\{?\s*\/\*+|<!--)\s*callsight-ignore(?![\w-])(.*)/;

/** A `callsight-ignore` on a line of its own. */
export interface IgnoreComment {
  readonly start: number;
  readonly end: number;
  /** Empty where it ignores every code. */
  readonly codes: readonly string[];
}

/** What is left of a file's diagnostics after its `callsight-ignore` comments, with the configured severities. */
export function settle(found: readonly Diagnostic[], text: string, config: Config | undefined): Diagnostic[] {
  const mayIgnore = found.length > 0 && text.includes("callsight-ignore");
  return found.flatMap((diagnostic) => {
    const severity = config?.severity?.[diagnostic.code] ?? diagnostic.severity;
    const isIgnored = mayIgnore && commentsHiding(diagnostic, text).length > 0;
    return severity === "off" || isIgnored ? [] : [{ ...diagnostic, severity }];
  });
}

/** The comments that hide none of a file's diagnostics, whatever severity those are configured to have. */
export function unusedComments(found: readonly Diagnostic[], text: string): IgnoreComment[] {
  if (!text.includes("callsight-ignore")) return [];
  const used = new Set(found.flatMap((diagnostic) => commentsHiding(diagnostic, text)).map(({ start }) => start));
  return [...text.matchAll(/[^\n]+/g)]
    .flatMap(({ index, 0: line }) => commentOn(line, index) ?? [])
    .filter(({ start }) => !used.has(start));
}

/** No comment can stand between a tag's attributes, so one in markup covers all from its tag up to the next. */
function commentsHiding({ place, code }: Diagnostic, text: string): IgnoreComment[] {
  const tag = /<!--\s*callsight-ignore/.test(text) ? lineOfTag(text, place.start) : undefined;
  return [...commentsAbove(place.start, text), ...(tag === undefined ? [] : commentsAbove(tag, text))].filter(
    ({ codes }) => codes.length === 0 || codes.includes(code),
  );
}

/** Several such comments may stand above one line. */
function commentsAbove(offset: number, text: string): IgnoreComment[] {
  const comments: IgnoreComment[] = [];
  for (let end = lineStart(text, offset) - 1; end > 0; end = lineStart(text, end) - 1) {
    const start = lineStart(text, end);
    const comment = commentOn(text.slice(start, end), start);
    if (!comment) break;
    comments.push(comment);
  }
  return comments;
}

function commentOn(line: string, offset: number): IgnoreComment | undefined {
  const [whole, margin = "", rest = ""] = ignoreComment.exec(line) ?? [];
  const codes: string[] = rest.split(/--|:|\*\//)[0]?.match(/[\w-]+/g) ?? [];
  return whole === undefined ? undefined : { start: offset + margin.length, end: offset + whole.length, codes };
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}
