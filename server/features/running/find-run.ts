import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { RunArgument } from "../../protocol.js";
import type { FilePosition } from "../context.js";
import { offeredCall, type RunnableCall } from "./runnable-calls.js";

/** The call that a run's argument names. A repeated run finds it anywhere in the file, unless that leaves doubt. */
export function findRun(
  snapshot: Snapshot,
  at: FilePosition,
  argument: RunArgument,
  canAsk: boolean,
): RunnableCall | undefined {
  const inPlace: RunnableCall | undefined = offeredCall(snapshot, at, argument, canAsk);
  if (inPlace || argument.mayHaveMoved !== true) return inPlace;
  const distance = ({ site }: RunnableCall): number => Math.abs(site.namePlace.start - at.offset);
  const alike: RunnableCall[] = snapshot.names
    .sitesIn(at.file)
    .filter(({ names }) => names.some(({ text }) => text === argument.name))
    .flatMap(({ namePlace }) => offeredCall(snapshot, { ...at, offset: namePlace.start }, argument, canAsk) ?? [])
    .sort((a, b) => distance(a) - distance(b));
  const [nearest] = alike;
  const isSameRun = ({ entry, method }: RunnableCall): boolean =>
    entry.site === nearest?.entry.site && method === nearest.method;
  return alike.every(isSameRun) ? nearest : undefined;
}
