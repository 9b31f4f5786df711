import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { childFiles } from "./child/protocol.js";
import type { Call, RunOptions, RunResult, RunSources } from "./model.js";
import { run } from "./run.js";

const processIdFile: string = "process-id.txt";

/**
 * Opens the inspector and then starts the usual program. A flag such as `--inspect-brk` would be inherited by every
 * process and thread that the project starts, and each would wait for a debugger of its own.
 */
const waitingProgram: string = `
import { writeFileSync } from "node:fs";
import { open } from "node:inspector";
writeFileSync(new URL("${processIdFile}", import.meta.url), String(process.pid));
open(0, "127.0.0.1", true);
await import("./${childFiles.program}");
`;

const announcement: RegExp = /^Debugger listening on (ws:\/\/127\.0\.0\.1:\S+)\r?\n/m;
/** What Node itself writes about the inspector, which is no output of the project. */
const inspectorLines: RegExp =
  /^(?:Debugger (?:listening on ws:\S+|ending on ws:\S+|attached\.)|For help, see: https:\/\/nodejs\.org\S+|Waiting for the debugger to disconnect\.\.\.)\r?\n/gm;

/** Makes a call as `run` does, but with no time limit, and only once a debugger has attached to the given address. */
export async function debug(
  sources: RunSources,
  call: Call,
  options: RunOptions,
  onWaiting: (debuggee: { readonly address: string; readonly bundle: string; readonly processId: number }) => void,
): Promise<RunResult> {
  let bundle: string = "";
  let opening: string = "";
  let address: string | undefined;
  const result: RunResult = await run(sources, call, {
    ...options,
    timeoutSeconds: Number.POSITIVE_INFINITY,
    wrapProgram(program) {
      const wrapper: string = join(dirname(program), "debug.mjs");
      writeFileSync(wrapper, waitingProgram);
      bundle = join(dirname(program), childFiles.bundle);
      return wrapper;
    },
    onOutput(text, stream) {
      if (address === undefined) {
        opening += text;
        address = announcement.exec(opening)?.[1];
        if (address === undefined) return;
        onWaiting({ address, bundle, processId: Number(readFileSync(join(dirname(bundle), processIdFile), "utf8")) });
        return;
      }
      const own: string = text.replace(inspectorLines, "");
      if (own) options.onOutput?.(own, stream);
    },
  });
  return { ...result, output: result.output.replace(inspectorLines, "") };
}
