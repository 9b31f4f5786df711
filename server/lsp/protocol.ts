/**
 * What Callsight adds to the Language Server Protocol. Clients import this file, so it imports nothing.
 */

/** The `callsight` section of the client's settings. */
export interface Settings {
  readonly run?: {
    /** The time limit of a run, in seconds. */
    readonly timeout?: number;
  };
}

export interface InitializationOptions {
  /** Whether the workspace's code may be run. True unless given. */
  readonly trusted?: boolean;
  /** The TypeScript compiler binary, where it is not the one installed with the server. */
  readonly compilerPath?: string;
  /** Later changes come as `{ callsight: Settings }` through `workspace/didChangeConfiguration`. */
  readonly settings?: Settings;
  /** The client shows the answer to a run itself, so the server sends no `window/showMessage` for it. */
  readonly showsRunResults?: boolean;
  /** The client wants the status notification. */
  readonly statusNotifications?: boolean;
}

/** The command of the run code action. It takes one `RunArgument` and answers a `RunAnswer`. */
export const runCommand = "callsight.run";

/** Names the call to run. A client shows `title` and sends the whole object back unchanged. */
export interface RunArgument {
  /** The call as a person would write it, such as `math.add(1, "2")`. */
  readonly title: string;
  /** The document that holds the call. */
  readonly uri: string;
  /** A position inside the call. */
  readonly position: { readonly line: number; readonly character: number };
  /** The name to call, since a site may stand for several. */
  readonly name: string;
}

export type RunAnswer = RunSuccess | RunFailure;

export interface RunSuccess {
  readonly ok: true;
  /** The awaited result, formatted. */
  readonly value: string;
  /** What the run wrote to the console. */
  readonly output: string;
  readonly milliseconds: number;
}

export interface RunFailure {
  readonly ok: false;
  readonly error: string;
  /** The error with its frames, mapped to the source files. */
  readonly stack?: string;
  readonly output: string;
  readonly milliseconds: number;
}

/** The method of the notification that carries a `Status`. */
export const statusNotification = "callsight/status";

export interface Status {
  readonly state: "indexing" | "ready" | "error";
  /** How many names are registered in the workspace. */
  readonly entries: number;
  readonly message?: string;
}
