/**
 * What Callsight adds to the Language Server Protocol. Clients import this file, so it imports nothing.
 */

/** The `callsight` section of the client's settings. */
export interface Settings {
  readonly run?: {
    /** The time limit of a run, in seconds. */
    readonly timeout?: number;
  };
  readonly inlayHints?: { readonly parameterNames?: "constants" | "all" | "off" };
  readonly codeLens?: { readonly calls?: boolean; readonly run?: boolean };
  readonly deprecated?: { readonly strikeThrough?: boolean };
  readonly semanticTokens?: { readonly enabled?: boolean };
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
  /** The client asks for a run's arguments through `callsight/runStep`, so it is offered runs that need some. */
  readonly asksForArguments?: boolean;
  /** The client wants a run's console output as it is written, through `callsight/runOutput`. */
  readonly streamsRunOutput?: boolean;
  /** The client attaches a debugger when it gets `callsight/debuggee`, so it is offered Debug beside Run. */
  readonly attachesDebugger?: boolean;
  /** The client has the command `callsight.showCalls`, which takes a URI, a position and locations. */
  readonly showsCalls?: boolean;
  /** The client wants the status notification. */
  readonly statusNotifications?: boolean;
}

/** The command of the run code action. It takes one `RunArgument` and answers a `RunAnswer`. */
export const runCommand = "callsight.run";

/** The same as `callsight.run`, but the process waits for a debugger and has no time limit. */
export const debugCommand = "callsight.debug";

/**
 * The command that writes `callsight-env.d.ts`. It takes the URI of a file that creates a registry, or nothing for every
 * registry of the workspace.
 */
export const writeTypesCommand = "callsight.writeTypes";

interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Location {
  readonly uri: string;
  readonly range: { readonly start: Position; readonly end: Position };
}

/** Names the call to run. A client shows `title` and sends the object back unchanged, but for `inputs` and `allow`. */
export interface RunArgument {
  /** The call as a person would write it, such as `math.add(1, "2")`. */
  readonly title: string;
  /** The document that holds the call or registration. */
  readonly uri: string;
  /** A position inside the call. */
  readonly position: Position;
  /** The name to call, since a site may stand for several. */
  readonly name: string;
  /** What the user typed in answer to each `RunQuestion`, in order. */
  readonly inputs?: readonly string[];
  /** The names that the program may call by itself in this run, such as the `waitsFor` of the last one. */
  readonly allow?: readonly string[];
  /** Chosen by the client, and sent back in the notifications about this run. */
  readonly runId?: number;
  /** The run is a repetition, so edits may have moved the call away from `position`. */
  readonly mayHaveMoved?: boolean;
}

/** The request that takes a `RunArgument` and answers a `RunPlan`, or `null` for a refused run. It runs nothing. */
export const runPlanRequest = "callsight/runPlan";

export interface RunPlan {
  /** The call, or the name of the registration. */
  readonly location: Location;
  /** The URIs of the workspace's files whose top-level code will run. */
  readonly files: readonly string[];
}

/** The method of the notification that carries a `RunOutput`. */
export const runOutputNotification = "callsight/runOutput";

export interface RunOutput {
  readonly runId?: number | undefined;
  /** A piece of console output, which may end within a line. */
  readonly text: string;
}

/** The method of the notification that carries a `Debuggee`. */
export const debuggeeNotification = "callsight/debuggee";

/** A process that waits for a debugger. Cancelling the command ends it. */
export interface Debuggee {
  readonly runId?: number | undefined;
  /** The WebSocket URL of Node's inspector, on the server's loopback interface. */
  readonly address: string;
  /** The path of the generated file, whose source map leads to the workspace's files. */
  readonly bundle: string;
  /** Node goes on with the call when its debugger leaves, so a client that means to stop it ends this process first. */
  readonly processId: number;
}

/** The request that takes a `RunArgument` with the inputs so far, and answers a `RunStep`. It runs nothing. */
export const runStepRequest = "callsight/runStep";

export interface RunStep {
  /** The call with the inputs in place. */
  readonly title: string;
  /** Why the last input, or the run as a whole, is refused. */
  readonly error?: string | undefined;
  readonly warning?: string | undefined;
  /** Absent once nothing is left to ask. */
  readonly next?: RunQuestion | undefined;
}

