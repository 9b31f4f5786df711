import type { ChildProcess } from "node:child_process";
import type { API } from "typescript/sync";

/** The part of TypeScript's private channel to its process that is used here. Without it, nothing here has an effect. */
interface Channel {
  readonly child?: ChildProcess;
  close(): void;
}

/**
 * TypeScript writes to its child by descriptor number. Node closes that descriptor when the child dies, and the next
 * file to be opened takes the number. A closed channel refuses the request instead, which counts as a death.
 */
export function closeChannelOnExit(api: API): void {
  const channel = (api as unknown as { client?: { channel?: Channel } }).client?.channel;
  channel?.child?.once("exit", () => channel.close());
}
