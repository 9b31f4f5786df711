import { parseArgs } from "node:util";
import { nearest } from "../../shared/analysis.js";
import { Analysis } from "../analysis/analysis.js";
import type { Entry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { Locator } from "../features/locator.js";
import { routeToEntry } from "../features/running/run-routes.js";
import { runTargetOf } from "../features/running/run-target.js";
import type { Call, RunError, RunResult, RunTarget } from "../run/model.js";
import { readInput } from "../run/read-input.js";
import { run } from "../run/run.js";
import { isRecord } from "../workspace/packages.js";
import { isInside, normalizePath } from "../workspace/paths.js";
import { projectFolderAt } from "../workspace/project-folder.js";
import type { Workspace } from "../workspace/workspace.js";
import { exitCodes, UsageError } from "./command.js";
import { print } from "./output.js";
import { openProject } from "./project.js";
import { gatherArguments } from "./run-arguments.js";
import { placeLabel, printable, printableLines } from "./terminal-text.js";

interface Runnable {
  readonly entry: Entry;
  readonly target: RunTarget;
}

interface Request {
  readonly name: string;
  readonly args: readonly string[];
  /** Each is `name=value`. */
  readonly named: readonly string[];
  readonly timeoutSeconds: number | undefined;
  readonly json: boolean;
  readonly context: RunTarget["context"];
  readonly allow: readonly string[];
}

const options = {
  timeout: { type: "string" },
  json: { type: "boolean", default: false },
  context: { type: "string" },
  arg: { type: "string", multiple: true },
  allow: { type: "string", multiple: true },
} as const;

export async function main(commandLine: string[]): Promise<number> {
  const { name, args, named, timeoutSeconds, json, context, allow } = parse(commandLine);
  const folder: string = normalizePath(process.cwd());
  const ownFolder: string = projectFolderAt(folder);
  const workspace: Workspace = openProject(folder);
  try {
    const analysis: Analysis = new Analysis(workspace);
    const { entry, target } = analysis.read((snapshot) => findTarget(snapshot, name, ownFolder));
    const values: unknown[] | undefined = await analysis.read((snapshot) =>
      gatherArguments(snapshot, entry, args, named),
    );
    if (values === undefined) return exitCodes.cancelled;
    const call: Call = {
      target: { ...target, context: context ?? target.context },
      method: "call",
      name,
      args: values,
      allow,
    };
    const cancellation: AbortController = new AbortController();
    // The child has a process group of its own, which the terminal's signals do not reach.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => cancellation.abort());
    const result: RunResult = await run(workspace, call, {
      json,
      // The function's own output goes to standard error, so that a pipe gets the result alone.
      onOutput: (text) => void process.stderr.write(text),
      timeoutSeconds,
      signal: cancellation.signal,
      buildEdits: (file) => analysis.buildEdits(file),
    });
    show(result);
    if (result.ok && !result.backgroundErrors) return exitCodes.success;
    return cancellation.signal.aborted ? exitCodes.cancelled : exitCodes.failure;
  } finally {
    workspace.dispose();
  }
}

/** All that follows the name goes to the function, so that `-1` is a number and not a flag. */
function parse(commandLine: string[]): Request {
  const { tokens } = parseArgs({ args: commandLine, options, strict: false, tokens: true });
  const name = tokens.find((token) => token.kind === "positional");
  const { values } = parseArgs({ args: commandLine.slice(0, name?.index), options });
  if (name === undefined) throw new UsageError("run takes the name of a registered function.");
  const timeoutSeconds: number | undefined = values.timeout === undefined ? undefined : Number(values.timeout);
  if (timeoutSeconds !== undefined && !(timeoutSeconds > 0)) {
    throw new UsageError("--timeout takes a number of seconds above zero.");
  }
  const context: unknown = values.context === undefined ? undefined : readInput(values.context);
  if (context !== undefined && !isRecord(context)) {
    throw new UsageError(`--context takes an object, such as '{ "user": "ada" }'.`);
  }
  const { json, allow = [], arg: named = [] } = values;
  return { name: name.value, args: commandLine.slice(name.index + 1), named, timeoutSeconds, json, context, allow };
}

function findTarget(snapshot: Snapshot, name: string, ownFolder: string): Runnable {
  const entries: Entry[] = snapshot.names.allEntries().filter((entry) => entry.name.text === name);
  if (entries.length === 0) {
    const names: string[] = snapshot.names.allEntries().map((entry) => entry.name.text);
    const suggestion: string | undefined = nearest(name, names);
    throw new Error(
      `Nothing in this project registers "${name}".${suggestion ? ` Did you mean "${suggestion}"?` : ""}`,
    );
  }

  const byRegistry: Map<string, Runnable> = new Map();
  for (const entry of entries) {
    const target: RunTarget | undefined = routeToEntry(snapshot, entry) && runTargetOf(snapshot, entry);
    if (target !== undefined) byRegistry.set(JSON.stringify(target.registries), { entry, target });
  }
  // The package that the user is in comes before its siblings.
  const own: Runnable[] = [...byRegistry.values()].filter(({ entry }) => isInside(entry.site.place.file, ownFolder));
  const [only, ...others] = own.length > 0 ? own : byRegistry.values();
  if (only === undefined)
    throw new Error(
      `"${name}" cannot be run: it is no function, needs an instance, or exists only inside another program.`,
    );
  if (others.length === 0) return only;
  const locator: Locator = new Locator(snapshot.files);
  const places: string[] = [only, ...others].map(({ entry }) => `\n  ${placeLabel(locator, entry.site.namePlace)}`);
  throw new Error(`More than one registry has "${name}":${places.join("")}`);
}

function show(result: RunResult): void {
  if (result.output !== "" && !result.output.endsWith("\n")) process.stderr.write("\n");
  // A pipe gets a text result exactly, and a terminal gets no commands from it.
  if (result.ok) print(`${process.stdout.isTTY ? printableLines(result.value) : result.value}\n`);
  else process.stderr.write(`${describeError(result)}\n`);
  if (result.waitsFor !== undefined) {
    process.stderr.write(`To allow it once, put --allow ${printable(result.waitsFor)} before the name.\n`);
  }
  for (const error of result.backgroundErrors ?? []) {
    process.stderr.write(`The program raised an error in the background:\n${describeError(error)}\n`);
  }
  if (process.stderr.isTTY) process.stderr.write(`Took ${result.milliseconds} ms.\n`);
}

function describeError({ error, stack = "" }: RunError): string {
  return stack.includes(error.split("\n")[0] ?? "") ? stack : `${error}\n${stack}`.trimEnd();
}
