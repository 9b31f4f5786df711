import { parseArgs } from "node:util";
import { nearest, unknownMessage } from "../../shared/analysis.js";
import { changedLines } from "../analysis/diagnostics/example.js";
import { type DiagnosticKind, withoutManualLinks } from "../analysis/diagnostics/kind.js";
import { diagnosticKinds, kindOfCode } from "../analysis/diagnostics/list.js";
import { exitCodes, UsageError } from "./command.js";
import { print } from "./output.js";

export function main(args: string[]): number {
  const [code, ...surplus] = parseArgs({ args, allowPositionals: true }).positionals;
  if (surplus.length > 0) throw new UsageError("explain takes one code.");
  print(`${code === undefined ? listOfCodes() : explanationOf(requireKind(code))}\n`);
  return exitCodes.success;
}

function requireKind(code: string): DiagnosticKind {
  const kind: DiagnosticKind | undefined = kindOfCode(code);
  if (kind) return kind;
  const codes: string[] = diagnosticKinds.map((each) => each.code);
  const suggestion: string | undefined = nearest(code, codes) ?? codes.find((each) => each.includes(code));
  throw new Error(`${unknownMessage("code", code, suggestion)}\n"callsight explain" lists the codes.`);
}

function listOfCodes(): string {
  const width: number = Math.max(...diagnosticKinds.map(({ code }) => code.length));
  return diagnosticKinds.map(({ code, summary }) => `${code.padEnd(width)}  ${summary}`).join("\n");
}

function explanationOf({ code, severity, isOffByDefault, summary, explanation, example }: DiagnosticKind): string {
  return [
    `${code} (${isOffByDefault ? "off" : severity} by default): ${summary}`,
    withoutManualLinks(explanation),
    ...Object.entries(example.files).flatMap(([name, text], index) => [
      `${index === 0 ? "For example, in" : "And in"} ${name}:`,
      indented(text),
    ]),
    "The fix:",
    indented(changedLines(example)),
  ].join("\n\n");
}

function indented(text: string): string {
  return text.trimEnd().replace(/^(?=.)/gm, "    ");
}
