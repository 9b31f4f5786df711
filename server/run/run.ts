import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { serialize } from "node:v8";
import { isInside } from "../workspace/paths.js";
import { bundle } from "./bundle.js";
import { childProgram } from "./child/program.js";
import { childFiles } from "./child/protocol.js";
import {
  type Call,
  type CallOutcome,
  cancelledMessage,
  type RunOptions,
  type RunResult,
  type RunSources,
  type RunTarget,
  setupAdvice,
} from "./model.js";
import { supervise } from "./supervise.js";

/** A held call whose result the program has asked for. */
interface NeededCall {
  readonly name: string;
  readonly text: string;
}

interface Attempt {
  readonly outcome: CallOutcome;
  readonly output?: string;
  readonly milliseconds?: number;
  readonly neededCall?: NeededCall | undefined;
}

interface Progress extends Pick<CallOutcome, "backgroundErrors" | "heldCalls">, Pick<Attempt, "neededCall"> {
  readonly isWaiting?: boolean;
}

/** Makes a call for real, in a process of its own. Whatever goes wrong comes back as a result. */
export async function run(sources: RunSources, call: Call, options: RunOptions = {}): Promise<RunResult> {
  const startedAt: number = performance.now();
  let folder: string | undefined;
  let attempt: Attempt;
  const cleanUp = (): void => {
    try {
      if (folder !== undefined) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // A temporary folder that cannot be removed is no reason to withhold the result.
    }
  };
  process.on("exit", cleanUp);
  try {
    // Node follows the bundle's source map from the bundle's real path.
    folder = realpathSync(mkdtempSync(join(tmpdir(), "callsight-run-")));
    attempt = await runIn(folder, sources, call, options);
  } catch (error) {
    attempt = { outcome: { ok: false, error: error instanceof Error ? error.message : String(error) } };
  }
  const milliseconds: number = attempt.milliseconds ?? performance.now() - startedAt;
  process.off("exit", cleanUp);
  cleanUp();
  return { ...outcomeOf(attempt), output: attempt.output ?? "", milliseconds: Math.round(milliseconds * 100) / 100 };
}

/** Where a held call may be why the run failed, the error names it. */
function outcomeOf({ outcome, neededCall }: Attempt): CallOutcome {
  if (outcome.ok || !neededCall) return outcome;
  const { name, text } = neededCall;
  const advice: string =
    `\nThe program waits for its own call ${text}, which the run held back. ` +
    `To allow it in every run, add ${JSON.stringify(name)} to "run.allow" in callsight.json.`;
  const stack = outcome.stack === undefined ? {} : { stack: outcome.stack + advice };
  return { ...outcome, ...stack, error: outcome.error + advice, waitsFor: name };
}

/** What is known of a process that ended without an answer. */
function unanswered(folder: string, name: string, reason: string): Attempt {
  const file: string = join(folder, childFiles.progress);
  const { isWaiting, neededCall, ...notes }: Progress = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  const outcome: CallOutcome = { ...notes, ok: false, error: reason };
  if (reason === cancelledMessage) return { outcome };
  if (!isWaiting || neededCall) return { outcome, neededCall };
  return { outcome: { ...outcome, error: `${reason} The program had not registered ${name} by then. ${setupAdvice}` } };
}

function envFilesOf({ envFile, usualEnvFiles = [] }: RunTarget, cwd: string): string[] {
  // A folder named .env is a virtual environment of Python.
  const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();
  if (envFile === undefined) return usualEnvFiles.map((file) => resolve(cwd, file)).filter(isFile);
  if (isFile(envFile)) return [resolve(envFile)];
  throw new Error(`The file ${envFile}, which "run.envFile" in callsight.json names, does not exist.`);
}

async function runIn(folder: string, sources: RunSources, call: Call, options: RunOptions): Promise<Attempt> {
  const { target, method, name, args } = call;
  const main: string | undefined = target.modules.at(-1);
  if (main === undefined || target.registries.length === 0) {
    throw new Error(`The registry of ${name} is not made in this workspace, so it cannot be run from here.`);
  }
  const cwd: string = target.cwd ?? sources.roots.find((root) => isInside(main, root)) ?? dirname(main);
  const { setup, context } = target;
  const envFiles: string[] = envFilesOf(target, cwd);
  if (setup !== undefined && sources.text(setup) === undefined) {
    throw new Error(`The module ${setup}, which "run.setup" in callsight.json names, does not exist.`);
  }
  await bundle(sources, target, cwd, join(folder, childFiles.bundle), options.buildEdits);
  if (options.signal?.aborted) throw new Error(cancelledMessage);

  writeFileSync(join(folder, childFiles.program), childProgram);
  writeFileSync(
    join(folder, childFiles.job),
    serialize({
      server: process.pid,
      method,
      name,
      args,
      context,
      allow: [...(target.allow ?? []), ...(call.allow ?? [])],
      setup: setup && resolve(setup),
      envFiles,
      json: options.json,
      hasLeading: target.leading !== undefined,
    }),
  );
  const { reason, output } = await supervise(join(folder, childFiles.program), cwd, options);

  const answer: string = join(folder, childFiles.answer);
  if (!existsSync(answer)) return { ...unanswered(folder, name, reason), output };
  return { ...(JSON.parse(readFileSync(answer, "utf8")) as Attempt), output };
}
