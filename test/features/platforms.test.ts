import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { references } from "../../server/features/references.js";
import { rename } from "../../server/features/rename/rename.js";
import { runTargetOf } from "../../server/features/running/run-target.js";
import { signatureHelp } from "../../server/features/signature-help.js";
import { snapshotOf } from "../support/project.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const manifest = (id) =>
  `{ "name": "x", "engines": { "vscode": "*" }, "activationEvents": ["onCommand:${id}"], "contributes": { "commands": [{ "command": "${id}" }] } }`;

const platforms = [
  {
    platform: "Electron",
    name: "save",
    files: (name) => ({
      "host.ts": `import { ipcMain } from "electron";\n/** Saves it. */\nipcMain.handle("${name}", (_event, text: string) => 1);\n`,
    }),
    call: 'import { ipcRenderer } from "electron";\nipcRenderer.invoke',
    created: 'ipcMain.handle("x.created", (_event: unknown, arg1: number) => {',
    places: 2,
  },
  {
    platform: "VS Code",
    name: "x.save",
    files: (name) => ({
      "package.json": manifest(name),
      "host.ts": `import { commands } from "vscode";\n/** Saves it. */\ncommands.registerCommand("${name}", (text: string) => 1);\n`,
    }),
    call: 'import * as vscode from "vscode";\nvscode.commands.executeCommand',
    created: 'commands.registerCommand("x.created", (arg1: number) => {',
    places: 4,
  },
  {
    platform: "Meteor",
    name: "save",
    files: (name) => ({
      "host.ts": `Meteor.methods({\n  /** Saves it. */\n  ${name === "save" ? name : `"${name}"`}(text: string) { return 1; },\n});\n`,
    }),
    call: "Meteor.call",
    created: '"x.created": (arg1: number) => {',
    places: 2,
  },
  {
    platform: "Socket.IO",
    name: "save",
    files: (name) => ({
      "host.ts": `import { Server } from "socket.io";\nnew Server().on("connection", (socket) => {\n  socket.on("disconnect", () => {});\n  /** Saves it. */\n  socket.on("${name}", (text: string) => 1);\n});\n`,
    }),
    call: 'import { io } from "socket.io-client";\nio().emit',
    created: 'socket.on("x.created", (arg1: number) => {',
    places: 2,
  },
];

function apply(project, edit) {
  for (const [uri, edits] of Object.entries(edit.changes)) {
    const file = URI.parse(uri).fsPath.replaceAll("\\", "/");
    project.workspace.setBuffer(
      file,
      TextDocument.applyEdits(TextDocument.create(uri, "", 0, project.workspace.text(file)), edits),
    );
  }
  expect(project.analysis.staleFiles().flatMap((file) => project.analysis.report(file).diagnostics)).toEqual([]);
}

test.each(platforms)("$platform gets every feature but run", ({ name, files, call, created, places }) => {
  const project = projectForTest({ ...files(name), "use.ts": "" });
  const ask = (feature, args, ...more) => {
    const at = typeInto(project, "use.ts", call + args);
    return feature(contextOf(project, false), at, ...more);
  };
  const label = `${name}(text: string): number`;
  const ownItems = ask(completion, '("‸').items.filter(({ detail }) => detail !== "built in");
  expect(ownItems).toMatchObject([{ label: name, detail: label }]);
  expect(ask(signatureHelp, `("${name}", ‸)`, {})).toMatchObject({ signatures: [{ label }], activeParameter: 0 });
  const onName = `("‸${name}", "a");`;
  expect(ask(hover, onName).contents.value).toBe(`${label}\n\nSaves it.`);
  expect(JSON.stringify(ask(definition, onName))).toContain("host.ts");
  expect(ask(references, onName, true)).toHaveLength(places);
  expect(
    snapshotOf(project)
      .names.allEntries()
      .map((entry) => runTargetOf(snapshotOf(project), entry)),
  ).toEqual([undefined]);

  apply(project, ask(rename, onName, "x.store").edit);
  for (const [file, text] of Object.entries(files("x.store")))
    expect(project.workspace.text(project.path(file))).toBe(text);

  const fixes = (context, { file, offset }) => quickFixes(context, { file, start: offset, end: offset });
  apply(project, ask(fixes, '("‸x.stoer", "a");').find(({ title }) => title.startsWith("Change")).edit);
  apply(project, ask(fixes, '("‸x.created", 1);').find(({ title }) => title.startsWith("Register")).edit);
  expect(project.workspace.text(project.path("host.ts"))).toContain(created);
});
