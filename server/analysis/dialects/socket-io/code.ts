import { dependsOn, valueAt } from "../../../workspace/packages.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import type { Entry, Name, Route, Site } from "../../index/records.js";
import { handedArguments, shapesOf } from "../../signatures/call-arguments.js";
import { takesNothing } from "../../signatures/judge.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import type { DialectFault } from "../../snapshot/fault.js";
import { refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import type { Files } from "../../store/files.js";
import { libraryEvents, reservedEvents, socketIo } from "./dialect.js";
import { talksToStranger } from "./peers.js";
import { socketIoRegistration } from "./registration.js";
import { argumentsInTransit } from "./transit.js";

/** These listen on a component's behalf, under the keys of one of its options. */
const listeningPlugins = ["vue-socket.io", "vue-socket.io-extended", "vue-3-socket.io"];

export const socketIoCode: DialectCode = {
  registration: socketIoRegistration,
  disowns: listensToLibrary,
  whyOpen,
  describeSites: (role, listeningSide) =>
    role === "call"
      ? `${listeningSide === "server" ? "client" : "server"}-side emit`
      : `${listeningSide}-side socket.on`,
  judgeName: (snapshot, site, _view, name, entries) =>
    ignoresPayload(snapshot, site, name, entries) ? { isWhole: true } : undefined,
  argumentsInTransit,
  checkFile: (snapshot, file) => ({ faults: reservedEmits(snapshot, file), calls: [] }),
  nameRefusal: (_table, name) =>
    libraryEvents.includes(name) ? `Socket.IO fires ${JSON.stringify(name)} itself` : undefined,
};

/** A listener for one of the library's events is no entry, so that its name is neither completed nor renamed. */
function listensToLibrary(evaluation: Evaluation, { dialect, rule, steps }: Route): boolean {
  const first = dialect.name === socketIo.name && rule.role !== "call" ? steps[0]?.call.arguments?.[0] : undefined;
  const name = first && evaluate(evaluation, first, topScope);
  return name?.kind === "constant" && libraryEvents.includes(String(name.value));
}

/** A listener that declares no parameter only wants to know that the event came. It cannot answer, though. */
function ignoresPayload(snapshot: Snapshot, site: Site, { args }: Name, entries: readonly Entry[]): boolean {
  if (!entries.every((entry) => takesNothing(snapshot.callables.of(entry)))) return false;
  return shapesOf(snapshot, handedArguments(snapshot, site, args)).known.at(-1)?.kind !== "function";
}

function whyOpen(snapshot: Snapshot, view: View, _name: string, site: Site | undefined): Openness | undefined {
  const { names, files } = snapshot;
  if (names.entries(view).every((entry) => files.isTest(entry.site.place.file)))
    return { reason: `the ${view.table} is not in the workspace`, quiet: false };
  if (site && talksToStranger(snapshot, view, site))
    return { reason: `its connection seems to lead to a ${view.table} outside the workspace`, quiet: false };
  const hasPlugin = view.table === "client" && files.manifests().some((each) => dependsOn(each, listeningPlugins));
  return hasPlugin ? { reason: "a plugin listens for components", quiet: false } : undefined;
}

function reservedEmits({ names, files }: Snapshot, file: string): DialectFault[] {
  return names
    .sitesIn(file)
    .filter(({ dialect, role, isRelayed }) => dialect.name === socketIo.name && role === "call" && !isRelayed)
    .flatMap((site) => site.names)
    .filter(({ text, certainty }) => certainty === "certain" && reservedEvents.includes(text))
    .filter(() => !files.isTest(file) && refusesReserved(files))
    .map(({ text, place }) => ({
      code: "unknown-name",
      proof: refusal("platform"),
      place,
      message: `${JSON.stringify(text)} is a reserved event name, and emitting it throws`,
    }));
}

/** Before version 3, such an event went to the socket's own listeners. */
function refusesReserved(files: Files): boolean {
  const ranges = files
    .manifests()
    .flatMap(({ json }) => [valueAt(json, "dependencies"), valueAt(json, "devDependencies")])
    .flatMap((listed) => Object.entries(listed ?? {}))
    .filter(([name]) => name === "socket.io" || name === "socket.io-client");
  return ranges.length > 0 && ranges.every(([, range]) => Number(/\d+/.exec(String(range))?.[0]) >= 3);
}
