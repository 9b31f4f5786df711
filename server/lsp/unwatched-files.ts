import type { Workspace } from "../workspace/workspace.js";

const pauseMilliseconds = 1000;

/** Compares the few files that matter and that no watcher reports, whether the client watches or the server. */
export function followUnwatchedFiles(
  workspace: Workspace,
  ended: AbortSignal,
  listener: { refresh(): void; failed(error: unknown): void },
): void {
  const timer = setInterval(() => {
    try {
      const paths: string[] = workspace.changedOutOfSight();
      if (paths.length === 0) return;
      workspace.filesChanged(paths);
      listener.refresh();
    } catch (error) {
      listener.failed(error);
    }
  }, pauseMilliseconds).unref();
  ended.addEventListener("abort", () => clearInterval(timer));
}
