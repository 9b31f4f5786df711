import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Connection,
  MessageType,
  Position,
} from "vscode-languageserver";
import { type RunnableCall, runnableCalls } from "../features/runnable-calls.js";
import { run } from "../run/run.js";
import { type RunAnswer, type RunArgument, runCommand } from "./protocol.js";
import type { Session } from "./session.js";
import { showMessage } from "./status.js";

const longestMessage = 500;

export function runActions(session: Session, params: CodeActionParams): (CodeAction | Command)[] {
  // A run is of no kind, so that an editor never applies it among its fixes on save.
  if (!session.trusted || params.context?.only?.length) return [];
  const { uri } = params.textDocument;
  const position: Position = params.range.start;
  const takesLiterals: boolean = session.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  return callsAt(session, uri, position).map(({ title, name }) => {
    const argument: RunArgument = { title, uri, position, name };
    const command: Command = { title: `Run ${title}`, command: runCommand, arguments: [argument] };
    return takesLiterals ? { title: command.title, command } : command;
  });
}

export async function executeRun(
  connection: Connection,
  session: Session,
  argument: unknown,
  token: CancellationToken,
): Promise<RunAnswer> {
  if (!isRunArgument(argument)) return refusal(`${runCommand} takes the argument that its code action carries.`);
  const answer: RunAnswer = await runArgument(session, argument, token);
  if (!session.options.showsRunResults && !session.ended.aborted) announce(connection, argument.title, answer);
  return answer;
}

async function runArgument(session: Session, argument: RunArgument, token: CancellationToken): Promise<RunAnswer> {
  if (!session.trusted) return refusal("Callsight runs no code in a workspace that is not trusted.");
  // The call is read again, so that only what stands in the document can run.
  const call: RunnableCall | undefined = callsAt(session, argument.uri, argument.position).find(
    ({ name, title }) => name === argument.name && title === argument.title,
  );
  if (call === undefined) return refusal("The call has changed since the run was offered. Ask for it again.");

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

function callsAt(session: Session, uri: string, position: Position): RunnableCall[] {
  return session.ask(uri, position, ({ analysis }, at) => runnableCalls(analysis, at)) ?? [];
}

function isRunArgument(value: unknown): value is RunArgument {
  const { title, uri, name, position }: Partial<RunArgument> = value ?? {};
  return [title, uri, name].every((field) => typeof field === "string") && Position.is(position);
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
