export type Pick = <Item>(...items: Item[]) => Item;

const json = JSON.stringify;
const lines = (...parts: string[]) => `${parts.join("\n")}\n`;
const name = (pick: Pick) => json(pick("math.add", "math.sub", "math.ad", "user.get"));
const channel = (pick: Pick) => json(pick("file:open", "file:save", "file:opem"));
const method = (pick: Pick) => json(pick("tasks.add", "tasks.drop", "tasks.ad"));
const primitive = (pick: Pick) => pick("number", "string", "boolean", "number | undefined", "{ id: number }");
/** These take their types from JSON, from files that git ignores, and through imports that hold comments. */
const unlistedValues = ["data.id", "generated", "built", "lazy"];
const argument = (pick: Pick) =>
  pick("1", '"two"', "value", "user.id", "ambient", "shared", "1, 2", "null", ...unlistedValues);
const registryImport = (pick: Pick) =>
  `import { ${pick("registry", "registry", "registry", "other as registry")} } from ${json(pick("./registry.js", "./barrel.js", "./barrel.js", "@app/registry"))};`;

const valueImports = lines(
  'import { NAME, Names, value } from "./barrel.js";',
  'import type { Id, User } from "./types.js";',
  "declare const user: User;",
  'import data from "./data.json";',
  'import { built } from /* generated */ "./built.gen.js";',
  'const { lazy } = await import(/* chunk */ "./lazy.js");',
);

const registrations = (pick: Pick) => {
  const registration = () =>
    pick(
      `registry.register(${name(pick)}, reflect((a) => a, [t.${pick("int", "string", "boolean")}]));`,
      `registry.register(${name(pick)}, (id: Id) => id);`,
      `registry.register(${pick("NAME", "Names.First")}, handler);`,
      `registry.register(${name(pick)}, reflect(handler));`,
      `define(${name(pick)}, (id: ${primitive(pick)}) => id);`,
      pick("", "", "", `registry.register(\`math.\${Math.random()}\`, handler);`),
    );
  return lines(
    'import { reflect, t } from "callsight";',
    'import { define } from "./wrappers.js";',
    'import { handler } from "./handler.js";',
    pick("", "", 'import "./more.js";', 'import /* for its entries */ "./more.js";'),
    registryImport(pick),
    valueImports,
    registration(),
    registration(),
    registration(),
  );
};

const calls = (pick: Pick) => {
  const call = () =>
    pick(
      `registry.call(${name(pick)}, ${argument(pick)});`,
      `registry.call(${pick("NAME", "Names.First")}, ${argument(pick)});`,
      `${pick("run", "go", "outer")}(${name(pick)}, ${argument(pick)});`,
      `through(registry, ${name(pick)});`,
      `bus.fire(${name(pick)}, ${argument(pick)});`,
      pick("// callsight-ignore", `registry.has(${name(pick)});`, `bus.listen(${name(pick)}, (id: Id) => id);`),
    );
  return lines(
    registryImport(pick),
    'import { run, go, through } from "./barrel.js";',
    'import outer from "./outer.js";',
    'import { bus } from "./bus.js";',
    valueImports,
    ...Array.from({ length: 5 }, call),
  );
};

