import {
  CancellationTokenSource,
  type Disposable,
  type LogOutputChannel,
  type Memento,
  ProgressLocation,
  Uri,
  window,
} from "vscode";
import { ExecuteCommandRequest, type LanguageClient } from "vscode-languageclient/node";
import {
  type Debuggee,
  debugCommand,
  debuggeeNotification,
  type RunAnswer,
  type RunArgument,
  type RunOutput,
  type RunPlan,
  type RunStep,
  runOutputNotification,
  runPlanRequest,
  runStepRequest,
} from "../server/protocol.js";
import { askForArguments } from "./ask-arguments.js";
import { debugUntilStopped, type Interruption } from "./debugger.js";
import { confirmFirstRun } from "./first-run.js";
import { notificationText } from "./notification-text.js";
import { OutputLines } from "./output-lines.js";
import { RunResults } from "./run-results.js";
import { RunStarts } from "./run-starts.js";

interface LastRun {
  readonly command: string;
  readonly argument: RunArgument;
}

/** What a run in progress does with the server's notifications about it. */
interface Listener {
  print(text: string): void;
  attach(debuggee: Debuggee): void;
}

const noticeMilliseconds: number = 3000;
const lastRunKey: string = "lastRun";
/** VS Code may learn that the debugger lost its process a moment before the server says why the process ended. */
const answerGraceMilliseconds: number = 1000;

/** Takes a run from the user's click to its result: the first-run notice, the arguments, and the progress. */
export class Runs implements Disposable {
  private readonly results: RunResults;
  private readonly listeners: Map<number | undefined, Listener> = new Map();
  private readonly starts: RunStarts = new RunStarts();
  private lastId: number = 0;

  constructor(
    private readonly output: LogOutputChannel,
    private readonly memory: Memento,
  ) {
    this.results = new RunResults(output);
  }

  listenTo(client: LanguageClient): void {
    client.onNotification(runOutputNotification, ({ runId, text }: RunOutput) =>
      this.listeners.get(runId)?.print(text),
    );
    client.onNotification(debuggeeNotification, (ready: Debuggee) => this.listeners.get(ready.runId)?.attach(ready));
  }

  /** Runs or debugs a call, and asks for the inputs that it lacks. A cancelled run has no answer. */
  async start(client: LanguageClient, command: string, offered: RunArgument): Promise<RunAnswer | undefined> {
    const started = this.starts.once(offered, () => this.carryOut(client, command, offered));
    if (started) return started;
    window.setStatusBarMessage(`${notificationText(offered.title)} has been started already.`, noticeMilliseconds);
    return undefined;
  }

  private async carryOut(
    client: LanguageClient,
    command: string,
    offered: RunArgument,
  ): Promise<RunAnswer | undefined> {
    const given: readonly string[] = offered.inputs ?? [];
    const step = (inputs: readonly string[]): Promise<RunStep> =>
      client.sendRequest(runStepRequest, { ...offered, inputs: [...given, ...inputs] });
    const first: RunStep = await step([]);
    const plan: RunPlan | null = await client.sendRequest(runPlanRequest, offered);
    if (first.error !== undefined || !plan) {
      const error: string = first.error ?? "The call has changed since the run was offered. Ask for it again.";
      void window.showErrorMessage(notificationText(error));
      return { ok: false, error, output: "", milliseconds: 0 };
    }
    if (!(await confirmFirstRun(plan.files, this.memory))) return undefined;
    const verb: string = command === debugCommand ? "Debug" : "Run";
    const answers = await askForArguments(verb, offered.name, first, step, this.memory);
    if (!answers) return undefined;

    const run: LastRun = { command, argument: { ...offered, inputs: [...given, ...answers.inputs] } };
    void this.memory.update(lastRunKey, run);
    this.results.expectAt(plan.location);
    const answer: RunAnswer | "restart" | undefined = await this.send(client, run, answers.title);
    const again: RunArgument = { ...run.argument, mayHaveMoved: true };
    if (answer === "restart") {
      this.output.info(`${answers.title} was stopped, and starts again.`);
      return this.carryOut(client, command, again);
    }
    const allow = (name: string): unknown =>
      this.start(client, command, { ...again, allow: [...(again.allow ?? []), name] });
    if (answer)
      await this.results.show({ name: offered.name, title: answers.title, location: plan.location, allow }, answer);
    else this.output.info(`${answers.title} was cancelled.`);
    return answer;
  }

  async repeat(client: LanguageClient): Promise<RunAnswer | undefined> {
    const last: LastRun | undefined = this.memory.get<LastRun>(lastRunKey);
    if (last) return this.start(client, last.command, { ...last.argument, mayHaveMoved: true });
    void window.showInformationMessage('Nothing has run in this workspace yet. Start with "Callsight: Run Function…".');
    return undefined;
  }

  dispose(): void {
    this.results.dispose();
  }

  /** Sends the request itself, because the language client's own way of sending it cannot be cancelled. */
  private async send(client: LanguageClient, run: LastRun, title: string): Promise<RunAnswer | "restart" | undefined> {
    const { command, argument } = run;
    const runId: number = ++this.lastId;
    const cancellation: CancellationTokenSource = new CancellationTokenSource();
    const lines: OutputLines = new OutputLines((text) => this.output.info(text));
    let debuggerFault: RunAnswer | undefined;
    let isRestarted: boolean = false;
    const interrupt = (how: Interruption): void => {
      isRestarted = how === "restart";
      cancellation.cancel();
    };
    this.listeners.set(runId, {
      print: (text) => lines.write(text),
      attach: (debuggee) =>
        debugUntilStopped(debuggee, title, Uri.parse(argument.uri), interrupt).then(
          () => setTimeout(() => cancellation.cancel(), answerGraceMilliseconds),
          (error: unknown) => {
            debuggerFault = failure(error);
            cancellation.cancel();
          },
        ),
    });
    // The debugger has its own Stop button, and a notification would cover the code for the whole session.
    const isDebug: boolean = command === debugCommand;
    const heading: string = `${isDebug ? "Debugging" : "Running"} ${notificationText(title)}`;
    const location: ProgressLocation = isDebug ? ProgressLocation.Window : ProgressLocation.Notification;
    this.output.info(heading);
    const answer: RunAnswer = await window.withProgress({ location, title: heading, cancellable: true }, (_, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      const params = { command, arguments: [{ ...argument, runId }] };
      return client.sendRequest(ExecuteCommandRequest.type, params, cancellation.token).catch(failure);
    });
    this.listeners.delete(runId);
    lines.flush();
    if (isRestarted) return "restart";
    return debuggerFault ?? (cancellation.token.isCancellationRequested ? undefined : answer);
  }
}

function failure(error: unknown): RunAnswer {
  return { ok: false, error: error instanceof Error ? error.message : String(error), output: "", milliseconds: 0 };
}
