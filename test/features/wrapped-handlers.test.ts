import { expect, test } from "vitest";
import { completion } from "../../server/features/completion/completion.js";
import { hover } from "../../server/features/hover.js";
import { inlayHints } from "../../server/features/inlay-hints.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const files = {
  "main.ts": `import { ipcMain } from "electron";
type Any = (...args: any[]) => any;
function eventless(work: Any): Any {
  /** Drops the event. */
  async function listener(_event: unknown, ...args: any[]) { return work(...args); }
  return listener;
}
function packed<T>(name: string, work: (letter: { event: unknown; body: T }) => number) {
  ipcMain.handle(name, (event, value) => work({ event, body: value }));
}
/** Saves it. */
function save(title: string, options?: { force: boolean }) { return 1; }
ipcMain.handle("save", eventless(save));
ipcMain.handle("plain", (_event, options: { depth: number }) => {});
ipcMain.handle("own", (_event, heading) => save(heading));
packed<{ id: number }>("open", ({ body: shelf }) => shelf.id);
`,
  "script.js": `require("electron").ipcMain.handle("move", (event, { from, to }) => {});`,
  "page.ts": "",
};

function invoking(args) {
  const project = projectForTest(files);
  const at = typeInto(project, "page.ts", `import { ipcRenderer } from "electron";\nipcRenderer.invoke(${args});`);
  return { context: contextOf(project, false), at };
}

test.each([
  ["save", "save(title: string, options?: { force: boolean; }): Promise<number>\n\nSaves it."],
  ["open", "open(shelf: { id: number; }): number"],
  ["own", "own(heading: string): number"],
])("hover shows the parameters that %s really has", (name, shown) => {
  const { context, at } = invoking(`"‸${name}"`);
  expect(hover(context, at).contents.value).toBe(shown);
});

test.each([
  ['"save", "a", { ‸ }', ["force"]],
  ['"plain", { ‸ }', ["depth"]],
  ['"open", { ‸ }', ["id"]],
  ['"move", { ‸ }', ["from", "to"]],
])("the keys in %s are completed", (args, keys) => {
  const { context, at } = invoking(args);
  expect(completion(context, at).items.map(({ label }) => label.replace("?", ""))).toEqual(keys);
});

test("an inlay hint names the wrapped handler's parameter", () => {
  const { context, at } = invoking('"save", "a"‸');
  expect(inlayHints(context, { file: at.file, start: 0, end: at.offset }, "all")).toMatchObject([{ label: "title:" }]);
});

test("a result is that of the function behind a wrapper", () => {
  const project = projectForTest({
    "main.ts": `import { createRegistry } from "callsight";
const timed = (work: (...args: any[]) => any) => (...args: any[]) => work(...args);
const registry = createRegistry().register("count", timed(() => 1));
registry.call<number>("count");
registry.call<string>("count");
`,
  });
  const { diagnostics } = project.analysis.report(project.path("main.ts"));
  expect(diagnostics).toMatchObject([{ code: "result-type", message: "count returns number, not string" }]);
});
