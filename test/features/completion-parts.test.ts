import { afterAll, beforeAll, expect, test } from "vitest";
import type { TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completion } from "../../server/features/completion/completion.js";
import { createProject } from "../support/project.js";
import { contextOf, type Project, typeInto } from "./cursor.js";

const setup = `
import { createRegistry, createTree, reflect, t } from "callsight";
declare const users: { id: number; name: string }[];
type Figure = { kind: "circle"; radius: number } | { kind: "box"; "line-style"?: "solid" | "dashed" };
type Nest = { inner?: Nest[]; when?: Date; side?: Record<string, "left" | "right"> };
const level = t.enum(["low", "high"]);
export const r = createRegistry()
  .provide("xs", [2, 5])
  .provide("config", { db: { host: "h", port: 1 }, debug: true })
  .provide("users", users)
  .option("twice", (values) => values)
  .register("app.any", (...values: unknown[]) => values)
  .register("app.draw", (figure: Figure, ...modes: ("fast" | "fine")[]) => [figure, modes])
  .register("nest", <T extends Nest>(nest: Partial<Nest>, other?: T) => [nest, other])
  .register("log", reflect((a, b) => [a, b], [level, t.object({ tags: t.array(level).optional(), to: t.string.optional() }).optional()]));
export const app = (name: string, ...args: unknown[]) => r.call("app." + name, ...args);
export const joined = (area: string, name: string) => r.call(area + "." + name);
export const tree = createTree().method("shop/User:count", () => 1).method("shop/cart/Item:drop", () => 1);
export class Server {
  ports = [{ number: 1 }];
  labels = { "a.b": 1 };
  #secret = 1;
  stop = () => this.#secret;
  start() {}
}
export const server = new Server();
`;
const header = `import { app, joined, r, server, tree } from "./setup.js";
import { callMethod, getPath } from "callsight/inspect";
`;

let project: Project;
beforeAll(() => {
  project = createProject({ "setup.ts": setup, "main.ts": header });
});
afterAll(() => project.dispose());

function itemsAt(marked: string, trigger?: string) {
  return completion(contextOf(project), typeInto(project, "main.ts", header + marked), trigger)?.items ?? [];
}

