import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const files = {
  "src/math.ts": `import { createRegistry } from "callsight";

export const math = createRegistry();
math.register("math.triple", (n: number) => n * 3);
math.register("label", () => "x");
math.register("math.half", (n: number) => n / 2);
`,
  "src/use.ts": `import { math } from "./math.js";

const LABEL = "labl";
math.call("math.triple", 1);
math.call("math.triple", 2);
math.call(LABEL);
math.call("math.half", 2);
math.call("math." + "half", 2);
`,
  "src/ipc-main.ts":
    'import { ipcMain } from "electron";\n\nipcMain.handle("note:save", () => 1);\nipcMain.handle("note:open", () => 1);\n',
  "src/ipc-page.ts": `import { ipcRenderer } from "electron";

type Channels = "note:open" | "note:save";
const ask = (channel: Channels) => ipcRenderer.invoke(channel);
ask("note:save");
`,
  "src-tauri/Cargo.toml": '[package]\nname = "notes"\n',
  "src-tauri/src/main.rs":
    "mod greet;\n\nfn main() {\n    builder().invoke_handler(tauri::generate_handler![greet::greet]);\n}\n",
  "src-tauri/src/greet.rs": "#[tauri::command]\npub fn greet() {}\n",
  "src/tauri-page.ts":
    'import { invoke } from "@tauri-apps/api/core";\n\ninvoke("greet");\ninvoke("publish", { noteId: 1 });\n',
};

const editor = useEditor({ files, settings: { "files.refactoring.autoSave": false } });

/** The files with unsaved edits. */
const editedFiles = () =>
  editor.evaluate(({ workspace }) =>
    workspace.textDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => workspace.asRelativePath(uri)),
  );

/** Generates the types, and waits until TypeScript's extension has read them, which lets it rename the names. */
async function openWithTypes() {
  await editor.open("src/math.ts");
  if (!existsSync(join(editor.workspace, "src/callsight-env.d.ts"))) {
    await editor.placeCursorAfter("math = createReg");
    await editor.chooseCodeAction("Generate result types");
    await editor.notification("is up to date").waitFor();
  }
  await editor.open("src/use.ts");
  await editor.placeCursorAfter('"math.tri');
  const signature = () =>
    editor.evaluate(async ({ commands, window: { activeTextEditor: active } }) => {
      const { document, selection } = active;
      const hovers = await commands.executeCommand(
        "vscode.executeHoverProvider",
        document.uri,
        selection.start.with({ character: 6 }),
      );
      return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join("");
    });
  await expect.poll(signature).toContain('"math.triple"');
}

test.each([
  ["a name that is taken", '"math.tri', "label", "is already registered"],
  ["a blank name", '"math.tri', " ", "blank"],
  ["a name that is taken, from before the quote", "math.call(", "label", "is already registered"],
  ["a name that is pieced together elsewhere", '"math.hal', "math.halve", "pieced together"],
])("TypeScript does not carry out the refused rename to %s", async (_, before, name, reason) => {
  await openWithTypes();
  await editor.placeCursorAfter(before);
  // This asks each extension in turn, as F2 does, and has an answer to wait for.
  const changed = await editor.evaluate(async ({ commands, window: { activeTextEditor: active } }, name) => {
    const { document, selection } = active;
    const edit = await commands.executeCommand(
      "vscode.executeDocumentRenameProvider",
      document.uri,
      selection.end,
      name,
    );
    return edit?.size ?? 0;
  }, name);
  expect(changed).toBe(0);
  await editor.notification(reason).waitFor();
});

test("F2 shows the refusal and changes nothing, and then renames to a free name", async () => {
  await openWithTypes();
  await editor.startRename("label");
  await editor.press("Enter");
  await editor.notification('"label" is already registered').waitFor();
  expect(await editedFiles()).toEqual([]);

  await editor.placeCursorAfter('"math.tri');
  await editor.startRename("math.thrice");
  await editor.press("Enter");
  await expect.poll(async () => (await editedFiles()).sort()).toEqual(["src/math.ts", "src/use.ts"]);
  expect((await editor.text()).match(/"math\.thrice"/g)).toHaveLength(2);
});

test("a channel is renamed from its union", async () => {
  await editor.open("src/ipc-page.ts");
  await editor.placeCursorAfter('| "note:sa');
  await editor.startRename("note:keep");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toBe(files["src/ipc-page.ts"].replaceAll("note:save", "note:keep"));
  await editor.open("src/ipc-main.ts");
  expect(await editor.text()).toContain('handle("note:keep"');
});

test("a command is renamed, and the module of the same name is not", async () => {
  await editor.open("src/tauri-page.ts");
  await editor.placeCursorAfter('"gre');
  await editor.startRename("welcome");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('invoke("welcome")');
  await editor.open("src-tauri/src/main.rs");
  expect(await editor.text()).toBe(files["src-tauri/src/main.rs"].replace("::greet", "::welcome"));
});

test("Register writes a Rust command and shows it", async () => {
  await editor.open("src/tauri-page.ts");
  await editor.placeCursorAfter('"pub');
  await editor.chooseCodeAction('Register "publish" in src-tauri/src/main.rs');
  await expect.poll(() => editor.selectedText()).toMatch(/^#\[tauri::command\]\nfn publish\(note_id: f64\).*\}$/s);
  await editor.open("src/tauri-page.ts");
  await expect.poll(() => editor.diagnostics()).toEqual([]);
});

test("a misspelt constant is changed", async () => {
  await editor.open("src/use.ts");
  await editor.placeCursorAfter("call(LAB");
  await editor.chooseCodeAction('Change to "label"');
  await expect.poll(() => editor.text()).toContain('const LABEL = "label";');
  await expect.poll(() => editor.diagnostics()).toEqual([]);
});

test("the command after a fix needs nothing of the list that offered it", async () => {
  await editor.open("src/use.ts");
  await editor.placeCursorAfter("call(LAB");
  await expect.poll(() => editor.codeActions()).toContain('Register "labl" in src/math.ts');
  const command = await editor.evaluate(async ({ commands, window: { activeTextEditor: active } }) => {
    const actions = await commands.executeCommand(
      "vscode.executeCodeActionProvider",
      active.document.uri,
      active.selection,
    );
    return actions.find(({ title }) => title.startsWith("Register")).command;
  });
  expect(command.arguments ?? []).toEqual([]);
  await editor.command(command.command);
  await expect.poll(() => editor.text()).toBe(files["src/math.ts"]);
});
