#!/usr/bin/env node
import { type Command, exitCodes, isUsageError, UsageError } from "./command.js";
import { note, outputFailed, print } from "./output.js";
import { version } from "./version.js";

type CommandLoader = () => Promise<{ readonly main: Command }>;

/** Each is loaded on demand, so that none pays for the others' dependencies. */
const commands: ReadonlyMap<string, CommandLoader> = new Map<string, CommandLoader>([
  ["check", () => import("./check.js")],
  ["list", () => import("./list.js")],
  ["explain", () => import("./explain.js")],
  ["types", () => import("./types.js")],
  ["tsc", () => import("./tsc.js")],
  ["run", () => import("./run.js")],
  ["lsp", () => import("./lsp.js")],
]);

const help: string = `Usage: callsight <command>

Commands:
  check [path]          Check the calls by name in a folder or a file (default: the current folder).
    --format <format>   pretty (default), json, github or sarif
    --unchecked         Also list the calls that could not be checked, grouped by reason.
    --max-warnings <n>  Fail where there are more warnings than this.
    --baseline <file>   Leave out the findings that this file lists.
    --update-baseline   Write the present findings to that file.
  list [path]           Print the registered names, with their signatures and places.
    --format <format>   pretty (default) or json
  explain [code]        Explain a diagnostic, with an example and its fix. Without a code, list the codes.
  types [path]          Write callsight-env.d.ts beside each file that creates a registry, so that results have types.
    --check             Write nothing, and fail where a file is missing or out of date.
  tsc [args…]           Run the project's tsc, and apply the build step to the JavaScript that it writes.
  run <name> [args…]    Call a registered function of the project in the current folder.
                        In a terminal it asks for missing arguments, and Ctrl+C cancels.
    --arg <name=value>  An argument by its parameter's name. It may be repeated, and goes before the name.
    --timeout <seconds> The time limit. It goes before the name.
    --json              Print the result as JSON. It goes before the name.
    --context <json>    The context of the call, in place of run.context. It goes before the name.
    --allow <name>      Let the program call this name by itself. It may be repeated, and goes before the name.
  lsp --stdio           Start the language server.

Options:
  -h, --help            Show this help.
  -v, --version         Show the version.

Exit codes: 0 all is well; 1 check found errors or too many warnings, types are out of date, or the run failed;
2 the command could not do its work; 130 the run was cancelled.
`;

async function main([name, ...args]: string[]): Promise<number> {
  const asksForHelp = (argument: string | undefined): boolean => argument === "--help" || argument === "-h";
  // What follows the name in `run` belongs to the function.
  if (name === "help" || [name, ...(name === "run" ? args.slice(0, 1) : args)].some(asksForHelp)) {
    print(help);
    return exitCodes.success;
  }
  if (name === "--version" || name === "-v") {
    print(`${version()}\n`);
    return exitCodes.success;
  }
  if (name === undefined) {
    process.stderr.write(help);
    return exitCodes.unable;
  }
  const load: CommandLoader | undefined = commands.get(name);
  if (load === undefined) {
    const { nearest } = await import("../../shared/analysis.js");
    const suggestion: string | undefined = nearest(name, commands.keys());
    throw new UsageError(`Unknown command "${name}".${suggestion ? ` Did you mean "${suggestion}"?` : ""}`);
  }
  return (await load()).main(args);
}

process.stdout.on("error", outputFailed);
// Where standard error fails too, only the exit code can tell.
process.stderr.on("error", () => {});

const exitCode: number = await main(process.argv.slice(2)).catch((error: unknown) => {
  note(error instanceof Error ? error.message : String(error));
  if (isUsageError(error)) process.stderr.write('See "callsight --help".\n');
  return exitCodes.unable;
});
// `process.exit` would drop output that a pipe has not taken yet.
process.exitCode ??= exitCode;
