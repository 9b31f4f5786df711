import { didYouMean, nearest } from "../../shared/analysis.js";
import type { ParameterDescription, SignatureDescription } from "../analysis/signatures/describe.js";
import { UsageError } from "./command.js";

/**
 * Puts each `name=value` of `--arg` at its parameter's position, after the arguments that go by position. An optional
 * parameter that is skipped gets `undefined`.
 */
export function placeArguments(
  signatures: readonly SignatureDescription[],
  positional: readonly string[],
  named: readonly string[],
): (string | undefined)[] {
  const texts: (string | undefined)[] = [...positional];
  const [signature, overload] = signatures;
  if (!signature || overload) throw new UsageError("--arg needs a function with one known signature.");
  const { parameters } = signature;
  for (const pair of named) {
    const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new UsageError("--arg takes a parameter's name and a value, as in --arg limit=3.");
    const position: number = positionOf(name, parameters);
    if (parameters[position]?.rest) texts[Math.max(position, texts.length)] = text;
    else if (texts[position] === undefined) texts[position] = text;
    else throw new UsageError(`The argument ${JSON.stringify(name)} is given twice.`);
  }
  const skipped = parameters.slice(0, texts.length).find(({ optional }, at) => !optional && texts[at] === undefined);
  if (skipped) throw new UsageError(`The argument ${JSON.stringify(skipped.name)} is missing.`);
  return [...texts];
}

/** `max-rows` stands for `maxRows`. */
function positionOf(written: string, parameters: readonly ParameterDescription[]): number {
  const names: string[] = parameters.map(({ name }) => name);
  const name: string = written.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  if (names.includes(name)) return names.indexOf(name);
  throw new UsageError(
    `The function has no parameter ${JSON.stringify(written)}${didYouMean(nearest(name, names)) || "."}`,
  );
}
