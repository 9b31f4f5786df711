import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { normalizePath } from "../../server/workspace/paths.js";
import { contextOf, projectForTest } from "./cursor.js";

/** A project of some files, with the position that `‸` marks in one of them. */
export function openMarked(files: Record<string, string>) {
  const plain = Object.entries(files).map(([name, text]) => [name, text.replace("‸", "")]);
  const project = projectForTest(Object.fromEntries(plain));
  const [name, text] = Object.entries(files).find(([, each]) => each.includes("‸"));
  return { project, context: contextOf(project), at: { file: project.path(name), offset: text.indexOf("‸") } };
}

/** Applies an edit as unsaved text, and returns the new text of each file that it changed. */
export function applyEdit({ root, workspace }, { changes }) {
  const texts: Record<string, string> = {};
  for (const [uri, edits] of Object.entries<[]>(changes)) {
    const file = normalizePath(URI.parse(uri).fsPath);
    const text = TextDocument.applyEdits(TextDocument.create(uri, "", 0, workspace.text(file)), edits);
    workspace.setBuffer(file, text);
    texts[file.slice(root.length + 1)] = text;
  }
  return texts;
}
