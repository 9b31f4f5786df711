import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { keysOnOffer } from "../../server/features/completion/values.js";
import { definition } from "../../server/features/definition.js";
import { hover } from "../../server/features/hover.js";
import { references } from "../../server/features/references.js";
import { rename } from "../../server/features/rename/rename.js";
import { writeFiles } from "../support/project.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";
import { applyEdit, openMarked } from "./editing.js";

const header = 'import { invoke } from "@tauri-apps/api/core";\n';
const [mainFile, notesFile] = ["src-tauri/src/main.rs", "src-tauri/src/notes.rs"];
const main = `mod notes;
use notes::save;
fn main() {
    // Call save 😀 once.
    save(1, None);
    store.save();
    Store::save();
    builder().invoke_handler(tauri::generate_handler![notes::save, other::version]);
}`;
const notes = `/// Writes a note.
#[tauri::command]
pub fn save(note_id: u8, title: Option<String>) -> bool { true }`;

function open(call = 'invoke("sa‸ve", { noteId: 1 });', files: Record<string, string> = {}) {
  const crate = { "src-tauri/Cargo.toml": "", [mainFile]: main, [notesFile]: notes };
  const project = projectForTest({ ...crate, "page.ts": "", ...files });
  const at = typeInto(project, "page.ts", header + call);
  const diagnostics = () => project.analysis.report(at.file).diagnostics;
  return { project, at, context: contextOf(project), diagnostics, codes: () => diagnostics().map(({ code }) => code) };
}

test("definition, references and hover cross into Rust", () => {
  const { context, at } = open();
  expect(definition(context, at)).toMatchObject([
    { targetUri: expect.stringMatching(/notes\.rs$/), targetRange: { start: { line: 2, character: 7 } } },
  ]);
  expect(references(context, at, true)?.map(({ uri }) => uri.split("/").at(-1))).toEqual([
    "page.ts",
    "main.rs",
    "notes.rs",
  ]);
  expect(JSON.stringify(hover(context, at))).toMatch(/noteId: uint8.*: bool.*Writes a note/);
});

test("the keys of a command are completed", () => {
  const { context, at } = open('invoke("save", { ‸ });');
  expect(keysOnOffer(context.snapshot, at.file, at.offset)?.keys).toMatchObject([
    { label: "noteId", optional: false },
    { label: "title", optional: true },
  ]);
});

test.each(["page.ts", notesFile])("a rename from %s changes the function, its uses and its callers", (start) => {
  const { project, context, at } = open();
  const from = start === notesFile ? { file: project.path(start), offset: notes.indexOf("save") } : at;
  const renaming = rename(context, from, "keep");
  const changes = renaming && "edit" in renaming ? renaming.edit.changes : undefined;
  const texts = ["page.ts", mainFile, notesFile].map(project.path).map((file) => {
    const document = TextDocument.create(file, "", 0, context.locator.text(file));
    return TextDocument.applyEdits(document, changes?.[context.locator.uriOf(file)] ?? []);
  });
  expect(texts).toEqual([
    `${header}invoke("keep", { noteId: 1 });`,
    main.replaceAll("notes::save", "notes::keep").replace("save(1", "keep(1"),
    notes.replace("save", "keep"),
  ]);
});

test.each([
  ["a-b", {}, "cannot be the name of a Rust function"],
  ["match", {}, "cannot be the name of a Rust function"],
  ["builder", {}, "already uses"],
  ["keep", { [notesFile]: `${notes}\nfn f() { let save = 1; }` }, "may mean something else"],
  ["keep", { [notesFile]: `${notes}\nfn f() { run!(save); }` }, "may mean something else"],
  ["keep", { [notesFile]: `${notes}\nmacro_rules! go { () => { save(1) } }` }, "may mean something else"],
  ["keep", { [notesFile]: `${notes}\nmod a { use b::*; fn f() { save(); } }` }, "may mean something else"],
  ["keep", { [notesFile]: `${notes}\n#[path = "x.rs"] mod a; fn f() { a::save(); }` }, "may mean something else"],
  ["keep", { "src-tauri/build.rs": 'const COMMANDS: &[&str] = &["save"];' }, "a string in Rust"],
  ["keep", { "src-tauri/permissions/notes.toml": 'commands.allow = ["save"]' }, "a permission"],
  ["keep", { [notesFile]: "make_commands!();" }, "cannot be found"],
])("a rename to %s is refused with %j", (name, files, reason) => {
  const { context, at } = open(undefined, files);
  expect(rename(context, at, name)).toEqual({ refusal: expect.stringContaining(reason) });
});

const command = "#[tauri::command]\npub fn $() {}\n";
const listing = (path) => `fn main() { builder().invoke_handler(tauri::generate_handler![${path}]); }`;

