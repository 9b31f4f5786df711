import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { references } from "../../server/features/references.js";
import { rename } from "../../server/features/rename/rename.js";
import { diagnosticsOf } from "../support/fixtures.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const listener = (name) => `function receive(message) {
  switch (message.type) {
    case "${name}": return message.mode === "quick";
  }
}
`;

const platforms = [
  {
    platform: "an extension",
    listen: "chrome.runtime.onMessage.addListener(receive);",
    send: "chrome.runtime.sendMessage",
  },
  {
    platform: "a webview",
    listen: "panel.webview.onDidReceiveMessage(receive);",
    send: "acquireVsCodeApi().postMessage",
  },
];

test.each(platforms)("the messages of $platform get the editor's features", ({ listen, send }) => {
  const project = projectForTest({ "host.js": listener("store") + listen, "page.js": "" });
  const ask = (feature, name, ...more) => {
    const at = typeInto(project, "page.js", `${send}({ type: "${name}" });`);
    return feature(contextOf(project, false), at, ...more);
  };
  expect(ask(completion, "‸").items.map(({ label }) => label)).toEqual(["store"]);
  expect(ask(hover, "‸store").contents.value).toContain("store");
  expect(ask(definition, "‸store")).toMatchObject([{ targetRange: { start: { line: 2 } } }]);
  expect(new Set(ask(references, "‸store", true).map(({ uri, range }) => `${uri}:${range.start.line}`)).size).toBe(2);

  const renamed = Object.entries(ask(rename, "‸store", "keep").edit.changes).map(([uri, edits]) => {
    const text = project.workspace.text(URI.parse(uri).fsPath.replaceAll("\\", "/"));
    return TextDocument.applyEdits(TextDocument.create(uri, "", 0, text), edits);
  });
  expect(renamed.sort()).toEqual([listener("keep") + listen, `${send}({ type: "keep" });`].sort());

  const fixes = (context, { file, offset }) => quickFixes(context, { file, start: offset, end: offset });
  const titles = ask(fixes, "‸stor").map(({ title }) => title.split(" ")[0]);
  expect(titles).toContain("Change");
  expect(titles).toContain("Register");
});

test.each([
  'export type Message = { type: "store" };',
  'port.postMessage({ type: "store" });',
  "export const html = `<script>send({ type: 'store' })</script>`;",
])("rename is refused where it would leave %s behind", (other) => {
  const project = projectForTest({
    "host.js": listener("store") + platforms[0].listen,
    "other.ts": other,
    "page.js": "",
  });
  const at = typeInto(project, "page.js", 'chrome.runtime.sendMessage({ type: "‸store" });');
  expect(rename(contextOf(project), at, "keep")).toEqual({ refusal: expect.stringContaining("other.ts:1") });
});

test("a sender follows an edit of the property that its listener compares", () => {
  const host = (key) => `chrome.runtime.onMessage.addListener((message) => message.${key} === "open");`;
  const project = projectForTest({
    "host.js": host("verb"),
    "page.js": 'chrome.runtime.sendMessage({ verb: "open", task: "shut" });',
  });
  const messages = () => diagnosticsOf(project).map(({ message }) => message);
  expect(messages()).toEqual([]);
  project.workspace.setBuffer(project.path("host.js"), host("task"));
  expect(messages()).toEqual([expect.stringContaining('"shut"')]);
});

test("a name in a script inside a string is renamed, and is read anew after an edit", () => {
  const page = (name) =>
    `export const html = (id: string) => \`<script nonce="\${id}">acquireVsCodeApi().postMessage({ type: '${name}' });</script>\`;`;
  const host = `${listener("store")}panel.webview.onDidReceiveMessage(receive);`;
  const project = projectForTest({ "host.js": host, "page.ts": "" });
  const at = typeInto(project, "page.ts", page("‸store"));
  const renamed = Object.entries(rename(contextOf(project, false), at, "keep").edit.changes).map(([uri, edits]) => {
    const text = project.workspace.text(URI.parse(uri).fsPath.replaceAll("\\", "/"));
    return TextDocument.applyEdits(TextDocument.create(uri, "", 0, text), edits);
  });
  expect(renamed).toContain(page("keep"));
  typeInto(project, "page.ts", page("‸stroe"));
  expect(diagnosticsOf(project).map(({ message }) => message)).toEqual([
    expect.stringContaining('did you mean "store"'),
  ]);
});
