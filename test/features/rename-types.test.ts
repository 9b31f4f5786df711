import { expect, test } from "vitest";
import { rename } from "../../server/features/rename/rename.js";
import { diagnosticsOf } from "../support/fixtures.js";
import { applyEdit, openMarked } from "./editing.js";

const main = `import { ipcMain } from "electron";
ipcMain.handle("save", () => 1);
ipcMain.handle("open", () => 1);`;
const preload = (code) => `import { ipcRenderer } from "electron";\nimport type { T } from "./types.js";\n${code}`;
const union = 'export type T = "open" | "save";';
const map = "export interface T { open(): number; save(): number }";
const byUnion = 'function ask(channel: T) { return ipcRenderer.invoke(channel); }\nask("s‸ave");';
const byMap = 'function ask<K extends keyof T>(channel: K) { return ipcRenderer.invoke(channel); }\nask("s‸ave");';

function renamed(types, code, others = {}) {
  const { project, context, at } = openMarked({
    "main.ts": main,
    "types.ts": types,
    "preload.ts": preload(code),
    ...others,
  });
  const renaming = rename(context, at, "keep");
  if (!renaming || "refusal" in renaming) return renaming?.refusal;
  const texts = applyEdit(project, renaming.edit);
  expect(diagnosticsOf(project).filter(({ where }) => !where.includes("unused-name"))).toEqual([]);
  return texts;
}

test.each([
  [union, byUnion],
  [union.replace("save", "s‸ave"), byUnion.replace("‸", "")],
  ['type Writes = "save"; export type T = ("open" | Writes);', byUnion],
  [map, byMap],
  [map.replace("save", "s‸ave"), byMap.replace("‸", "")],
  ['interface Base { "save": 1 } export interface T extends Base { open: 1 } type Saved = T["save"];', byMap],
  ['export type T = Record<"open" | "save", 1>;', byMap],
  [`${map} type Result<K extends keyof T> = T[K]; type Saved = Result<"save">;`, byMap],
  [union, 'const name: T = "s‸ave"; ipcRenderer.invoke(name);'],
  [union, 'const api: { ask(channel: T): unknown } = { ask: (c) => ipcRenderer.invoke(c) };\napi.ask("s‸ave");'],
  [union, 'const api: { ask(channel: T): unknown } = { ask(c) { ipcRenderer.invoke(c); } };\napi.ask("s‸ave");'],
])("a channel is renamed in %s, for %s", (types, code) => {
  const after = (text) => text.replace("‸", "").replaceAll("save", "keep");
  expect(renamed(types, code)).toEqual({
    "main.ts": after(main),
    "types.ts": after(types),
    "preload.ts": after(preload(code)),
  });
});

test("a type that no site is declared with stays, and so does a payload", () => {
  const types = (key) => `export interface T { open: 1; ${key}: { mode: "save" } }\ntype Button = "open" | "save";`;
  expect(renamed(types("save"), byMap)["types.ts"]).toBe(types("keep"));
});

test("a union keeps the old name for the other direction", () => {
  const listens = `${byUnion}\nfunction hear(channel: T) { ipcRenderer.on(channel, () => {}); }\nhear("save");`;
  const texts = renamed(union, listens);
  expect(texts["types.ts"]).toBe('export type T = "open" | "save" | "keep";');
  expect(texts["preload.ts"]).toMatch(/ask\("keep"\).*hear\("save"\)/s);
});

test.each([
  [union, `${byUnion}\nconst labels: Record<T, string> = { open: "", save: "" };`, "other code of that type"],
  [union, `${byUnion}\nconst usual: T[] = ["save"];`, "other code of that type"],
  [union, `${byUnion}\nconst writes = (channel: T) => channel === "save";`, "other code of that type"],
  [map, `${byMap}\ndeclare const all: T; all.save();`, "other code of that type"],
  [
    map,
    `${byMap}\nfunction hear(channel: keyof T) { ipcRenderer.on(channel, () => {}); }\nhear("save");`,
    "another kind",
  ],
  ["export interface T { save: 1; open: 1; keep: 1 }", byMap, "already lists"],
  ['export type T = Lowercase<"OPEN" | "SAVE">;', byUnion, "cannot be changed"],
])("a rename is refused for %s and %s", (types, code, reason) => {
  expect(renamed(types, code)).toContain(reason);
});
