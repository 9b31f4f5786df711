import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Connection,
  MessageType,
  Position,
} from "vscode-languageserver";
import { argumentsOfRun, runStep, titleOfRun } from "../features/running/run-inputs.js";
import { runTargetOf } from "../features/running/run-target.js";
import { offeredCall, type RunnableCall, runnableCalls } from "../features/running/runnable-calls.js";
import { type RunAnswer, type RunArgument, type RunStep, runCommand } from "../protocol.js";
import type { Call, RunTarget } from "../run/model.js";
import { run } from "../run/run.js";
import type { Session } from "./session.js";
import { showMessage } from "./status.js";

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
  return (calls ?? []).map(({ title, name }) => {
    const argument: RunArgument = { title, uri, position, name };
    return { title: `Run ${title}`, command: runCommand, arguments: [argument] };
  });
}

export async function executeRun(
  connection: Connection,
  session: Session,
  argument: unknown,
  token: CancellationToken,
): Promise<RunAnswer> {
  if (!isRunArgument(argument)) return refusal(malformed);
  const call: RunnableCall | string = findCall(session, argument);
  const { inputs = [] } = argument;
  const answer: RunAnswer = typeof call === "string" ? refusal(call) : await runCall(session, call, inputs, token);
  const title: string = typeof call === "string" ? argument.title : titleOfRun(call, inputs);
  if (!session.options.showsRunResults && !session.ended.aborted) announce(connection, title, answer);
  return answer;
}

export function answerRunStep(session: Session, argument: unknown): RunStep {
  if (!isRunArgument(argument)) return { title: "", error: malformed };
  const call: RunnableCall | string = findCall(session, argument);
  if (typeof call === "string") return { title: argument.title, error: call };
  return session.read(({ snapshot }) => runStep(snapshot, call, argument.inputs ?? []));
}

export function canAsk(session: Session): boolean {
  return session.options.asksForArguments === true;
}

/** The call, or why it is refused. It is read again, so that only what stands in the document can run. */
function findCall(session: Session, argument: RunArgument): RunnableCall | string {
  if (!session.trusted) return "Callsight runs no code in a workspace that is not trusted.";
  const { uri, position } = argument;
  const call = session.ask(uri, position, ({ snapshot }, at) => offeredCall(snapshot, at, argument, canAsk(session)));
  return call ?? "The call has changed since the run was offered. Ask for it again.";
}

async function runCall(
  session: Session,
  offered: RunnableCall,
  inputs: readonly string[],
  token: CancellationToken,
): Promise<RunAnswer> {
  const { name, method, entry } = offered;
  const args: unknown[] | undefined = argumentsOfRun(offered, inputs);
  if (args === undefined) return refusal(`${titleOfRun(offered, inputs)} needs more arguments.`);
  const target: RunTarget | undefined = session.read(({ snapshot }) => runTargetOf(snapshot, entry, offered));
  if (target === undefined) return refusal(`The registry of ${name} is not made in this workspace.`);
  const call: Call = { target, method, name, args };

  const cancellation: AbortController = new AbortController();
  const cancel = (): void => cancellation.abort();
  if (token.isCancellationRequested) cancel();
  token.onCancellationRequested(cancel);
  session.ended.addEventListener("abort", cancel);
  const timeout: unknown = session.settings.run?.timeout;
  const timeoutSeconds: number | undefined = typeof timeout === "number" && timeout > 0 ? timeout : undefined;
  const answer: RunAnswer = await run(session.workspace, call, {
    timeoutSeconds,
    signal: cancellation.signal,
    buildEdits: (file) => session.analysis.buildEdits(file),
  });
  session.ended.removeEventListener("abort", cancel);
  return answer;
}

function isRunArgument(value: unknown): value is RunArgument {
  const { title, uri, name, position, inputs = [] }: Partial<RunArgument> = value ?? {};
  return (
    Array.isArray(inputs) &&
    [title, uri, name, ...inputs].every((field) => typeof field === "string") &&
    Position.is(position)
  );
}

function refusal(error: string): RunAnswer {
  return { ok: false, error, output: "", milliseconds: 0 };
}

function announce(connection: Connection, title: string, answer: RunAnswer): void {
  const message: string = answer.ok ? `${title} → ${answer.value}` : `${title} failed: ${answer.error}`;
  const tooLong: boolean = message.length > longestMessage;
  const type: MessageType = answer.ok ? MessageType.Info : MessageType.Error;
  showMessage(connection, type, tooLong ? `${message.slice(0, longestMessage)}…` : message);
  const details: string[] = [answer.output.trimEnd(), tooLong ? message : "", (!answer.ok && answer.stack) || ""];
  if (details.some(Boolean)) connection.console.log([title, ...details].filter(Boolean).join("\n"));
}
