import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completion } from "../../server/features/completion/completion.js";
import { references } from "../../server/features/references.js";
import { rename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const manifest = (id) => `{
  "name": "atlas",
  "engines": { "vscode": "*" },
  "contributes": {
    "commands": [{ "command": "${id}", "title": "Zoom" }],
    "atlasShortcuts": [{ "title": "Zoom", "command": "${id}" }],
    "keybindings": [{ "key": "z", "command": "^${id}" }],
    "viewsWelcome": [{ "view": "maps", "contents": "No \\"map\\".\\n[Zoom](command:${id}?%5B2%5D)" }],
    "walkthroughs": [{ "steps": [{ "completionEvents": ["onCommand:${id}"] }] }]
  }
}`;

const header = 'import * as vscode from "vscode";\n';
const script = (id) => `${header}
vscode.commands.registerCommand("${id}", (level?: number) => level);
vscode.window.createStatusBarItem().command = "${id}";
export const lens = { title: "Zoom", command: "${id}", arguments: [2] };
export const pick = { label: "Zoom", command: "${id}" };
export const trust = { enabledCommands: ["vscode.open", "${id}"] };
export const hover = "[Zoom](command:${id})";
export const link = (query: string) => \`[\${query}](command:${id}?\${query})\`;
export function tell(view: vscode.Webview) {
  view.postMessage({ command: "atlas.zoom" });
  const message = { command: "atlas.zoom", title: "Zoom" };
  view.postMessage(message);
}
`;

const files = (id) => ({
  "package.json": manifest(id),
  "package.nls.json": `{ "welcome": "[Zoom](command:${id})" }`,
  "main.ts": script(id),
});

test("finds and renames every spelling from each of them, and leaves a webview's messages alone", () => {
  const project = projectForTest(files("atlas.zoom"));
  const context = contextOf(project);
  const starts = Object.entries(files("atlas.ZOOM")).flatMap(([name, text]) =>
    [...text.matchAll(/ZOOM/g)].map(({ index }) => ({ file: project.path(name), offset: index })),
  );
  expect(starts).toHaveLength(13);
  for (const at of starts) {
    expect(references(context, at, true)).toHaveLength(starts.length);
    const renaming = rename(context, at, "atlas.magnify");
    if (!renaming || "refusal" in renaming) throw new Error(renaming?.refusal);
    for (const [name, expected] of Object.entries(files("atlas.magnify"))) {
      const file = project.path(name);
      const document = TextDocument.create(file, "", 0, context.locator.text(file));
      expect(TextDocument.applyEdits(document, renaming.edit.changes?.[context.locator.uriOf(file)] ?? [])).toBe(
        expected,
      );
    }
  }
});

test.each([
  ["atlas zoom", "a name in a link can hold only"],
  ["vscode.open", '"vscode.open" is built into the platform'],
])("a rename to %s is refused", (newName, reason) => {
  const project = projectForTest(files("atlas.zoom"));
  const at = { file: project.path("main.ts"), offset: script("atlas.zoom").indexOf("atlas.zoom") };
  expect(rename(contextOf(project), at, newName)).toEqual({ refusal: expect.stringContaining(reason) });
});

function completed(name, marked, label) {
  const project = projectForTest(files("atlas.zoom"));
  const at = typeInto(project, name, marked);
  const edit = completion(contextOf(project), at)?.items.find((item) => item.label === label)?.textEdit;
  const document = TextDocument.create(at.file, "", 0, marked.replace("‸", ""));
  return edit && "range" in edit ? TextDocument.applyEdits(document, [edit]) : undefined;
}

test.each([
  'vscode.commands.executeCommand("‸");',
  'vscode.window.createStatusBarItem().command = "‸";',
  'let item: vscode.StatusBarItem; export const show = () => { item.command = "‸"; };',
  'const other = { title: "Zoom", command: "‸" };',
  'const other = "a\\n[Zoom](command:‸?1) or [b](command:b)";',
])("completes the extension's and the editor's commands in %s", (code) => {
  const marked = script("atlas.zoom") + code;
  for (const id of ["atlas.zoom", "workbench.action.closeAllEditors"]) {
    expect(completed("main.ts", marked, id)).toBe(marked.replace("‸", id));
  }
});

test.each(["(command:", "onCommand:", '"^'])("completes after %s in package.json", (before) => {
  const whole = manifest("atlas.zoom");
  expect(completed("package.json", whole.replace(`${before}atlas.zoom`, `${before}at‸l`), "atlas.zoom")).toBe(whole);
});

test("offers nothing for a command of another kind", () => {
  const marked = `${script("atlas.zoom")}const task = { command: "‸", cwd: "." };`;
  expect(completed("main.ts", marked, "atlas.zoom")).toBeUndefined();
});
