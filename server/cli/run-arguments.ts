import { createInterface, type Interface } from "node:readline";
import { shapeOf } from "../../shared/analysis.js";
import type { Entry } from "../analysis/index/records.js";
import type { ParameterDescription } from "../analysis/signatures/describe.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import { problemsOfRun } from "../features/running/run-routes.js";
import { readInput } from "../run/read-input.js";
import { placeArguments } from "./named-arguments.js";
import { printable } from "./terminal-text.js";

/** The values of the given arguments and, in a terminal, of the missing ones. Nothing where the user cancels. */
export async function gatherArguments(
  snapshot: Snapshot,
  entry: Entry,
  positional: readonly string[],
  named: readonly string[],
): Promise<unknown[] | undefined> {
  const given =
    named.length > 0 ? placeArguments(descriptionOf(snapshot, entry).signatures, positional, named) : positional;
  const values: unknown[] = [];
  const read = (text: string): Reading =>
    readingOf(text, (value) => refusalOfNextArgument(snapshot, entry, values, value));
  const isInteractive: boolean = process.stdin.isTTY && process.stderr.isTTY;
  let isDoomed: boolean = false;
  for (const text of given) {
    const { value, refusal }: Partial<Reading> = text === undefined ? {} : read(text);
    values.push(value);
    isDoomed ||= refusal !== undefined;
  }
  const missing = isInteractive && !isDoomed ? requiredParameters(snapshot, entry).slice(given.length) : [];
  if (missing.length === 0) return values;

  const terminal: Interface = createInterface({ input: process.stdin, output: process.stderr });
  // Unlike `question`, this keeps lines that are pasted ahead, and ends on Ctrl+C and Ctrl+D.
  const lines: AsyncIterator<string> = terminal[Symbol.asyncIterator]();
  let isOpen: boolean = true;
  terminal.once("close", () => {
    isOpen = false;
  });
  try {
    for (const { label } of missing) {
      terminal.setPrompt(`${printable(label)} > `);
      for (;;) {
        if (isOpen) terminal.prompt();
        const line: IteratorResult<string> = await lines.next();
        if (line.done) {
          process.stderr.write("\n");
          return undefined;
        }
        const { value, refusal } = read(line.value);
        if (refusal === undefined) {
          values.push(value);
          break;
        }
        process.stderr.write(`${printable(refusal)}\n`);
      }
    }
    return values;
  } finally {
    terminal.close();
  }
}

/** Why an entry would refuse a value after the earlier ones, whatever follows it. */
function refusalOfNextArgument(
  snapshot: Snapshot,
  entry: Entry,
  earlier: readonly unknown[],
  value: unknown,
): string | undefined {
  const known = [...earlier, value].map((each) => shapeOf(each));
  return problemsOfRun(snapshot, entry.site, entry, { known, open: true }).find(
    ({ code, argument }) => code === "argument-type" && argument === earlier.length,
  )?.message;
}

interface Reading {
  readonly value: unknown;
  readonly refusal: string | undefined;
}

/** Text stays text where the parameter takes it. Otherwise a literal may do, as for a plain function of numbers. */
function readingOf(text: string, refusalOf: (value: unknown) => string | undefined): Reading {
  const asText: Reading = { value: text, refusal: refusalOf(text) };
  if (asText.refusal === undefined) return asText;
  const value: unknown = readInput(text);
  return refusalOf(value) === undefined ? { value, refusal: undefined } : asText;
}

/** Up to the last required one, of the overload that needs fewest. */
function requiredParameters(snapshot: Snapshot, entry: Entry): readonly ParameterDescription[] {
  const overloads = descriptionOf(snapshot, entry).signatures.map(({ parameters }) =>
    parameters.slice(0, parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1),
  );
  return overloads.sort((a, b) => a.length - b.length)[0] ?? [];
}
