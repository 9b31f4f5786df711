import type { ChildProcess } from "node:child_process";
import type { API } from "typescript/sync";

/** The part of TypeScript's private channel to its process that is used here. Without it, nothing here has an effect. */
interface Channel {
  readonly child?: ChildProcess;
  close(): void;
  requestBytesSync(method: string, payload: string | Uint8Array): Buffer;
  writeTuple(...args: unknown[]): void;
  readTuple(): void;
}

function channelOf(api: API): Channel | undefined {
  const channel = (api as unknown as { client?: { channel?: Partial<Channel> } }).client?.channel;
  return channel?.requestBytesSync && channel.writeTuple && channel.readTuple ? (channel as Channel) : undefined;
}

/**
 * TypeScript writes to its child by descriptor number. Node closes that descriptor when the child dies, and the next
 * file to be opened takes the number. A closed channel refuses the request instead, which counts as a death.
 */
export function closeChannelOnExit(api: API): void {
  const channel = channelOf(api);
  channel?.child?.once("exit", () => channel.close());
}

const sent = Symbol("sent");

/**
 * The synchronous API waits for each answer, so that only one of the two processes ever works. This returns a function
 * that sends the first request of some work and does not wait. When the work is done for real, the answer is there.
 * Only one request is ever under way, so neither side can fill the pipe while the other is writing.
 */
export function sendingAhead(api: API): (work: () => unknown) => void {
  const channel = channelOf(api);
  if (!channel) return () => {};
  const [request, write, read] = [channel.requestBytesSync, channel.writeTuple, channel.readTuple].map((method) =>
    method.bind(channel),
  ) as [Channel["requestBytesSync"], Channel["writeTuple"], Channel["readTuple"]];
  let half: "send" | "receive" | undefined;
  let isAhead = false;
  let isReceiptQueued = false;
  let pending: { readonly method: string; readonly payload: string } | undefined;
  /** The latest answers that came early. One is being used while the next is fetched. */
  const answers: { readonly method: string; readonly payload: string; readonly answer: Buffer }[] = [];

  const halfRequest = (which: typeof half, method: string, payload: string): Buffer => {
    half = which;
    try {
      return request(method, payload);
    } finally {
      half = undefined;
    }
  };
  const receive = (): void => {
    const awaited = pending;
    pending = undefined;
    try {
      if (awaited) answers.push({ ...awaited, answer: halfRequest("receive", awaited.method, "") });
    } catch {
      // The same request, made for real, fails in the same way.
    }
    if (answers.length > 2) answers.shift();
  };

  const receiveAtLast = (): void => {
    isReceiptQueued = false;
    receive();
  };

  channel.writeTuple = (...args) => half === "receive" || write(...args);
  channel.readTuple = () => {
    if (half === "send") throw sent;
    read();
  };
  channel.requestBytesSync = (method, bytes) => {
    if (!isAhead && !pending && answers.length === 0) return request(method, bytes);
    const payload =
      typeof bytes === "string" ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    const find = (): number => answers.findIndex((each) => each.method === method && each.payload === payload);
    if (isAhead || find() < 0) receive();
    if (isAhead) {
      pending = { method, payload };
      // Once the event loop runs, Node's own stream would take the answer from the pipe.
      if (!isReceiptQueued) queueMicrotask(receiveAtLast);
      isReceiptQueued = true;
      return halfRequest("send", method, payload);
    }
    const at = find();
    return at < 0 ? request(method, bytes) : (answers.splice(0, at + 1)[at]?.answer as Buffer);
  };

  return (work) => {
    isAhead = true;
    try {
      work();
    } catch (error) {
      if (error !== sent) throw error;
    } finally {
      isAhead = false;
    }
  };
}
