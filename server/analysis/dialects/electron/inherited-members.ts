import { isExport, type Value } from "../../flow/values/value.js";
import type { Snapshot } from "../../snapshot/snapshot.js";

/** `ipcRenderer` has always had these from `EventEmitter`. */
const emitterMethods: ReadonlySet<string> = new Set([
  ...["on", "once", "addListener", "prependListener", "prependOnceListener", "emit"],
  ...["off", "removeListener", "removeAllListeners", "listeners", "listenerCount", "eventNames", "setMaxListeners"],
]);
/** These were its own properties until Electron 29 made them methods of a class. */
const sendingMethods: ReadonlySet<string> = new Set(["send", "sendSync", "sendToHost", "invoke", "postMessage"]);
const firstVersionWithClass = 29;

/** Whether a package's object, as `file` exposes it, has a member only by inheritance. */
export function inheritsMember({ files }: Snapshot, file: string, owner: Value, member: string): boolean {
  if (!["electron", "electron/renderer"].some((specifier) => isExport(owner, specifier, "ipcRenderer"))) return false;
  if (emitterMethods.has(member)) return true;
  const manifest = files.manifestOf(file);
  const major = /"electron"\s*:\s*"[\^~>=]*(\d+)[^"|]*"/.exec((manifest && files.text(manifest.path)) ?? "")?.[1];
  return sendingMethods.has(member) && Number(major) >= firstVersionWithClass;
}
