import { after } from "../call/promises.js";
import type { Signature } from "../call/signature.js";
import { CallsightError, invalidDefinition } from "../errors/error.js";
import { unknownName } from "../registry/entries.js";
import type { CallResult, Registry } from "../registry/interface.js";
import { findFlag, flagsOf } from "./flags.js";
import { commandHelp, overview, usageLine } from "./help.js";
import { readArguments, tokensOf } from "./read.js";

function signatureIn(registry: Registry, name: string): Signature {
  return registry.list().find((each) => each.name === name) ?? unknownName(name, registry.names());
}

/**
 * The help for one function, from its signature and docs, or without a name the list of all functions.
 *
 * @throws {CallsightError} `unknown-name`.
 */
export function helpText(registry: Registry, name?: string): string {
  return name === undefined ? overview(registry.list()) : commandHelp(signatureIn(registry, name));
}

/** Where the program stood is of no use to one who mistyped a command, so the stack tells how to type it. */
function usageError(error: unknown, advice: string): unknown {
  if (error instanceof CallsightError) error.stack = `${error.message}\n${advice}`;
  return error;
}

function withAdvice<Result>(advice: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw usageError(error, advice);
  }
}

/**
 * Calls the function that the first word names, with the other words as its arguments, by position or by name. It gives
 * the function's result, or the help where `--help` asks for it or there is no word.
 *
 * @throws {CallsightError} for a bad command line. Its `stack` is the message and the usage, without frames.
 * @example
 * console.log(await callArgv(registry, process.argv.slice(2)));
 */
export function callArgv<T = unknown>(registry: Registry, argv: readonly string[]): T | string {
  if (!Array.isArray(argv) || argv.some((word) => typeof word !== "string")) {
    throw invalidDefinition("an array of strings", argv);
  }
  const [name, ...words] = argv;
  if (name === undefined || name === "--help" || name === "-h") {
    return withAdvice("Use --help to list the commands.", () => helpText(registry, words[0]));
  }
  const signature = withAdvice("Use --help to list the commands.", () => signatureIn(registry, name));
  const flags = flagsOf(signature.parameters);
  const tokens = tokensOf(words);
  const asksForHelp = tokens.some(
    (token) => token.kind === "flag" && /^(?:--help|-h)$/.test(token.text) && !findFlag(flags, token.text),
  );
  if (asksForHelp) return commandHelp(signature);
  const usage = usageLine(signature);
  const named = withAdvice(usage, () => readArguments(name, flags, tokens));
  return after(registry.tryCallJson(name, named), (settled) => {
    const result = settled as CallResult;
    if (result.ok) return result.value;
    throw result.badCall ? usageError(result.error, usage) : result.error;
  }) as T;
}
