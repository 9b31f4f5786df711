import type { Config } from "../../workspace/config.js";
import { lineOfTag } from "../syntax/edits.js";
import type { Diagnostic } from "./kind.js";

const ignoreComment = /^\s*(?:\/\/|\{?\s*\/\*+|<!--)\s*callsight-ignore(?![\w-])(.*)/;

/** What is left of a file's diagnostics after its `callsight-ignore` comments, with the configured severities. */
export function settle(found: readonly Diagnostic[], text: string, config: Config | undefined): Diagnostic[] {
  const mayIgnore = found.length > 0 && text.includes("callsight-ignore");
  return found.flatMap((diagnostic) => {
    const severity = config?.severity?.[diagnostic.code] ?? diagnostic.severity;
    return severity === "off" || (mayIgnore && isIgnored(diagnostic, text)) ? [] : [{ ...diagnostic, severity }];
  });
}

/** No comment can stand between a tag's attributes, so one in markup covers all from its tag up to the next. */
function isIgnored({ place, code }: Diagnostic, text: string): boolean {
  const tag = /<!--\s*callsight-ignore/.test(text) ? lineOfTag(text, place.start) : undefined;
  return isIgnoredAt(place.start, code, text) || (tag !== undefined && isIgnoredAt(tag, code, text));
}

/** Several such comments may stand above one line. */
function isIgnoredAt(offset: number, code: string, text: string): boolean {
  for (let end = lineStart(text, offset) - 1; end > 0; end = lineStart(text, end) - 1) {
    const rest = ignoreComment.exec(text.slice(lineStart(text, end), end))?.[1];
    if (rest === undefined) return false;
    const codes: string[] = rest.split(/--|:|\*\//)[0]?.match(/[\w-]+/g) ?? [];
    if (codes.length === 0 || codes.includes(code)) return true;
  }
  return false;
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}
