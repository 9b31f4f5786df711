// Libraries that keep handlers under names. Their objects mostly arrive by injection, where no import leads to them, so
// they are no dialects of their own: discovery takes these words as a start, and the names decide which calls belong.

export interface Library {
  readonly name: string;
  /** One of these has to be imported somewhere. */
  readonly packages: readonly string[];
  /** The methods that take a name and then a handler. */
  readonly registers: readonly string[];
  /** The methods that use a name, each with the index of that argument. */
  readonly calls: Readonly<Record<string, number>>;
  /** Whether a name may have any number of handlers, or none. */
  readonly isBus: boolean;
}

export const libraries: readonly Library[] = [
  {
    name: "Agenda",
    packages: ["agenda", "@hokify/agenda"],
    registers: ["define"],
    calls: { now: 0, every: 1, schedule: 1 },
    isBus: false,
  },
  // A queue's worker often runs in another repository, so a queue without one is no fault.
  { name: "BullMQ", packages: ["bullmq"], registers: ["Worker"], calls: { Queue: 0, QueueEvents: 0 }, isBus: true },
];

/** The methods of Node's `EventEmitter`, and of its stand-ins such as mitt, Backbone, jQuery and Vue 2. */
export const emitter = {
  packages: ["events", "node:events", "eventemitter3", "eventemitter2", "tiny-emitter", "mitt", "nanoevents"],
  listens: ["on", "once", "addListener", "prependListener", "$on", "$once", "listen", "subscribe"],
  sends: ["emit", "$emit", "fire", "trigger", "publish"],
  removes: ["off", "$off", "removeListener", "removeAllListeners", "listenerCount", "unsubscribe"],
} as const;

/** The methods that take a whole message to a worker, a window or a socket. */
export const messageSenders: readonly string[] = ["postMessage", "sendMessage", "send"];

/** Functions of the language, the DOM and test runners whose strings are never the names of a project's registry. */
export const standardWords: ReadonlySet<string> = new Set(
  `if while switch return require import includes indexOf lastIndexOf startsWith endsWith split join replace
  replaceAll match test push concat hasOwnProperty log warn error info debug trace Error TypeError RegExp Symbol String
  querySelector querySelectorAll getElementById createElement closest getAttribute setAttribute removeAttribute
  hasAttribute addEventListener removeEventListener getItem setItem removeItem it describe expect toString call apply bind createTable $ t $t`.split(
    /\s+/,
  ),
);
