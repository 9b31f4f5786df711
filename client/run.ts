import { type CancellationToken, type LogOutputChannel, ProgressLocation, window } from "vscode";
import type { RunAnswer } from "../server/protocol.js";
import { durationText, notificationText } from "./notification-text.js";

type SendRun = (token: CancellationToken) => Promise<RunAnswer>;

const showOutput: string = "Show Output";

/** Shows a run's progress and then its answer. A cancelled run has no answer. */
export async function presentRun(
  title: string,
  output: LogOutputChannel,
  send: SendRun,
): Promise<RunAnswer | undefined> {
  const answer: RunAnswer | undefined = await window.withProgress(
    { location: ProgressLocation.Notification, title: `Running ${notificationText(title)}`, cancellable: true },
    (_progress, token) => answerUnlessCancelled(send, token),
  );
  if (!answer) {
    output.info(`${title} was cancelled.`);
    return undefined;
  }
  log(title, answer, output);
  // Not awaited: a notification settles only when the user dismisses it.
  void notify(title, answer).then((choice) => choice === showOutput && output.show(true));
  return answer;
}

async function answerUnlessCancelled(send: SendRun, token: CancellationToken): Promise<RunAnswer | undefined> {
  const answer: RunAnswer = await send(token).catch((error: unknown) => ({
    ok: false,
    error: error instanceof Error ? error.message : String(error),
    output: "",
    milliseconds: 0,
  }));
  return token.isCancellationRequested ? undefined : answer;
}

function log(title: string, answer: RunAnswer, output: LogOutputChannel): void {
  if (answer.output) output.info(`${title} printed:\n${answer.output.trimEnd()}`);
  const time: string = durationText(answer.milliseconds);
  if (answer.ok) output.info(`${title} returned after ${time}:\n${answer.value}`);
  else output.error(`${title} failed after ${time}:\n${answer.stack ?? answer.error}`);
}

function notify(title: string, answer: RunAnswer): Thenable<string | undefined> {
  const call: string = notificationText(title);
  const time: string = durationText(answer.milliseconds);
  return answer.ok
    ? window.showInformationMessage(`${call} → ${notificationText(answer.value)} (${time})`, showOutput)
    : window.showErrorMessage(`${call} failed after ${time}: ${notificationText(answer.error)}`, showOutput);
}
