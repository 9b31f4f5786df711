import { type ChildProcess, spawn } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";

/**
 * Runs `start`, and makes sure that the processes which it starts end when this one does, however that ends. A
 * compiler that is stuck in one question never reads its input again, so it would not notice by itself.
 */
export function endingWithThisProcess<Result>(start: () => Result): Result {
  const children: ChildProcess[] = [];
  const note = (message: unknown): void => void children.push((message as { process: ChildProcess }).process);
  subscribe("child_process", note);
  try {
    return start();
  } finally {
    unsubscribe("child_process", note);
    // On Windows, Node puts its children in a job that the system ends with their parent.
    if (process.platform !== "win32") children.forEach(watchOver);
  }
}

/** A shell waits for the end of a pipe that only this process holds open, and then kills the child. */
function watchOver(child: ChildProcess): void {
  if (child.pid === undefined) return;
  const watchdog = spawn("/bin/sh", ["-c", 'read -r line; kill -9 "$0"', String(child.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Where there is no shell, checking works all the same.
  watchdog.on("error", () => {});
  watchdog.unref();
  (watchdog.stdin as { unref?(): void }).unref?.();
  // The system may give the child's id to another process.
  child.once("exit", () => watchdog.kill("SIGKILL"));
}
