import { type Disposable, type LogOutputChannel, window } from "vscode";
import type { Location, RunAnswer, RunSuccess } from "../server/protocol.js";
import { notificationText } from "./notification-text.js";
import { durationText } from "./phrases.js";
import { ResultDocuments } from "./result-documents.js";
import { ResultMarks } from "./result-marks.js";
import { shortened, shortResult, shortText } from "./result-text.js";

interface FinishedRun {
  readonly name: string;
  readonly title: string;
  readonly location: Location;
  /** Runs the same again, and lets the program call this name by itself. */
  allow(name: string): unknown;
}

const showOutput: string = "Show Output";

/** Shows the answer to a run: beside the call, in a notification, in the output channel and, if long, as a document. */
export class RunResults implements Disposable {
  private readonly marks: ResultMarks = new ResultMarks();
  private readonly documents: ResultDocuments = new ResultDocuments();

  constructor(private readonly output: LogOutputChannel) {}

  expectAt(location: Location): void {
    this.marks.expectAt(location);
  }

  async show(run: FinishedRun, answer: RunAnswer): Promise<void> {
    const { title, location } = run;
    const time: string = durationText(answer.milliseconds);
    for (const { error, stack } of answer.backgroundErrors ?? []) {
      this.output.error(`${title} raised an error in the background:\n${stack ?? error}`);
    }
    if (answer.ok) return this.showValue(run, answer, time);
    this.output.error(`${title} failed after ${time}:\n${answer.stack ?? answer.error}`);
    this.marks.show(location, "failure", `✗ ${shortened(answer.error)}`, answer.stack ?? answer.error);
    const message: string = `${notificationText(title)} failed after ${time}: ${notificationText(answer.error)}`;
    const { waitsFor } = answer;
    const allowing: string[] = waitsFor === undefined ? [] : [`Allow ${notificationText(waitsFor)} and Run Again`];
    const notification: Thenable<string | undefined> = window.showErrorMessage(message, ...allowing, showOutput);
    this.offerOutput(notification);
    void notification.then((choice) => waitsFor !== undefined && choice === allowing[0] && run.allow(waitsFor));
  }

  dispose(): void {
    this.marks.dispose();
    this.documents.dispose();
  }

  private async showValue({ name, title, location }: FinishedRun, answer: RunSuccess, time: string): Promise<void> {
    this.output.info(`${title} returned after ${time}:\n${answer.value}`);
    const short: string | undefined =
      answer.document?.language === "text" ? shortText(answer.value) : shortResult(answer.value);
    const whole: string = answer.document?.text ?? answer.value;
    const lines: number = whole.trimEnd().split("\n").length;
    const summary: string = short ?? `${lines > 1 ? `${lines} lines` : `${whole.length} characters`}, in a document`;
    const held: string = answer.heldCalls ? `. Held back: ${notificationText(answer.heldCalls.join(", "))}` : "";
    const message: string = `${notificationText(title)} → ${notificationText(summary)} (${time})`;
    const [fault] = answer.backgroundErrors ?? [];
    if (fault) {
      this.marks.show(location, "warning", `⚠ ${summary}, but: ${shortened(fault.error)}`, fault.stack ?? fault.error);
      const warning: string = `${message}, but the program raised an error: ${notificationText(fault.error)}${held}`;
      this.offerOutput(window.showWarningMessage(warning, showOutput));
    } else {
      this.marks.show(location, "success", `→ ${summary}`, `${title} → ${summary} (${time})`);
      // The call may be out of sight, and a screen reader does not read what stands beside it.
      this.offerOutput(window.showInformationMessage(message + held, showOutput));
    }
    if (short === undefined) await this.documents.open(name, whole, answer.document?.language === "text");
  }

  /** This does not wait, because a notification settles only when the user dismisses it. */
  private offerOutput(notification: Thenable<string | undefined>): void {
    void notification.then((choice) => choice === showOutput && this.output.show(true));
  }
}
