import { parseArgs } from "node:util";
import { nearest } from "../../shared/analysis.js";
import { Analysis } from "../analysis/analysis.js";
import type { Entry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { Locator } from "../features/locator.js";
import { routeToEntry } from "../features/running/run-routes.js";
import { runTargetOf } from "../features/running/run-target.js";
import type { Call, RunResult, RunTarget } from "../run/model.js";
import { run } from "../run/run.js";
import { normalizePath } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";
import { exitCodes, UsageError } from "./command.js";
import { openProject } from "./project.js";
import { gatherArguments } from "./run-arguments.js";
import { placeLabel } from "./terminal-text.js";

interface Runnable {
  readonly entry: Entry;
  readonly target: RunTarget;
}

const options = { timeout: { type: "string" } } as const;

export async function main(commandLine: string[]): Promise<number> {
  const { name, args, timeoutSeconds } = parse(commandLine);
  const workspace: Workspace = openProject(normalizePath(process.cwd()));
  try {
    const analysis: Analysis = new Analysis(workspace);
    const { entry, target } = analysis.read((snapshot) => findTarget(snapshot, name));
    const values: unknown[] | undefined = await analysis.read((snapshot) => gatherArguments(snapshot, entry, args));
    if (values === undefined) return exitCodes.cancelled;
    const call: Call = { target, method: "call", name, args: values };
    const cancellation: AbortController = new AbortController();
    // The child has a process group of its own, which the terminal's signals do not reach.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => cancellation.abort());
    const result: RunResult = await run(workspace, call, {
      timeoutSeconds,
      signal: cancellation.signal,
      buildEdits: (file) => analysis.buildEdits(file),
    });
    print(result);
    if (result.ok) return exitCodes.success;
    return cancellation.signal.aborted ? exitCodes.cancelled : exitCodes.failure;
  } finally {
    workspace.dispose();
  }
}

/** All that follows the name goes to the function, so that `-1` is a number and not a flag. */
function parse(commandLine: string[]): { name: string; args: string[]; timeoutSeconds: number | undefined } {
  const { tokens } = parseArgs({ args: commandLine, options, strict: false, tokens: true });
  const name = tokens.find((token) => token.kind === "positional");
  const { values } = parseArgs({ args: commandLine.slice(0, name?.index), options });
  if (name === undefined) throw new UsageError("run takes the name of a registered function.");
  const timeoutSeconds: number | undefined = values.timeout === undefined ? undefined : Number(values.timeout);
  if (timeoutSeconds !== undefined && !(timeoutSeconds > 0)) {
    throw new UsageError("--timeout takes a number of seconds above zero.");
  }
  return { name: name.value, args: commandLine.slice(name.index + 1), timeoutSeconds };
}

function findTarget(snapshot: Snapshot, name: string): Runnable {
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
  const [only, ...others] = byRegistry.values();
  if (only === undefined)
    throw new Error(
      `"${name}" cannot be run: it is no function, needs an instance, or exists only inside another program.`,
    );
  if (others.length === 0) return only;
  const locator: Locator = new Locator(snapshot.files);
  const places: string[] = [only, ...others].map(({ entry }) => `\n  ${placeLabel(locator, entry.site.namePlace)}`);
  throw new Error(`More than one registry has "${name}":${places.join("")}`);
}

/** The function's own output goes to standard error, so that a pipe gets the result alone. */
function print(result: RunResult): void {
  if (result.output !== "") process.stderr.write(`${result.output.replace(/\n$/, "")}\n`);
  if (result.ok) {
    process.stdout.write(`${result.value}\n`);
  } else {
    const { error, stack = "" } = result;
    process.stderr.write(`${stack.includes(error) ? stack : `${error}\n${stack}`.trimEnd()}\n`);
  }
  if (process.stderr.isTTY) process.stderr.write(`Took ${result.milliseconds} ms.\n`);
}