test.each([
  [
    "its module has its name",
    { "main.rs": `mod save;\nuse save::*;\nfn f() { save::$(); $(); }\n${listing("save::$")}`, "save.rs": command },
  ],
  [
    "its tests call it",
    {
      "main.rs": `mod notes;\n${listing("notes::$")}`,
      "notes.rs": `${command}#[cfg(test)]\nmod tests {\n use super::*;\n fn t() { $(); assert_eq!($(), super::$()); assert!(x.save()); } }`,
    },
  ],
  [
    "it calls a function of the same name",
    {
      "main.rs": `mod db;\nmod commands;\n${listing("commands::notes::$")}`,
      "commands/mod.rs": "pub mod notes;\npub use self::notes::{$};",
      "commands/notes.rs":
        "use crate::db;\n#[tauri::command]\npub fn $() { db::save(); super::super::db::save(); disk::save(); }",
      "db.rs":
        "pub fn save() {}\nfn all() { save(); crate::commands::$(); }\nmod tests { use super::save; fn t() { save(); } }",
    },
  ],
])("a command is renamed where %s", (_, sources) => {
  const crate = (name) =>
    Object.fromEntries(
      Object.entries(sources).map(([file, text]) => [`src-tauri/src/${file}`, text.replaceAll("$", name)]),
    );
  const { project, context, at } = openMarked({
    "src-tauri/Cargo.toml": "",
    ...crate("save"),
    "page.ts": `${header}invoke("‸save");`,
  });
  const renaming = rename(context, at, "keep");
  expect(renaming).toHaveProperty("edit");
  expect(applyEdit(project, renaming.edit)).toEqual({ ...crate("keep"), "page.ts": `${header}invoke("keep");` });
});

test("an edit in Rust updates the callers, saved or not", () => {
  const { project, codes } = open();
  expect(codes()).toEqual([]);
  typeInto(project, notesFile, notes.replace("u8", "String"));
  expect(codes()).toEqual(["argument-type"]);
  project.workspace.closeBuffer(project.path(notesFile));
  expect(codes()).toEqual([]);
  writeFiles(project.root, { [mainFile]: main.replace("notes::save, ", "") });
  project.workspace.filesChanged([project.path(mainFile)]);
  expect(codes()).toEqual(["unknown-name"]);
});

test("a Rust file that comes or goes updates the callers", () => {
  const { project, codes } = open('invoke("‸save");');
  expect(codes()).toEqual(["argument-type"]);
  rmSync(project.path(notesFile));
  project.workspace.filesChanged([project.path(notesFile)]);
  expect(codes()).toEqual([]);
  writeFiles(project.root, { [notesFile]: notes });
  project.workspace.filesChanged([project.path(notesFile)]);
  expect(codes()).toEqual(["argument-type"]);
});

test.each([
  [mainFile, main.replace("version]", "version")],
  [mainFile, main.replace("save(1, None);", 'save("')],
  [mainFile, main.replace("save(1, None);", "/* ")],
  [notesFile, notes.replace("String>)", "")],
  [notesFile, notes.replace("u8,", "u8, extra")],
])("half-typed Rust in %s raises no alarm: %#", (file, text) => {
  expect(open(undefined, { [file]: text }).codes()).toEqual([]);
});

test("a workspace without Tauri reads no Rust", () => {
  const project = projectForTest({ [mainFile]: main, "page.ts": 'import "electron";' });
  project.analysis.report(project.path("page.ts"));
  expect([...project.workspace.filesInUse()].filter((file) => file.endsWith(".rs"))).toEqual([]);
});

test.each([
  ["{ limit: 1, shelf: 2, sealed }", "{ limit: 1, filter: { shelf: 2, sealed } }"],
  ["{\n  shelf: 2,\n  sealed,\n}", "{\n  filter: {\n    shelf: 2,\n    sealed,\n  },\n}"],
  ["{ shelf: 2, limit: 1, sealed }", undefined],
])("keys that belong under a parameter are moved there: %j", (payload, mended) => {
  const rust = `#[derive(serde::Deserialize)] struct Filter { shelf: u8, sealed: bool }
#[tauri::command] pub fn save(filter: Filter, limit: Option<u8>) {}`;
  const call = (written: string) => `const sealed = true;\ninvoke("save", ${written});`;
  const { diagnostics, codes } = open(`${call(payload)}‸`, { [notesFile]: rust });
  expect(codes()).toEqual(["argument-type"]);
  const edit = diagnostics()[0]?.rewrite?.edit;
  const text = header + call(payload);
  expect(edit && text.slice(0, edit.place.start) + edit.text + text.slice(edit.place.end)).toBe(
    mended && header + call(mended),
  );
});
