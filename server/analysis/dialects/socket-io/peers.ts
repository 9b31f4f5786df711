import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import type { Opaque } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Site } from "../../index/records.js";
import { receiverKindsOf } from "../../sites/receiver-kinds.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { fileOf, unwrap } from "../../syntax/nodes.js";

/** The expression whose method a site calls. */
export function socketAt({ steps }: Site): ts.Node | undefined {
  const call = steps.at(-1)?.call;
  const callee = call && unwrap(call.expression);
  return callee && ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
}

/** For each socket that a site may be on, the objects that it was got from. */
export function waysToSocket(evaluation: Evaluation, site: Site): Opaque[][] {
  const socket = socketAt(site);
  return socket ? receiverKindsOf(evaluation, site.dialect).waysTo(socket).ways : [];
}

/** The call that made a server or a client. A way that starts at a type, as `server.on(…)` of a `Server` does, has none. */
export function makerIn([first, second]: readonly Opaque[]): Opaque | undefined {
  return first?.call ? first : second?.call && second.parent === first ? second : undefined;
}

const connections = oncePerSnapshot(({ files }) => new Memo<ts.Node, string>(files.store));

/** Says which calls made the socket that a client sends on. It is empty for a server, and where they are not known. */
function connectionOf(snapshot: Snapshot, site: Site): string {
  const socket = site.table === "server" ? socketAt(site) : undefined;
  if (!socket) return "";
  return connections(snapshot).get(socket, () =>
    waysToSocket(snapshot.evaluation, site)
      .flatMap((way) => way.find(({ call }) => call)?.call?.node ?? [])
      .map((maker) => `${fileOf(maker)}:${maker.pos}`)
      .filter((place, index, all) => all.indexOf(place) === index)
      .sort()
      .join(),
  );
}

/** Fewer unheard names than this, on the only connection, are more likely mistakes than another program's events. */
const manyNames = 4;

/**
 * Whether the other end of a site's connection seems to be a program outside the workspace, such as a media server.
 * An address says little, so this goes by how many of the names that are sent there have a listener here.
 */
export function talksToStranger(snapshot: Snapshot, view: View, site: Site): boolean {
  const { names, files } = snapshot;
  const sending = files
    .sources()
    .flatMap((file) => (files.isTest(file) ? [] : names.sitesIn(file)))
    .filter(({ dialect, table, role }) => dialect === site.dialect && table === site.table && role === "call");
  const connection = connectionOf(snapshot, site);
  const alongside = sending.filter((each) => connectionOf(snapshot, each) === connection);
  const sent = new Set(alongside.flatMap((each) => each.names.map(({ text }) => text)));
  const heard = [...sent].filter((name) => names.entriesNamed(view, name).length > 0).length;
  const isOneOfSeveral = connection !== "" && alongside.length < sending.length;
  return (isOneOfSeveral && heard === 0) || (sent.size - heard >= manyNames && heard * 3 < sent.size);
}
