import { expect, test } from "vitest";
import type { WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { type Renaming, rename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const main = 'import { ipcMain } from "electron";\nipcMain.handle("say", (_event: unknown, text: string) => text);\n';
const head = 'import { ipcRenderer as ipc } from "electron";';
const forms: Record<string, (code: string) => string> = {
  "a.vue": (code) => `<template>\n  <p\n    @click="${code}"\n  />\n</template>\n<script setup>${head}</script>\n`,
  "a.svelte": (code) => `<script>${head}</script>\n<p\n  onclick={() => ${code}}\n></p>\n`,
  "a.astro": (code) => `---\n${head}\n---\n<p\n  id={${code}}\n></p>\n`,
  "a.html": (code) => `<script>const ipc = require("electron").ipcRenderer;</script>\n<p\n  onclick="${code}"\n></p>\n`,
};
const names = Object.keys(forms);

function open(name: string, marked: string) {
  const project = projectForTest({ "main.ts": main, [name]: "" });
  const at = typeInto(project, name, marked);
  const context = contextOf(project);
  const applied = ({ changes = {} }: WorkspaceEdit) => {
    const document = TextDocument.create("", "", 0, marked.replace("‸", ""));
    return TextDocument.applyEdits(document, changes[context.locator.uriOf(at.file)] ?? []);
  };
  const fixes = () => quickFixes(context, { file: at.file, start: at.offset, end: at.offset });
  return { project, at, context, applied, fixes };
}
const inMarkup = (name: string, code: string) => open(name, forms[name]?.(code) ?? "");

test.each(names)("a name in the markup of %s has a hover and a definition, and is renamed", (name) => {
  const { context, at, applied } = inMarkup(name, "ipc.invoke('s‸ay', 'a')");
  expect(JSON.stringify(hover(context, at))).toContain("text: string");
  expect(JSON.stringify(definition(context, at))).toContain("main.ts");
  expect(applied((rename(context, at, "tell") as Renaming).edit)).toBe(forms[name]?.("ipc.invoke('tell', 'a')"));
});

test.each(names)("a name is completed in the markup of %s", (name) => {
  const { context, at } = inMarkup(name, "ipc.invoke('‸')");
  expect(completion(context, at)?.items.map(({ label }) => label)).toEqual(["say"]);
});

test.each(["a.vue", "a.html"])("no edit ends an attribute in %s", (name) => {
  const renaming = inMarkup(name, "ipc.invoke('s‸ay', 'a')");
  expect(rename(renaming.context, renaming.at, 'a"b')).toEqual({ refusal: expect.stringContaining("markup") });
  const { context, at } = inMarkup(name, "ipc.invoke('s‸");
  const [item] = completion(context, at)?.items ?? [];
  expect(item?.textEdit).toMatchObject({
    range: { end: context.locator.rangeOf({ ...at, start: 0, end: at.offset }).end },
  });
});

test.each(names)("each fix in the markup of %s leaves it clean", (name) => {
  const { project, at, applied, fixes } = inMarkup(name, "ipc.invoke('s‸ya', 'a')");
  const own = fixes().filter(({ title }) => !title.startsWith("Register"));
  const texts = own.map(({ edit }) => applied(edit));
  expect(texts).toEqual([
    forms[name]?.("ipc.invoke('say', 'a')"),
    forms[name]?.("ipc.invoke('sya', 'a')").replace(/( *)<p/, "$1<!-- callsight-ignore unknown-name -->\n$&"),
  ]);
  for (const text of texts) {
    project.workspace.setBuffer(at.file, text);
    expect(project.analysis.report(at.file).diagnostics).toEqual([]);
  }
});

test("a script gets a script's comment", () => {
  const { applied, fixes } = open("a.vue", `<script>\n${head}\nipc.invoke("s‸ya");\n</script>`);
  expect(applied(fixes().at(-1)?.edit ?? {})).toContain(`${head}\n// callsight-ignore unknown-name\nipc`);
});

test.each([
  ["a.vue", `<template lang="pug">\np(@click="ipc.send('a')")\n</template>`, "the template is written in pug"],
  ["a.vue", '<script lang="coffee">ipc.send "a"</script>', "the script is written in coffee"],
  ["a.svelte", "{#if ipc.send('a')", "the markup has a syntax error"],
  ["a.html", '<p onclick="ipc.send(&quot;a&quot;)">', "this code in the template cannot be read"],
])("what cannot be read in %s is listed as unchecked: %s", (name, text, reason) => {
  const { project, at } = open(name, text);
  expect(project.analysis.report(at.file).unchecked.map((each) => each.reason)).toContain(reason);
});

test("types follow edits to a component, also to its language", () => {
  const script = (lang: string, value: string) =>
    `<script setup${lang}>${head}\nlet value = ${value};\nvalue = ${value};\nipc.invoke("say", value);</script>`;
  const { project, at } = open("a.vue", "");
  const codesOf = (text: string) => {
    project.workspace.setBuffer(at.file, text);
    return project.analysis.report(at.file).diagnostics.map(({ code }) => code);
  };
  expect(codesOf(script("", "String(Math.random())"))).toEqual([]);
  expect(codesOf(script(' lang="ts"', "Math.random()"))).toEqual(["argument-type"]);
  expect(codesOf(script(' lang="ts"', "Math.random().toFixed()"))).toEqual([]);
  expect(codesOf(script(' lang="ts"', "Math.random() + 1"))).toEqual(["argument-type"]);
});

test("no ignore comment is offered where it would land inside a tag", () => {
  const script = '<script>const ipc = require("electron").ipcRenderer;</script>';
  const { fixes } = open("a.html", `${script}\n<p title="a\n<b>" onclick="ipc.invoke('‸nope')"></p>\n`);
  expect(fixes().map(({ title }) => title)).toEqual([expect.stringContaining("Register")]);
});
