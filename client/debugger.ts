import { dirname } from "node:path";
import { type DebugConfiguration, type Disposable, debug, type Uri, workspace } from "vscode";
import type { Debuggee } from "../server/protocol.js";

/** Attaches VS Code's JavaScript debugger to a waiting run. Settles when the session ends, and rejects if none starts. */
export async function debugUntilStopped({ address, bundle }: Debuggee, title: string, source: Uri): Promise<void> {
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
  let listener: Disposable | undefined;
  const stopped: Promise<void> = new Promise((resolve) => {
    listener = debug.onDidTerminateDebugSession((session) => {
      if (!session.parentSession && session.configuration.websocketAddress === address) resolve();
    });
  });
  try {
    const hasStarted: boolean = await debug.startDebugging(workspace.getWorkspaceFolder(source), configuration);
    if (!hasStarted) throw new Error("The debugger did not start. Is the built-in JavaScript Debugger enabled?");
    await stopped;
  } finally {
    listener?.dispose();
  }
}
