/** Files that the swept files lean on. */
export const surroundings = {
  ".meteor/release": "METEOR@3\n",
  "desktop/package.json": '{ "devDependencies": { "electron": "*" } }',
};

/** Each kind of site, written tightly, since the sweep's cost grows with the square of a file's length. */
export const swept: Record<string, string> = {
  "registry.ts": `import { createRegistry, reflect, t } from "callsight";
/** Adds 🫖. @deprecated @param a First. */
const add = (a: number, b = 1) => a + b;
export const r = createRegistry().register("m.add", reflect(add))
  .register(\`make\`, reflect((o) => o, [t.object({ size: t.enum(["s", "l"]) })]))
  .provide("xs", [2, { k: 5 }]).option("twice", (v) => v);
`,
  "calls.ts": `import { r } from "./registry";\r
const n = "m.add";\r
r.call(n, 1, "two", 3);\r
r.call('m.\\u0061d', /* 🫖 */ ...[1]);\r
r.call("make", { size: "s", sise: 1 });\r
`,
  "references.ts": `import { r } from "./registry";
r.callWith("m.add", "xs:twice;index=0,1", "sx:...");
`,
  "tree.ts": `import { createTree } from "callsight";
const tree = createTree().define("a/B").method("a/B:go", (n: 1 | 2) => n);
tree.call("a/B:go", 3);
tree.object("a/b");
`,
  "inspect.ts": `import { getPath } from "callsight/inspect";
declare const s: { ports: { id: 1 }[] };
getPath(s, "ports[0].di");
getPath(s, ["ports", 0]);
`,
  "desktop/main.js": `const { ipcMain } = require("electron");
ipcMain.handle("ping", (e, count) => count);
`,
  "desktop/preload.ts": `import { contextBridge, ipcRenderer } from "electron";
contextBridge.exposeInMainWorld("api", { ask: (c, ...a) => ipcRenderer.invoke(c, ...a) });
`,
  "desktop/page.jsx": `<a b={api.ask("ping", 1)}>
{window.api?.ask("pnig")}</a>;
`,
  "meteor.js": `Meteor.methods({ "t.add"(text) {}, drop: (id) => {} });
Meteor.call("t.add", 1, () => {});
Meteor.apply("dorp", [1]);
`,
  "notes/extension.ts": `import { commands } from "vscode";
commands.registerCommand("n.open", (a: string) => a);
commands.executeCommand("n.open", 1);
`,
  "notes/package.json": `{ "engines": { "vscode": "*" }, "activationEvents": ["onCommand:n.open"],
"contributes": { "commands": [{ "command": "n.opne" }] } }
`,
  "callsight.json": `{ "severity": { "unused-name": "hint" } }
`,
};
