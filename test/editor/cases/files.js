import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  files: {
    "src/extra.ts": `import { registry } from "./commands.js";

registry.register("extra", () => 1);
registry.call("nothing");
`,
    "misspelt/callsight.json": '{ "exlude": [], "externalNames": 1, "severity": {} }',
    "broken/callsight.json": '{ "exclude": [] "severity": {} }',
    "declared/callsight.json": '{ "$schema": "../schema.json", "exlude": [] }',
    "schema.json": '{ "properties": { "$schema": {} }, "additionalProperties": false }',
  },
});

const path = (name) => join(editor.workspace, name);

/** Who reports each problem of a file. */
function reporters(name) {
  return editor.evaluate(
    ({ languages, Uri }, file) =>
      languages.getDiagnostics(Uri.file(file)).map(({ source }) => (source === "callsight" ? source : "VS Code")),
    path(name),
  );
}

test("callsight.json has completion, and each mistake in it is listed once, with Callsight's advice", async () => {
  await editor.open("misspelt/callsight.json");
  const offered = () =>
    editor.evaluate(async ({ commands, window }) => {
      const { document } = window.activeTextEditor;
      const position = document.positionAt(document.getText().indexOf("{}") + 1);
      const { items } = await commands.executeCommand("vscode.executeCompletionItemProvider", document.uri, position);
      return items.map(({ label }) => label.label ?? label);
    });
  await expect.poll(offered).toContain("unknown-name");
  // Once VS Code has checked a file that was opened later, it has checked this one.
  await editor.open("broken/callsight.json");
  await expect.poll(() => reporters("broken/callsight.json")).toContain("VS Code");
  await editor.open("misspelt/callsight.json");
  await expect.poll(() => reporters("misspelt/callsight.json")).toEqual(["callsight", "callsight"]);
  expect((await editor.diagnostics())[0].message).toContain('did you mean "exclude"');
});

test.each(["broken", "declared"])(
  "a mistake that VS Code finds too is listed once, open or not: %s",
  async (folder) => {
    const name = `${folder}/callsight.json`;
    await expect.poll(() => reporters(name)).toEqual(["callsight"]);
    await editor.open(name);
    await expect.poll(() => reporters(name)).toEqual(["VS Code"]);
    await editor.reset();
    await expect.poll(() => reporters(name)).toEqual(["callsight"]);
  },
);

test("a callsight.json that is a link counts, and follows edits to its target", async () => {
  await editor.open("src/extra.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  mkdirSync(path("../elsewhere"));
  writeFileSync(path("../elsewhere/settings.json"), '{ "externalNames": ["nothing"] }');
  symlinkSync(path("../elsewhere/settings.json"), path("callsight.json"));
  await expect.poll(() => editor.diagnosticCodes()).toEqual([]);
  writeFileSync(path("../elsewhere/settings.json"), "{}");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  rmSync(path("callsight.json"));
});

test("a file that is moved from a terminal leaves nothing in its old tab", async () => {
  await editor.open("src/extra.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  renameSync(path("src/extra.ts"), path("src/moved.ts"));
  await expect.poll(() => editor.diagnosticCodes()).toEqual([]);
  await editor.open("src/moved.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
});
