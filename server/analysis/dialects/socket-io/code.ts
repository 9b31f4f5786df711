import { dependsOn } from "../../../workspace/packages.js";
import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { handedArguments, shapesOf } from "../../signatures/call-arguments.js";
import { takesNothing } from "../../signatures/judge.js";
import type { DialectCode, NameJudgement } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { registeredEntries, whyUnregistered } from "../nestjs/handlers.js";
import { unpickedPayload } from "../nestjs/lost-payloads.js";
import { convertedByPipe, isBehindOwnPipe } from "../nestjs/pipes.js";
import { unreached } from "../unreached.js";
import { unansweredFaults } from "./acknowledgements.js";
import { libraryEvents } from "./dialect.js";
import { gatewayCallable } from "./gateways.js";
import { lifeCycleFaults, listensToLibrary } from "./life-cycle.js";
import { allNamespacesOf, inSameNamespace } from "./namespaces.js";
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
  callableOf: gatewayCallable,
  entriesReached,
  judgeName: judgeEvent,
  argumentsInTransit,
  checkFile: (snapshot, file) => ({ faults: lifeCycleFaults(snapshot, file), calls: [] }),
  nameRefusal: (_table, name) =>
    libraryEvents.includes(name) ? `Socket.IO fires ${JSON.stringify(name)} itself` : undefined,
};

function entriesReached(snapshot: Snapshot, site: Site, entries: readonly Entry[]): readonly Entry[] {
  return inSameNamespace(snapshot, site, registeredEntries(snapshot, entries));
}

function judgeEvent(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  all: readonly Entry[],
): NameJudgement | undefined {
  const [entry] = all;
  if (site.role !== "call" || !entry) return undefined;
  const entries = entriesReached(snapshot, site, all);
  if (entries.length === 0) {
    const [sent, heard] = [site, entry.site].map((each) => allNamespacesOf(snapshot, each)?.join(" or "));
    const cause = whyUnregistered(snapshot, entry) ?? `it is sent in the namespace ${sent}, and heard in ${heard}`;
    return unreached(snapshot, site, view, name, { entry, cause });
  }
  const lost = unpickedPayload(snapshot, site, name, entries);
  if (lost) return { faults: [lost], isWhole: true };
  const faults = unansweredFaults(snapshot, site, view, name, entries);
  if (entries.some((each) => isBehindOwnPipe(snapshot, each))) return { faults, gap: convertedByPipe, isWhole: true };
  return { faults, isWhole: ignoresPayload(snapshot, site, name, entries) };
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
