import type { Config } from "../../workspace/config.js";
import type { Diagnostic } from "./kind.js";

const ignoreComment = /^\s*(?:\/\/|\{?\s*\/\*+)\s*callsight-ignore(?![\w-])(.*)/;

/** What is left of a file's diagnostics after its `callsight-ignore` comments, with the configured severities. */
export function settle(found: readonly Diagnostic[], text: string, config: Config | undefined): Diagnostic[] {
  const mayIgnore = found.length > 0 && text.includes("callsight-ignore");
  return found.flatMap((diagnostic) => {
    const severity = config?.severity?.[diagnostic.code] ?? diagnostic.severity;
    return severity === "off" || (mayIgnore && isIgnored(diagnostic, text)) ? [] : [{ ...diagnostic, severity }];
  });
}

/** Several such comments may stand above one line. */
function isIgnored({ place, code }: Diagnostic, text: string): boolean {
  for (let end = lineStart(text, place.start) - 1; end > 0; end = lineStart(text, end) - 1) {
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