/** For each file of a workspace, a maker of its versions. They fit together often enough to give every kind of finding. */
export const versions: Record<string, (pick: Pick) => string> = {
  "src/registry.ts": (pick) =>
    lines(
      'import { createRegistry } from "callsight";',
      `export const registry = ${pick("createRegistry()", "createRegistry()", "createRegistry()", "{ call(..._: unknown[]) {} }")};`,
      `export const other = ${pick("createRegistry()", "registry")};`,
    ),
  "src/barrel.ts": (pick) =>
    lines(
      pick('export * from "./registry.js";', 'export { registry as other, other as registry } from "./registry.js";'),
      pick('export * from "./constants.js";', 'export * from "./constants.js";', 'export * from "./spare.js";'),
      pick('export * from "./wrappers.js";', 'export { run as go, through } from "./wrappers.js";', ""),
      pick("", 'import "./entries.js"; import "./more.js";'),
    ),
  ...Object.fromEntries(
    ["src/constants.ts", "src/spare.ts"].map((file) => [
      file,
      (pick: Pick) =>
        lines(
          `export ${pick("const", "const", "let")} NAME = ${name(pick)};`,
          pick(
            `export enum Names { First = ${name(pick)} }`,
            `export const Names = { First: ${name(pick)} } as const;`,
          ),
          `export declare const value: ${primitive(pick)};`,
        ),
    ]),
  ),
  "src/types.ts": (pick) =>
    lines(
      pick(`export type Id = ${primitive(pick)};`, 'export type Id = import("./deep/base.js").Base;'),
      `export interface User { id: ${pick("Id", primitive(pick))} }`,
    ),
  "src/deep/base.ts": (pick) => `export type Base = ${primitive(pick)};\n`,
  "src/globals.d.ts": (pick) => `declare const ambient: ${pick(primitive(pick), 'import("./deep/base.js").Base')};\n`,
  "src/data.json": (pick) => json({ id: pick<unknown>(1, "two", true, { id: 1 }) }),
  "src/globals.gen.d.ts": (pick) => `declare const generated: ${primitive(pick)};\n`,
  "src/built.gen.ts": (pick) =>
    lines(
      'import { registry } from "./registry.js";',
      `export declare const built: ${primitive(pick)};`,
      pick("", `registry.register(${name(pick)}, (id: ${primitive(pick)}) => id);`),
    ),
  "src/lazy.ts": (pick) =>
    `export declare const lazy: ${pick(primitive(pick), 'import(// The base.\n"./deep/base.js").Base')};\n`,
  "src/augment.ts": (pick) =>
    pick(
      `export {};\ndeclare global { const shared: ${primitive(pick)}; }\n`,
      'import type { Id } from "./types.js";\ndeclare global { const shared: Id; }\n',
      `declare const shared: ${primitive(pick)};\n`,
      "export {};\n",
    ),
  "src/handler.ts": (pick) =>
    lines(
      'import type { Id } from "./types.js";',
      `export function handler(${pick("", "id: Id", "id: Id, more: string", `id?: ${primitive(pick)}`)}) {}`,
    ),
  "src/wrappers.ts": (pick) =>
    lines(
      'import { registry } from "./registry.js";',
      `export function ${pick("run", "run", "go")}(name: string, ...args: unknown[]) {`,
      pick("registry.call(name, ...args);", `registry.call(\`math.\${name}\`, ...args);`, "console.log(name);"),
      "}",
      `export const define = (name: string, fn: any) => ${pick("registry.register(name, fn)", "registry.register(name, fn)", "fn")};`,
      `export const through = (target: any, name: string) => ${pick("target.call(name, 1)", "target.register(name, () => 1)", "name")};`,
    ),
  "src/outer.ts": (pick) =>
    lines(
      'import { run } from "./wrappers.js";',
      `export default (name: string, first: unknown) => ${pick("run(name, first)", "run(name)", "first")};`,
    ),
  "src/bus.ts": () => "export const bus = { fire(..._: unknown[]) {}, listen(..._: unknown[]) {} };\n",
  "src/entries.ts": registrations,
  "src/more.ts": registrations,
  "src/calls.ts": calls,
  "src/page.ts": calls,
  "src/view.vue": (pick) =>
    `<script>\nimport { registry } from "./registry.js";\nregistry.register(${name(pick)}, () => 1);\n</script>\n`,
  "app/main.ts": (pick) =>
    lines(
      pick('import { app, ipcMain } from "electron";', 'import { app, ipcMain } from "electron";', ""),
      'import type { Id } from "../src/types.js";',
      pick("app.whenReady();", ""),
      `ipcMain.${pick("handle", "handle", "on")}(${channel(pick)}, (_event, id: Id) => id);`,
      `ipcMain.handle(${channel(pick)}, (_event, id: ${primitive(pick)}) => id);`,
    ),
  "app/preload.ts": (pick) =>
    lines(
      'import { contextBridge, ipcRenderer } from "electron";',
      `contextBridge.exposeInMainWorld(${json(pick("api", "api", "host"))}, {`,
      `${pick("ask", "ask", "tell")}: (channel: string, ...args: unknown[]) => ${pick("ipcRenderer.invoke(channel, ...args)", "ipcRenderer.send(channel, ...args)", "channel")},`,
      `open: (id: ${primitive(pick)}) => ipcRenderer.invoke(${channel(pick)}, id),`,
      "});",
    ),
  "app/renderer.ts": (pick) =>
    lines(
      "export {};",
      `window.api.ask(${channel(pick)}, ${pick("1", '"two"', "shared")});`,
      `window.${pick("api", "host")}.${pick("ask", "tell")}(${channel(pick)});`,
    ),
  "site/methods.js": (pick) =>
    lines(
      pick('import { Meteor } from "meteor/meteor";', ""),
      `Meteor.methods({ ${method(pick)}(${pick("", "a", "a, b")}) {}, other() {} });`,
      pick("", "Meteor.ask = (name, ...args) => Meteor.callAsync(name, ...args);"),
    ),
  "site/client.js": (pick) =>
    lines(`Meteor.${pick("call", "callAsync", "ask")}(${method(pick)}, 1);`, `Meteor.ask(${method(pick)});`),
  "package.json": (pick) => json({ name: "sample", type: "module", dependencies: pick({}, { electron: "*" }) }),
  "tsconfig.json": (pick) =>
    json({
      ...pick({}, { extends: "./tsconfig.base.json" }),
      compilerOptions: { module: "preserve", lib: ["es5"], ...pick({}, { paths: { "@app/*": ["./src/*"] } }) },
      ...pick({}, {}, { include: ["src"] }, { exclude: ["src/*.d.ts"] }),
    }),
  "tsconfig.base.json": (pick) => json({ compilerOptions: { strict: pick(true, false) }, files: pick(undefined, []) }),
  "callsight.json": (pick) =>
    json({
      ...pick({}, { severity: { "unused-name": "hint" } }, { severity: { "unknown-name": "warning" } }),
      ...pick({}, {}, { exclude: ["src/page.ts"] }, { externalNames: ["user.*"] }),
      dialects: pick(
        [],
        [{ name: "electron", enabled: false }],
        [
          {
            name: "bus",
            sites: [
              { role: "registration", callee: "bus.listen" },
              { role: "call", callee: "bus.fire" },
            ],
          },
        ],
      ),
    }),
  ".gitignore": (pick) => lines(pick("*.gen.*", "*.gen.*", "*.gen.*", ""), pick("", "", "more.ts", "deep/")),
};