export interface RunQuestion {
  /** The argument's index in the call. */
  readonly argument: number;
  /** Such as `b: int = 42`. */
  readonly label: string;
  readonly documentation: string;
  /** Whether an empty input leaves the argument out. */
  readonly optional: boolean;
  /** Whether the question is repeated until an input is empty. */
  readonly rest: boolean;
  /** How many parameters will be asked for after this one. */
  readonly remaining: number;
}

/** The request that answers a `RegistryItem` for each registry that holds anything. */
export const registriesRequest = "callsight/registries";

export interface RegistryItem {
  readonly id: string;
  readonly label: string;
  /** Where the registry is made. */
  readonly location?: Location | undefined;
  readonly entries: number;
}

/** The request that takes `{ registry: id }` and answers its `EntryItem`s, by name. */
export const entriesRequest = "callsight/entries";

export interface EntryItem {
  readonly name: string;
  /** The dialect's table, such as `names` or `arguments`. */
  readonly table: string;
  readonly signature?: string | undefined;
  /** Plain text. */
  readonly documentation: string;
  readonly deprecated: boolean;
  readonly location: Location;
  /** Absent where the entry cannot be run. */
  readonly run?: RunArgument | undefined;
  /** On a platform, what calls the name and what registers it, such as `ipcRenderer.invoke → ipcMain.handle`. */
  readonly direction?: string | undefined;
  readonly callers?: readonly CallerItem[];
  /** Whether a call whose name is computed may reach it too. */
  readonly mayHaveUnseenCallers?: boolean;
}

export interface CallerItem {
  readonly location: Location;
  /** The line of code, which may be cut short. */
  readonly text: string;
}

/** The request that answers the `Coverage` of the workspace, or `null` while the compiler is not running. */
export const coverageRequest = "callsight/coverage";

export interface Coverage {
  /** Each file that has fully checked calls, with their number. */
  readonly checked: readonly { readonly uri: string; readonly calls: number }[];
  /** The calls that were not fully checked. */
  readonly unchecked: readonly CoverageGap[];
  /** What may register names that cannot be read. */
  readonly openings: readonly CoverageGap[];
}

export interface CoverageGap {
  readonly location: Location;
  /** Plain text. */
  readonly reason: string;
}

export type RunAnswer = RunSuccess | RunFailure;

export interface BackgroundError {
  readonly error: string;
  readonly stack?: string;
}

export interface RunSuccess {
  readonly ok: true;
  /** The awaited result, formatted. A string is its own text. */
  readonly value: string;
  /** The whole result with a line for each item. It is JSON where JSON loses nothing. */
  readonly document?: { readonly text: string; readonly language: "json" | "javascript" | "text" };
  /** What the program raised outside the call, such as a port in use. A client should not show plain success then. */
  readonly backgroundErrors?: readonly BackgroundError[];
  /** The program's own calls that the run held back, each with its place. */
  readonly heldCalls?: readonly string[];
  /** What the run wrote to the console. */
  readonly output: string;
  readonly milliseconds: number;
}

export interface RunFailure {
  readonly ok: false;
  readonly error: string;
  /** The error with its frames, mapped to the source files. */
  readonly stack?: string;
  readonly backgroundErrors?: readonly BackgroundError[];
  readonly heldCalls?: readonly string[];
  /** The name of a held call that the program needed. A client may offer to run again with it in `allow`. */
  readonly waitsFor?: string;
  readonly output: string;
  readonly milliseconds: number;
}

/** The method of the notification that carries a `Status`. */
export const statusNotification = "callsight/status";

export interface Status {
  readonly state: "indexing" | "ready" | "error";
  /** How many names are registered in the workspace. */
  readonly entries: number;
  /** Set where the workspace calls names but registers none, as when only one side of an application is open. */
  readonly hasOnlyCalls?: true;
  readonly message?: string;
  /** It follows once edits have paused, and stays until the next one is known. */
  readonly summary?: Summary;
}

/** What came of checking the whole workspace. */
export interface Summary {
  readonly errors: number;
  readonly warnings: number;
  /** How many calls were fully checked. */
  readonly checked: number;
  readonly unchecked: number;
  /** Why a clean result may mean little, and what helps. Each is a line of plain text. */
  readonly caveats: readonly string[];
}

/** The command that follows a fix and selects what the fix wrote. It takes that location. */
export const showWrittenCommand: string = "callsight.showWritten";

/** The answer to `textDocument/prepareRename`. Where the rename is refused, it is the error's `data`. */
export interface RenameTarget {
  readonly range: Location["range"];
  readonly placeholder: string;
}
