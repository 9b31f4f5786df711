// The events that Socket.IO fires itself: emitting one throws, and listening for one on the wrong object waits in vain.

import { valueAt } from "../../../workspace/packages.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Route, Site } from "../../index/records.js";
import { straysOf } from "../../sites/text-net.js";
import { type DialectFault, refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import type { Files } from "../../store/files.js";
import { libraryEvents, reservedEvents, socketIo } from "./dialect.js";

const ofManager = "it fires on the manager, which is socket.io";

/** For each side, the events that never fire on its socket, and where they do. */
const misplacedEvents: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  client: new Map([
    ["connection", "it is the server's event, and a client's is \"connect\""],
    ["disconnecting", "it is the server's event, and a client's is \"disconnect\""],
    ...["reconnect", "reconnect_attempt", "reconnect_error", "reconnect_failed"].map(
      (name) => [name, ofManager] as const,
    ),
  ]),
  server: new Map([
    ["connect", "it fires on the server, before the socket is handed out"],
    ["connection", "it fires on the server, before the socket is handed out"],
    ["connect_error", "it is a client's event"],
  ]),
};

/** A listener for one of the library's events is no entry, so that its name is neither completed nor renamed. */
export function listensToLibrary(evaluation: Evaluation, { dialect, rule, steps }: Route): boolean {
  const first = dialect.name === socketIo.name && rule.role !== "call" ? steps[0]?.call.arguments?.[0] : undefined;
  const name = first && evaluate(evaluation, first, topScope);
  const text = name?.kind === "constant" ? String(name.value) : "";
  return libraryEvents.includes(text) && !misplacedEvents[rule.table ?? ""]?.has(text);
}

export function lifeCycleFaults(snapshot: Snapshot, file: string): DialectFault[] {
  const { names, files } = snapshot;
  return names
    .sitesIn(file)
    .filter(({ dialect, isRelayed }) => dialect.name === socketIo.name && !isRelayed && !files.isTest(file))
    .flatMap((site) => (site.role === "call" ? reservedEmits(files, site) : misplacedListeners(snapshot, site)));
}

function reservedEmits(files: Files, { names }: Site): DialectFault[] {
  return names
    .filter(({ text, certainty }) => certainty === "certain" && reservedEvents.includes(text) && isVersion3(files))
    .map(({ text, place }) => ({
      code: "unknown-name",
      proof: refusal("platform"),
      place,
      message: `${JSON.stringify(text)} is a reserved event name, and emitting it throws`,
    }));
}

function misplacedListeners(snapshot: Snapshot, site: Site): DialectFault[] {
  const [name, other] = site.role === "registration" && site.rule.compared === undefined ? site.names : [];
  const where = name && !other ? misplacedEvents[site.table]?.get(name.text) : undefined;
  if (!name || where === undefined || (name.text !== "connection" && !isVersion3(snapshot.files))) return [];
  if (!reservedEvents.includes(name.text) && mayBeEmitted(snapshot, site, name.text)) return [];
  const message = `${JSON.stringify(name.text)} never fires on a ${site.table}'s socket; ${where}`;
  return [{ code: "unknown-name", place: name.place, message }];
}

/** A name that is not reserved may be one of the program's own as well. */
function mayBeEmitted(snapshot: Snapshot, site: Site, name: string): boolean {
  const { names, files } = snapshot;
  const view = names.viewOf(site);
  if (!view || names.uses(view, "call", name).length > 0) return true;
  const hasOtherSide = names
    .entries({ ...view, table: site.table === "client" ? "server" : "client" })
    .some((entry) => !files.isTest(entry.site.place.file));
  return !hasOtherSide || straysOf(snapshot, name).some(({ kind }) => kind === "sender");
}

/** Before version 3, a reserved event went to the socket's own listeners, and so did those of the manager. */
function isVersion3(files: Files): boolean {
  const ranges = files
    .manifests()
    .flatMap(({ json }) => [valueAt(json, "dependencies"), valueAt(json, "devDependencies")])
    .flatMap((listed) => Object.entries(listed ?? {}))
    .filter(([name]) => name === "socket.io" || name === "socket.io-client");
  return ranges.length > 0 && ranges.every(([, range]) => Number(/\d+/.exec(String(range))?.[0]) >= 3);
}
