import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Connection,
  MessageType,
  Position,
} from "vscode-languageserver";
import { findRun } from "../features/running/find-run.js";
import { argumentsOfRun, runStep, titleOfRun } from "../features/running/run-inputs.js";
import { runTargetOf } from "../features/running/run-target.js";
import { type RunnableCall, runnableCalls } from "../features/running/runnable-calls.js";
import {
  type Debuggee,
  debugCommand,
  debuggeeNotification,
  type RunAnswer,
  type RunArgument,
  type RunOutput,
  type RunPlan,
  type RunStep,
  runCommand,
  runOutputNotification,
} from "../protocol.js";
import { debug } from "../run/debug.js";
import { filesLoadedBy } from "../run/loaded-files.js";
import type { Call, RunOptions, RunTarget } from "../run/model.js";
import { run } from "../run/run.js";
import type { Session } from "./session.js";
import { showMessage } from "./status.js";

type Start = (call: Call, options: RunOptions) => Promise<RunAnswer>;

const longestMessage = 500;
const malformed: string = `${runCommand} takes the argument that its code action carries.`;

export function runActions(session: Session, params: CodeActionParams): (CodeAction | Command)[] {
  // A run is of no kind, so that an editor never applies it among its fixes on save.
  if (!session.trusted || params.context?.only?.length) return [];
  const { uri } = params.textDocument;
  const position: Position = params.range.start;
  const takesLiterals: boolean = session.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  return runCommandsAt(session, uri, position).map((command) =>
    takesLiterals ? { title: command.title, command } : command,
  );
}

export function runCommandsAt(session: Session, uri: string, position: Position): Command[] {
  if (!session.trusted) return [];
  const calls = session.ask(uri, position, ({ snapshot }, at) => runnableCalls(snapshot, at, canAsk(session)));
  return (calls ?? []).flatMap(({ title, name }) => {
    const argument: RunArgument = { title, uri, position, name };
    return runCommandsOf(session).map((command) => ({
      title: `${command === debugCommand ? "Debug" : "Run"} ${title}`,
      command,
      arguments: [argument],
    }));
  });
}

/** Debug is only for a client that attaches a debugger, since the process would wait for one for ever. */
export function runCommandsOf(session: Session): string[] {
  return session.options.attachesDebugger === true ? [runCommand, debugCommand] : [runCommand];
}

export async function executeRun(
  connection: Connection,
  session: Session,
  command: string,
  argument: unknown,
  token: CancellationToken,
): Promise<RunAnswer> {
  if (!isRunArgument(argument)) return refusal(malformed);
  const call: RunnableCall | string = findCall(session, argument);
  const { inputs = [], runId } = argument;
  const title: string =
    typeof call === "string" ? argument.title : session.read(({ snapshot }) => titleOfRun(snapshot, call, inputs));
  // A notification fails only when the client has gone, and then the session ends the run.
  const notify = (method: string, params: RunOutput | Debuggee): void =>
    void connection.sendNotification(method, { ...params, runId }).catch(() => undefined);
  const onOutput = session.options.streamsRunOutput
    ? (text: string) => notify(runOutputNotification, { text })
    : undefined;
  const start: Start = (made, options) =>
    command === debugCommand
      ? debug(session.workspace, made, { ...options, onOutput }, (waiting) => notify(debuggeeNotification, waiting))
      : run(session.workspace, made, { ...options, onOutput });
  const answer: RunAnswer =
    typeof call === "string" ? refusal(call) : await runCall(session, call, { ...argument, title }, token, start);
  if (!session.options.showsRunResults && !session.ended.aborted) announce(connection, title, answer);
  return answer;
}

export function answerRunStep(session: Session, argument: unknown): RunStep {
  if (!isRunArgument(argument)) return { title: "", error: malformed };
  const call: RunnableCall | string = findCall(session, argument);
  if (typeof call === "string") return { title: argument.title, error: call };
  return session.read(({ snapshot }) => runStep(snapshot, call, argument.inputs ?? []));
}

