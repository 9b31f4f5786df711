import { setImmediate as nextTurn } from "node:timers/promises";

/** The longest that long work keeps a message waiting, unless one file takes longer. */
export const sliceMilliseconds = 15;
/** The turns of the event loop that a waiting message needs to be read, decoded and dispatched. */
const turnsPerMessage = 4;

export async function letMessageThrough(): Promise<void> {
  for (let turn = 0; turn < turnsPerMessage; turn++) await nextTurn();
}
