import { type Memento, Uri, window, workspace } from "vscode";

const agreedKey: string = "agreedToTopLevelCode";
const goOn: string = "Continue";
const mostFilesNamed: number = 12;

/** Before a workspace's first run, says which files will be loaded. Answers whether the user goes on. */
export async function confirmFirstRun(files: readonly string[], memory: Memento): Promise<boolean> {
  if (memory.get<boolean>(agreedKey, false)) return true;
  const named: string[] = files.slice(0, mostFilesNamed).map((uri) => workspace.asRelativePath(Uri.parse(uri)));
  if (files.length > named.length) named.push(`and ${files.length - named.length} more`);
  const detail: string = [
    named.join("\n"),
    "What that code does, such as starting a server or writing to a database, happens for real. " +
      "Callsight asks once for this workspace.",
  ].join("\n\n");
  const message: string = "Running a function also runs the top-level code of these files and of what they import.";
  if ((await window.showWarningMessage(message, { modal: true, detail }, goOn)) !== goOn) return false;
  await memory.update(agreedKey, true);
  return true;
}