export function answerRunPlan(session: Session, argument: unknown): RunPlan | null {
  const call: RunnableCall | string = isRunArgument(argument) ? findCall(session, argument) : malformed;
  if (typeof call === "string") return null;
  const { site } = call;
  const target: RunTarget | undefined = targetOf(session, call);
  return session.read(({ snapshot, locator }) => ({
    location: locator.locationOf(site.role === "call" ? site.place : site.namePlace),
    files: (target ? filesLoadedBy(snapshot, target) : []).map((file) => locator.uriOf(file)),
  }));
}

function targetOf(session: Session, call: RunnableCall): RunTarget | undefined {
  return session.read(({ snapshot }) => runTargetOf(snapshot, call.entry, call.route.leading));
}

export function canAsk(session: Session): boolean {
  return session.options.asksForArguments === true;
}

/** The call, or why it is refused. It is read again, so that only what stands in the document can run. */
function findCall(session: Session, argument: RunArgument): RunnableCall | string {
  if (!session.trusted) return "Callsight runs no code in a workspace that is not trusted.";
  const { uri, position } = argument;
  const call = session.ask(uri, position, ({ snapshot }, at) => findRun(snapshot, at, argument, canAsk(session)));
  return call ?? "The call has changed since the run was offered. Ask for it again.";
}

async function runCall(
  session: Session,
  offered: RunnableCall,
  { title, inputs = [], allow }: RunArgument,
  token: CancellationToken,
  start: Start,
): Promise<RunAnswer> {
  const { name, method } = offered;
  const args: unknown[] | undefined = session.read(({ snapshot }) => argumentsOfRun(snapshot, offered, inputs));
  if (args === undefined) return refusal(`${title} needs more arguments.`);
  const target: RunTarget | undefined = targetOf(session, offered);
  if (target === undefined) return refusal(`The registry of ${name} is not made in this workspace.`);
  const call: Call = { target, method, name, args, allow };

  const cancellation: AbortController = new AbortController();
  const cancel = (): void => cancellation.abort();
  if (token.isCancellationRequested) cancel();
  token.onCancellationRequested(cancel);
  session.ended.addEventListener("abort", cancel);
  const timeout: unknown = session.settings.run?.timeout;
  const timeoutSeconds: number | undefined = typeof timeout === "number" && timeout > 0 ? timeout : undefined;
  const answer: RunAnswer = await start(call, {
    timeoutSeconds,
    signal: cancellation.signal,
    buildEdits: (file) => session.analysis.buildEdits(file),
  });
  session.ended.removeEventListener("abort", cancel);
  return answer;
}

function isRunArgument(value: unknown): value is RunArgument {
  const { title, uri, name, position, inputs = [], allow = [] }: Partial<RunArgument> = value ?? {};
  return (
    Array.isArray(inputs) &&
    Array.isArray(allow) &&
    [title, uri, name, ...inputs, ...allow].every((field) => typeof field === "string") &&
    Position.is(position)
  );
}

function refusal(error: string): RunAnswer {
  return { ok: false, error, output: "", milliseconds: 0 };
}

function announce(connection: Connection, title: string, answer: RunAnswer): void {
  const faults = answer.backgroundErrors ?? [];
  const caveat: string = faults[0] ? `The program raised an error: ${faults[0].error}\n` : "";
  const held: string = answer.heldCalls ? `\nHeld back: ${answer.heldCalls.join(", ")}` : "";
  const message: string = answer.ok ? `${caveat}${title} → ${answer.value}${held}` : `${title} failed: ${answer.error}`;
  const tooLong: boolean = message.length > longestMessage;
  const type: MessageType = answer.ok ? (caveat ? MessageType.Warning : MessageType.Info) : MessageType.Error;
  showMessage(connection, type, tooLong ? `${message.slice(0, longestMessage)}…` : message);
  const details: string[] = [answer.output.trimEnd(), tooLong ? message : "", (!answer.ok && answer.stack) || ""];
  details.push(...faults.map(({ error, stack }) => stack ?? error));
  if (details.some(Boolean)) connection.console.log([title, ...details].filter(Boolean).join("\n"));
}
