import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { coverage } from "../../server/features/coverage.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { entryItems, registryItems } from "../../server/features/registry-tree.js";
import { semanticTokens } from "../../server/features/semantic-tokens.js";
import { contextOf, projectForTest } from "./cursor.js";

const main = `import { ipcMain } from "electron";
import { opaque } from "elsewhere";
function route(name, handler) { ipcMain.handle(name, handler); }
route("app:name", () => "Notes");
route("app:version", () => 1);
route("app:opaque", opaque);
ipcMain.handleOnce("file:read", (event, path) => path);
ipcMain.on("quit", () => {});
`;
const preload = `import { ipcRenderer } from "electron";
ipcRenderer.invoke("app:name");
ipcRenderer.invoke("app:opaque", 1).then(() => { inCallback; });
ipcRenderer.send(process.env.CHANNEL);
ipcRenderer.invoke("file:duplicate");
`;

function open() {
  const project = projectForTest({ "src/main/index.js": main, "src/preload/index.js": preload });
  const file = project.path("src/preload/index.js");
  return { context: contextOf(project, false), file, at: (text: string) => ({ file, offset: preload.indexOf(text) }) };
}

test("the coverage counts the checked calls, and gives the others with places and reasons", () => {
  const { checked, unchecked } = coverage(open().context);
  expect(checked).toEqual([{ uri: expect.stringContaining("src/preload/index.js"), calls: 2 }]);
  expect(unchecked).toMatchObject([
    { location: { range: { start: { line: 2 } } }, reason: expect.stringMatching(/handler|function|signature/) },
    { location: { range: { start: { line: 3 } } }, reason: expect.stringContaining("name") },
  ]);
});

test("a hover on an unchecked call gives the reason, and no other hover does", () => {
  const { context, at } = open();
  const shown = (text: string) => JSON.stringify(hover(context, at(text))?.contents ?? "");
  const [opaque, computed] = coverage(context).unchecked.map(({ reason }) => JSON.stringify(reason).slice(1, -1));
  expect(shown("app:opaque")).toContain(`did not fully check this call: ${opaque}`);
  for (const text of ["CHANNEL", "send("]) expect(shown(text)).toContain(computed);
  for (const text of ["app:name", "inCallback"]) expect(shown(text)).not.toContain("did not");
});

test("only the name in a checked call is marked", () => {
  const { context, file } = open();
  expect(semanticTokens(context, file, true).data).toEqual([1, 20, "app:name".length, 0, 0]);
});

test("an entry has its direction and its callers", () => {
  const { context } = open();
  const entries = registryItems(context).flatMap(({ id }) =>
    entryItems(context, id, { trusted: false, canAsk: false }),
  );
  const entry = (wanted: string) => entries.find(({ name }) => name === wanted);
  expect(entry("app:name")).toMatchObject({
    direction: "ipcRenderer.invoke → ipcMain.handle",
    callers: [{ text: 'ipcRenderer.invoke("app:name");' }],
  });
  expect(entry("app:version")).toMatchObject({ callers: [], mayHaveUnseenCallers: false });
  expect(entry("quit")).toMatchObject({ direction: "ipcRenderer.send → ipcMain.on", mayHaveUnseenCallers: true });
});

test("Register copies the usual form and not the nearest name's, gives the path, and says what it wrote", () => {
  const { context, at } = open();
  const { file, offset } = at("file:duplicate");
  const fix = quickFixes(context, { file, start: offset, end: offset }).find(({ written }) => written);
  expect(fix?.title).toBe('Register "file:duplicate" in src/main/index.js');
  const edits = fix?.edit.changes?.[fix.written?.uri ?? ""] ?? [];
  const edited = TextDocument.applyEdits(TextDocument.create("", "", 0, main), edits);
  expect(TextDocument.create("", "", 0, edited).getText(fix?.written?.range)).toMatch(
    /^route\("file:duplicate", .*\}\);$/s,
  );
});
