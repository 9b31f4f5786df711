import { type InputBox, InputBoxValidationSeverity, type Memento, QuickInputButtons, window } from "vscode";
import type { RunQuestion, RunStep } from "../server/protocol.js";
import { notificationText } from "./notification-text.js";

type AskServer = (inputs: readonly string[]) => Promise<RunStep>;
type Reply = { readonly input: string; readonly step: RunStep } | "back" | "cancel";

/** Asks the server's questions one by one, each filled in with its last answer. The user may give up. */
export async function askForArguments(
  verb: string,
  name: string,
  first: RunStep,
  askServer: AskServer,
  memory: Memento,
): Promise<{ readonly title: string; readonly inputs: readonly string[] } | undefined> {
  const inputs: string[] = [];
  const earlier: RunStep[] = [];
  let step: RunStep = first;
  while (step.next) {
    const key: string = `input:${step.next.argument}:${name}`;
    const box: InputBox = createBox(`${verb} ${step.title}`, step.next, inputs.length);
    box.value = memory.get<string>(key, "");
    const reply: Reply = await replyTo(box, (input) => askServer([...inputs, input]));
    box.dispose();
    if (reply === "cancel") return undefined;
    if (reply === "back") {
      inputs.pop();
      step = earlier.pop() ?? first;
      continue;
    }
    void memory.update(key, reply.input || undefined);
    inputs.push(reply.input);
    earlier.push(step);
    step = reply.step;
  }
  return { title: step.title, inputs };
}

function createBox(title: string, question: RunQuestion, answered: number): InputBox {
  const { label, documentation, optional, rest, remaining } = question;
  const box: InputBox = window.createInputBox();
  box.title = title;
  box.step = answered + 1;
  box.totalSteps = rest ? undefined : answered + 1 + remaining;
  box.prompt = notificationText(documentation ? `${label} — ${documentation}` : label);
  const ifEmpty: string = rest ? ". Empty if there are no more" : optional ? ". Empty to leave it out" : "";
  box.placeholder = `A literal, JSON or plain text${ifEmpty}`;
  box.buttons = answered > 0 ? [QuickInputButtons.Back] : [];
  box.ignoreFocusOut = true;
  return box;
}

function replyTo(box: InputBox, judge: (input: string) => Promise<RunStep>): Promise<Reply> {
  return new Promise((resolve) => {
    const check = async (isAccepted: boolean): Promise<void> => {
      const input: string = box.value;
      const step: RunStep = await judge(input).catch((error: unknown) => ({ title: "", error: String(error) }));
      if (isAccepted && step.error === undefined) resolve({ input, step });
      // An answer to what has been typed over is of no use, and a box that is merely still empty is no mistake.
      else if (input === box.value) box.validationMessage = input || isAccepted ? messageFor(step) : undefined;
    };
    box.onDidChangeValue(() => check(false));
    box.onDidAccept(() => check(true));
    box.onDidTriggerButton(() => resolve("back"));
    box.onDidHide(() => resolve("cancel"));
    box.show();
    if (box.value) void check(false);
  });
}

function messageFor({ error, warning }: RunStep): InputBox["validationMessage"] {
  const message: string | undefined = error ?? warning;
  const severity = error === undefined ? InputBoxValidationSeverity.Warning : InputBoxValidationSeverity.Error;
  return message === undefined ? undefined : { message: notificationText(message), severity };
}
