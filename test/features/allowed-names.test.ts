import { expect, test } from "vitest";
import type { WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { rename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const main = `import { ipcMain } from "electron";
ipcMain.handle("open", () => {});
ipcMain.handle("save", () => {});
ipcMain.handle("it's", () => {});
ipcMain.on("save", () => {});`;

/** A project whose preload looks names up in `allowed`, with the cursor at `‸` in its page. */
function open(list: string, page: string, lookup = "allowed.includes(name)") {
  const files = {
    "package.json": '{ "devDependencies": { "electron": "41" } }',
    "main.js": main,
    "list.js": `export const allowed = ${list};`,
    "preload.js": `import { contextBridge, ipcRenderer } from "electron";
import { allowed } from "./list.js";
contextBridge.exposeInMainWorld("api", {
  ask(name) { if (!${lookup}) throw new Error(name); return ipcRenderer.invoke(name); },
  tell(name) { if (${lookup}) ipcRenderer.send(name); },
  free: (name) => ipcRenderer.invoke(name),
});`,
    "page.js": "",
  };
  const project = projectForTest(files);
  const at = typeInto(project, "page.js", page);
  const context = contextOf(project);
  /** The list and the page after an edit, which has to leave the project clean. */
  const apply = (edit: WorkspaceEdit) => {
    const paths = ["list.js", "page.js", "main.js"].map(project.path);
    const texts = paths.map((file) => {
      const document = TextDocument.create(file, "", 0, project.workspace.text(file) ?? "");
      const text = TextDocument.applyEdits(document, edit.changes?.[context.locator.uriOf(file)] ?? []);
      project.workspace.setBuffer(file, text);
      return text;
    });
    expect(paths.flatMap((file) => project.analysis.report(file).diagnostics)).toEqual([]);
    return { list: texts[0]?.slice("export const allowed = ".length, -1), page: texts[1] };
  };
  const fix = (title: string) => {
    const fixes = quickFixes(context, { file: at.file, start: at.offset, end: at.offset });
    expect(fixes).not.toEqual([]);
    const found = fixes.find((each) => each.title.startsWith(title));
    return found && apply(found.edit);
  };
  const renameTo = (name: string) => {
    const renaming = rename(context, at, name);
    return !renaming || "refusal" in renaming ? renaming?.refusal : apply(renaming.edit).list;
  };
  return { fix, renameTo };
}

test.each([
  ['["open"]', '["open", "save"]'],
  ["['open',]", "['open', 'save',]"],
  ['[\n  "open", // why\n]', '[\n  "open", // why\n  "save",\n]'],
  ['[\r\n\t"open" // why\r\n]', '[\r\n\t"open", // why\r\n\t"save"\r\n]'],
  ['[...["open"]]', '[...["open"], "save"]'],
  ['Object.freeze(["open"])', 'Object.freeze(["open", "save"])'],
  ['["OPEN"].map((each) => each.toLowerCase())', undefined],
])("the fix adds a name to %j", (list, expected) => {
  expect(open(list, 'window.api.ask("sa‸ve");').fix("Add")?.list).toBe(expected);
});

test("the fix adds to a set and to an object of flags, and escapes the name", () => {
  const page = 'window.api.ask("it‸\'s");';
  expect(open("new Set(['open'])", page, "allowed.has(name)").fix("Add")?.list).toBe("new Set(['open', 'it\\'s'])");
  expect(open("{ open: true }", page, "allowed[name]").fix("Add")?.list).toBe('{ open: true, "it\'s": true }');
  expect(open("{ open: 3 }", page, "allowed[name]").fix("Add")).toBeUndefined();
});

test("the fix changes a member to the one that is exposed", () => {
  expect(open('["open"]', 'window.api.a‸ks("open");').fix("Change")?.page).toBe('window.api.ask("open");');
});

test.each([
  ['["open", "save"]', "allowed.includes(name)", '["file:open", "save"]'],
  ["new Set([...['open']])", "allowed.has(name)", "new Set([...['file:open']])"],
  ["{ open: true }", "allowed[name]", '{ "file:open": true }'],
])("rename changes the list %s", (list, lookup, expected) => {
  expect(open(list, 'window.api.ask("op‸en");', lookup).renameTo("file:open")).toBe(expected);
});

test("rename changes a list whose wrapper is not called with the name", () => {
  expect(open('["open"]', 'window.api.free("op‸en");').renameTo("show")).toBe('["show"]');
});

test("rename is refused where the item also lets in a name of another table, or is pieced together", () => {
  expect(open('["save"]', 'window.api.ask("sa‸ve"); window.api.tell("save");').renameTo("keep")).toContain(
    "another kind of call",
  );
  expect(open('["op" + "en"]', 'window.api.ask("op‸en");').renameTo("show")).toContain("pieced together");
});