// What is typed, what is offered, and the text after the first offer is accepted.
test.each([
  ['r.callWith("app.any", "‸");', "xs config users", 'r.callWith("app.any", "xs");'],
  ['r.callWith("app.any", "c‸o:...");', "xs config users", 'r.callWith("app.any", "xs:...");'],
  ['r.callWith("app.any", "xs:‸);', "... index twice", 'r.callWith("app.any", "xs:...");'],
  ['r.callWith("app.any", "xs:...;t‸");', "twice ... index", 'r.callWith("app.any", "xs:...;twice");'],
  ['r.callWith("app.any", "xs:index=‸,1");', "0 1", 'r.callWith("app.any", "xs:index=0,1");'],
  ['r.callWith("app.any", "xs:index=0,‸, "xs");', "1 0", 'r.callWith("app.any", "xs:index=0,1", "xs");'],
  [
    'r.callWith("app.any", "config:index=db;index=‸");',
    "port host",
    'r.callWith("app.any", "config:index=db;index=port");',
  ],
  ['r.callWith("app.any", "users:...;index=‸");', "id name", 'r.callWith("app.any", "users:...;index=id");'],
  [
    'r.register("b", (x) => x, { args: ["config:index=‸"] });',
    "db debug",
    'r.register("b", (x) => x, { args: ["config:index=db"] });',
  ],
  ['r.register("b", (x) => x, { args: ["x‸] });', "xs config users", 'r.register("b", (x) => x, { args: ["xs"] });'],
  ['r.call("log", "‸");', "low high", 'r.call("log", "low");'],
  ['r.call("log", "low", { tags: ["low", "h‸] });', "high low", 'r.call("log", "low", { tags: ["low", "high"] });'],
  [
    'r.call("app.draw", { kind: "box" }, "fast", "‸");',
    "fine fast",
    'r.call("app.draw", { kind: "box" }, "fast", "fine");',
  ],
  ['app("draw", { kind: "‸" });', "box circle", 'app("draw", { kind: "box" });'],
  ['r.call("log", "low", { ta‸: [] });', "tags to", 'r.call("log", "low", { tags: [] });'],
  ['r.call("log", "low", { "‸": "x", tags: [] });', "to", 'r.call("log", "low", { "to": "x", tags: [] });'],
  [
    'r.call("nest", { inner: [{ inner: [{ inner: [{ inner: [{ side: { a: "‸" } }] }] }] }] });',
    "left right",
    'r.call("nest", { inner: [{ inner: [{ inner: [{ inner: [{ side: { a: "left" } }] }] }] }] });',
  ],
  ['r.call("nest", {}, { i‸: [] });', "inner when side", 'r.call("nest", {}, { inner: [] });'],
  ['app("‸");', "any draw", 'app("any");'],
  ['app(Date.now() ? "any" : "a‸);', "any draw", 'app(Date.now() ? "any" : "any");'],
  ['r.call(Date.now() ? "a‸ : "app.any");', "app.any app.draw log nest", 'r.call(Date.now() ? "app.any" : "app.any");'],
  ['tree.call("shop/‸x:count");', "User cart", 'tree.call("shop/User:count");'],
  ['tree.call("shop/User:‸);', "count", 'tree.call("shop/User:count");'],
  ['tree.object("shop/cart/‸");', "Item", 'tree.object("shop/cart/Item");'],
  ['getPath(server, "‸x[0]");', "ports labels stop", 'getPath(server, "ports[0]");'],
  ['getPath(server, "ports[0].‸);', "number", 'getPath(server, "ports[0].number");'],
  ['getPath(server, "labels.‸");', "a.b", `getPath(server, "labels['a.b']");`],
  ['getPath(server, "labels[\\"‸");', "a.b", 'getPath(server, "labels[\\"a.b\\"]");'],
  ['getPath(server, ["ports", 0, "‸"]);', "number", 'getPath(server, ["ports", 0, "number"]);'],
  ['callMethod(server, "s‸);', "start stop", 'callMethod(server, "start");'],
])("completes %s", (marked, offered, expected) => {
  const items = itemsAt(marked);
  const labels = offered.split(" ");
  expect(items.map(({ label }) => label).sort()).toEqual(labels.toSorted());
  const edit = items.find(({ label }) => label === labels[0])?.textEdit as TextEdit;
  const text = TextDocument.applyEdits(TextDocument.create("", "", 0, header + marked.replace("‸", "")), [edit]);
  expect(text).toBe(header + expected);
  expect(project.analysis.report(typeInto(project, "main.ts", text).file).diagnostics).toEqual([]);
});

test.each([
  ['r.call("app.draw", { kind: "box", ‸ });', ['"line-style"']],
  ['r.call("app.draw", { ‸ kind: "circle" });', ["radius"]],
  ['r.call("log", "low", {‸', ["tags", "to"]],
  ['tree.call("‸', ["shop"]],
  ['r.callWith("app.any", "xs:‸', ['..."', "index", 'twice"']],
])("leaves what follows to the writer in %s", (marked, texts) => {
  expect(itemsAt(marked).map(({ textEdit }) => textEdit?.newText)).toEqual(texts);
});

test.each([
  'r.call("log", "low", { to: ‸ });',
  'r.call("log", "low", { to: server.‸ });',
  'r.call("log", "low", { /* ‸ */ });',
  'r.call("log", "low", {}‸);',
  'r.call("log", String("‸"));',
  'r.call("log", "low", { to: "‸" });',
  'r.callWith("app.any", "xs:twice=‸");',
  'r.callWith("app.any", "xs:twice;index=‸");',
  'r.call("nest", { when: { ‸ } });',
  'r.call("nest", { inner: { ‸ } });',
  'joined("app", "‸");',
  'getPath("‸", "length");',
  "const other = { ‸ };",
])("leaves %s to TypeScript", (marked) => {
  expect(itemsAt(marked)).toEqual([]);
});

test("a comma opens a list only inside a string", () => {
  expect(itemsAt('r.call("log", "low", { to: "x",‸ });', ",")).toEqual([]);
  expect(itemsAt('r.callWith("app.any", "xs:index=0,‸");', ",")).toHaveLength(2);
});

test("answers at every offset of half-typed code", () => {
  const code = 'getPath(server, "a[\\u{1F600}"); r.callWith("log", `xs:;=,`, ...); r.call("log", { "a", [b]: ["\\';
  const { file } = typeInto(project, "main.ts", header + code);
  for (let offset = 0; offset <= header.length + code.length; offset++) {
    expect(() => completion(contextOf(project), { file, offset })).not.toThrow();
  }
});
