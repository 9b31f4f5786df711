import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { errorMarks } from "./child/protocol.js";
import { cancelledMessage, type OutputStream, type RunOptions, runLimits } from "./model.js";

export interface Ending {
  /** Why the process ended, for when it left no answer. */
  readonly reason: string;
  readonly output: string;
}

/** How long to wait for the pipes after the child has ended. A daemon that it started may hold them for ever. */
const pipeGraceMilliseconds = 500;
/** A longer delay overflows, and the timer fires at once. */
const longestTimer: number = 2 ** 31 - 1;
const aroundMarks: RegExp = new RegExp(`([${errorMarks.start}${errorMarks.end}])`);

/** Runs a Node program until it ends, is cancelled or passes a limit. Nothing that it started is left running. */
export function supervise(program: string, cwd: string, options: RunOptions): Promise<Ending> {
  const seconds: number = options.timeoutSeconds ?? runLimits.defaultTimeoutSeconds;
  const child: ChildProcess = spawn(process.execPath, [options.wrapProgram?.(program) ?? program], {
    cwd,
    // The server may be running in the editor's own binary, and its esbuild is not the project's.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", ESBUILD_BINARY_PATH: undefined, [errorMarks.variable]: "1" },
    stdio: ["ignore", "pipe", "pipe"],
    // A process group of its own lets one signal reach its children too.
    detached: process.platform !== "win32",
    windowsHide: true,
  });

  let reason: string | undefined;
  const stop = (why: string): void => {
    if (reason !== undefined) return;
    reason = why;
    killTree(child);
  };
  const cancel = (): void => stop(cancelledMessage);
  const limit: NodeJS.Timeout = setTimeout(
    () => stop(`The run was stopped at its time limit of ${seconds} s.`),
    Math.min(seconds * 1000, longestTimer),
  );
  options.signal?.addEventListener("abort", cancel);

  let kept = "";
  let written = 0;
  const take = (text: string, stream: OutputStream): void => {
    const part: string = text.slice(0, runLimits.keptCharacters - kept.length);
    kept += part;
    written += text.length;
    if (part !== "") options.onOutput?.(part, stream);
    if (written > runLimits.floodCharacters) {
      stop(`The run was stopped after it wrote ${runLimits.floodCharacters / 1e6} million characters of output.`);
    }
  };
  let current: OutputStream = "stdout";
  child.stdout?.setEncoding("utf8").on("data", (chunk: string) => {
    for (const piece of chunk.split(aroundMarks)) {
      if (piece === errorMarks.start) current = "stderr";
      else if (piece === errorMarks.end) current = "stdout";
      else take(piece, current);
    }
  });
  child.stderr?.setEncoding("utf8").on("data", (chunk: string) => take(chunk, "stderr"));

  return new Promise((resolve) => {
    let grace: NodeJS.Timeout | undefined;
    let isFinished: boolean = false;
    const finish = (): void => {
      clearTimeout(limit);
      clearTimeout(grace);
      options.signal?.removeEventListener("abort", cancel);
      child.stdout?.destroy();
      child.stderr?.destroy();
      const dropped: number = written - kept.length;
      const note: string = dropped > 0 ? `\n… ${dropped} more characters\n` : "";
      if (note !== "" && !isFinished) options.onOutput?.(note, "stderr");
      isFinished = true;
      resolve({ reason: reason ?? "", output: kept + note });
    };
    child.on("error", (error) => {
      stop(`The run could not start: ${error.message}`);
      finish();
    });
    child.on("exit", (code, signal) => {
      stop(`The process ${signal ? `was ended by ${signal}` : `exited with code ${code}`} before the call returned.`);
      grace = setTimeout(finish, pipeGraceMilliseconds);
    });
    child.on("close", finish);
  });
}

function killTree({ pid, exitCode }: ChildProcess): void {
  if (pid === undefined) return;
  if (process.platform === "win32") {
    // Once the child has exited, its id may be another process's.
    if (exitCode === null) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
    return;
  }
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // The group is empty already.
  }
}
