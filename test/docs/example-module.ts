export interface Example {
  /** The line of the opening fence, counted from 1. */
  readonly line: number;
  readonly code: string;
}

/** The blocks of a page that are fenced as `ts` and nothing more. */
export function examplesOf(markdown: string): Example[] {
  const text = markdown.replaceAll("\r\n", "\n");
  return [...text.matchAll(/^ *(`{3,})(.*)\n([\s\S]*?)^ *\1 *$/gm)]
    .filter(([, , language]) => language?.trim() === "ts")
    .map(({ index, 3: code = "" }) => ({ line: text.slice(0, index).split("\n").length, code }));
}

const CLAIM = /^(.*?);\s*\/\/ (?:=> (.+)|throws ([a-z-]+)(?:[:;,] .*)?)$/;

const PRELUDE = `import { expect as $expect } from "vitest";
export const $unreached = new Set($LINES);
const $reach = (line) => ($unreached.delete(line), "the claim on line " + line);
const $attempt = (action) => { try { action(); } catch (error) { return error; } };
`;

/** An example as a module that asserts its claims, and exports the lines of those that never ran as `$unreached`. */
export function moduleOf({ line: fence, code }: Example): string {
  const claims: number[] = [];
  const lines = code.split("\n").map((text, index) => {
    const line = fence + 1 + index;
    const [, expression, value, errorCode] = CLAIM.exec(text.trimEnd()) ?? [];
    if (expression === undefined) {
      if (/\/\/ ?(?:=>|throws\b)/.test(text)) throw new Error(`line ${line} is no claim that can be checked: ${text}`);
      return text;
    }
    claims.push(line);
    if (value !== undefined) return `$expect((${expression}), $reach(${line})).toEqual((${value}\n));`;
    const error = /\bawait\b/.test(expression)
      ? `await (async () => { ${expression}; })().catch((error) => error)`
      : `$attempt(() => { ${expression}; })`;
    return `$expect(${error}, $reach(${line})).toMatchObject({ code: "${errorCode}" });`;
  });
  return PRELUDE.replace("$LINES", JSON.stringify(claims)) + lines.join("\n");
}
