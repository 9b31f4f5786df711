import { dirname } from "node:path";
import {
  type DebugAdapterTracker,
  type DebugConfiguration,
  type DebugSession,
  type Disposable,
  debug,
  type Uri,
  workspace,
} from "vscode";
import type { Debuggee } from "../server/protocol.js";

export type Interruption = "stop" | "restart";

/** Attaches VS Code's JavaScript debugger to a waiting run. Settles when the session ends, and rejects if none starts. */
export async function debugUntilStopped(
  { address, bundle, processId }: Debuggee,
  title: string,
  source: Uri,
  onInterrupt: (how: Interruption) => void,
): Promise<void> {
  const folder: string = dirname(bundle).replaceAll("\\", "/");
  const configuration: DebugConfiguration = {
    type: "node",
    request: "attach",
    // VS Code would replace a `${…}` in the title, and `${command:…}` would run that command.
    name: title.replaceAll("${", "$\u200b{"),
    websocketAddress: address,
    // The bundle lies outside the workspace, where the debugger does not look for source maps by itself.
    outFiles: [bundle.replaceAll("\\", "/")],
    resolveSourceMapLocations: null,
    pauseForSourceMap: true,
    autoAttachChildProcesses: false,
    skipFiles: ["<node_internals>/**", `${folder}/{main,debug}.mjs`, "**/node_modules/callsight/**"],
  };
  const isRoot = (session: DebugSession | undefined): boolean =>
    session !== undefined && !session.parentSession && session.configuration.websocketAddress === address;
  let hasEnded: boolean = false;
  let root: DebugSession | undefined;
  const tracker: DebugAdapterTracker = {
    onDidSendMessage({ event }) {
      if (event === "terminated") hasEnded = true;
    },
    // Node resumes when its debugger leaves, so the rest of the function would run if the process were ended later.
    onWillReceiveMessage({ command, arguments: details }) {
      if (hasEnded || !["disconnect", "terminate", "restart"].includes(command)) return;
      hasEnded = true;
      kill(processId);
      const isRestart: boolean = command === "restart" || details?.restart === true;
      onInterrupt(isRestart ? "restart" : "stop");
      // The debugger would attach to the same process again. The run that follows has a session of its own.
      if (isRestart) void debug.stopDebugging(root);
    },
  };
  const listeners: Disposable[] = [
    // The process has a session under the root. Those further down are its threads, which come and go.
    debug.registerDebugAdapterTrackerFactory("*", {
      createDebugAdapterTracker: (session) => {
        if (isRoot(session)) root = session;
        return isRoot(session) || isRoot(session.parentSession) ? tracker : undefined;
      },
    }),
  ];
  const stopped: Promise<void> = new Promise((resolve) => {
    listeners.push(debug.onDidTerminateDebugSession((session) => isRoot(session) && resolve()));
  });
  try {
    const hasStarted: boolean = await debug.startDebugging(workspace.getWorkspaceFolder(source), configuration);
    if (!hasStarted) throw new Error("The debugger did not start. Is the built-in JavaScript Debugger enabled?");
    await stopped;
  } finally {
    for (const listener of listeners) listener.dispose();
  }
}

function kill(processId: number): void {
  try {
    process.kill(processId, "SIGKILL");
  } catch {
    // The process has ended already.
  }
}
