import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Snapshot } from "../../server/analysis/snapshot/snapshot.js";
import { type Project, projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";
import { snapshotOf, writeFiles } from "../support/project.js";

/** The text of each file, or `null` for a file that is not there. */
type State = Record<string, string | null>;

/**
 * Two states of a workspace, which differ in the files of `change`, and what is found in `use.ts` in each.
 * A question mark follows the code of a warning.
 */
interface Case {
  files: Record<string, string>;
  change: State;
  before: string[];
  after: string[];
}

const notices = {
  filesChanged: ({ workspace, path }: Project, names: string[]) => workspace.filesChanged(names.map(path)),
  rescan: ({ workspace }: Project) => workspace.rescan(),
};

function apply(project: Project, state: State, notice = notices.filesChanged) {
  for (const [name, text] of Object.entries(state)) {
    if (text === null) rmSync(project.path(name));
    else writeFiles(project.root, { [name]: text });
  }
  notice(project, Object.keys(state));
}

/** Makes the change and takes it back, so that a case which creates a file also deletes one. */
function expectToFollow({ files, change, before, after }: Case, notice = notices.filesChanged) {
  const project = projectForTest({ "registry.ts": registryText, ...files });
  const { analysis } = project;
  const file = project.path(Object.keys(files).find((name) => name.endsWith("use.ts")) ?? "");
  const undo = Object.fromEntries(
    Object.keys(change).map((name) => [name, files[name] ?? (name === "registry.ts" ? registryText : null)]),
  );
  const found = () => {
    const { diagnostics, unchecked } = analysis.report(file);
    return diagnostics.length > 0
      ? diagnostics.map(({ code, severity }) => (severity === "warning" ? `${code}?` : code))
      : unchecked.map(() => "unchecked");
  };
  expect(found()).toEqual(before);
  for (const [state, expected] of [
    [change, after],
    [undo, before],
  ] as const) {
    expect(analysis.staleFiles()).not.toContain(file);
    apply(project, state, notice);
    expect(analysis.staleFiles()).toContain(file);
    expect(found()).toEqual(expected);
  }
}

const addsId = (head: string) => caller(`${head}\nregistry.call("math.add", id, 2);`);
const typeIsMended = { before: ["argument-type"], after: [] };
const nameIsMended = { before: ["unknown-name"], after: [] };
const callsSave = caller('registry.call("save");');
const registersSave = caller('registry.register("save", () => 1);');
const reportsUnused = { "callsight.json": '{ "severity": { "unused-name": "hint" } }' };
const through = (body: string) => `export function through(target: any) { ${body} }`;
const passes = (value: string) => caller(`import { through } from "./use.js";\nthrough(${value});`);
const bus = (body: string) => `interface Bus {}\nexport class Real implements Bus { call(name: string) { ${body}; } }`;
const electron = (line: string) => `import { app, ipcMain, ipcRenderer } from "electron";\n${line}\n`;
const meteorApplications = {
  "one/.meteor/release": "METEOR@3.0",
  "one/methods.ts": "Meteor.methods({ save() {} });\nexport {};",
  "two/methods.ts": "Meteor.methods({ load() {} });\nexport {};",
  "two/use.ts": 'Meteor.call("save");\nexport {};',
};

const cases: Record<string, Case> = {
  "its own text": { files: { "use.ts": callsSave }, change: { "use.ts": caller("") }, ...nameIsMended },
  "the text of a constant that it imports": {
    files: {
      "name.ts": 'export const name = "math.ad";',
      "use.ts": caller('import { name } from "./name.js";\nregistry.call(name, 1, 2);'),
    },
    change: { "name.ts": 'export const name = "math.add";' },
    ...nameIsMended,
  },
  "the list of files": { files: { "use.ts": callsSave }, change: { "save.ts": registersSave }, ...nameIsMended },
  "the file that an import leads to": {
    files: {
      "name/index.ts": 'export const name = "math.ad";',
      "use.ts": caller('import { name } from "./name";\nregistry.call(name, 1, 2);'),
    },
    change: { "name.ts": 'export const name = "math.add";' },
    ...nameIsMended,
  },
  "the file that an import of a type leads to": {
    files: {
      "id/index.ts": 'export type Id = "two";',
      "use.ts": addsId('import type { Id } from "./id";\ndeclare const id: Id;'),
    },
    change: { "id.ts": "export type Id = number;" },
    ...typeIsMended,
  },
  "the files that load it": {
    files: { "save.ts": registersSave, "use.ts": registersSave, "main.ts": 'import "./save.js"; import "./use.js";' },
    change: { "main.ts": 'import "./save.js";' },
    before: ["duplicate-name"],
    after: ["duplicate-name?"],
  },
  "a type that it imports through another file": {
    files: {
      "base.ts": 'export type Base = "two";',
      "id.ts": 'import type { Base } from "./base.js";\nexport declare const id: Base;',
      "use.ts": addsId('import { id } from "./id.js";'),
    },
    change: { "base.ts": "export type Base = number;" },
    ...typeIsMended,
  },
  "a global type": {
    files: { "globals.d.ts": 'declare const id: "two";', "use.ts": addsId("") },
    change: { "globals.d.ts": "declare const id: number;" },
    ...typeIsMended,
  },
  "the entries of a name": {
    files: { "save.ts": caller('registry.register("save", (id: number) => id);'), "use.ts": callsSave },
    change: { "save.ts": registersSave },
    before: ["argument-count"],
    after: [],
  },
  "the names that it may be a slip for": {
    files: {
      "open.ts": caller("registry.register(String(Math.random()), () => 1);"),
      "save.ts": caller(""),
      "use.ts": caller('registry.call("saves");'),
    },
    change: { "save.ts": registersSave },
    before: ["unchecked"],
    after: ["unknown-name?"],
  },
  "the uses of a name": {
    files: { ...reportsUnused, "other.ts": caller(""), "use.ts": registersSave },
    change: { "other.ts": callsSave },
    before: ["unused-name"],
    after: [],
  },
  "the openings of a registry": {
    files: { "open.ts": caller(""), "use.ts": callsSave },
    change: { "open.ts": caller("registry.register(String(Math.random()), () => 1);") },
    before: ["unknown-name"],
    after: ["unchecked"],
  },
  "the registries that flow into its parameter": {
    files: { "main.ts": passes("{}"), "use.ts": through('target.call("math.ad", 1, 2);') },
    change: { "main.ts": passes("registry") },
    before: [],
    after: ["unknown-name"],
  },
  "the callers of its wrapper": {
    files: {
      "main.ts": "export {};",
      "use.ts": caller("export const run = (name: string) => registry.call(name, 1, 2);"),
    },
    change: { "main.ts": 'import { run } from "./use.js";\nrun("math.add");' },
    before: ["unchecked"],
    after: [],
  },
  "what a wrapper forwards to": {
    files: {
      "run.ts": caller("export const run = (name: string) => registry.call(name, 1, 2);"),
      "use.ts": 'import { run } from "./run.js";\nrun("math.ad");',
    },
    change: { "run.ts": caller("export const run = (name: string) => name;") },
    ...nameIsMended,
  },
  "a wrapper that stops being one while its own text stays": {
    files: {
      "target.ts": 'export { registry } from "./registry.js";',
      "run.ts":
        'import { registry } from "./target.js";\nexport const run = (name: string) => registry.call(name, 1, 2);',
      "use.ts": 'import { run } from "./run.js";\nrun("math.ad");',
    },
    change: { "target.ts": "export const registry = { call(..._: unknown[]) {} };" },
    ...nameIsMended,
  },
  "the names of wrappers": {
    files: {
      "bus.ts": caller(bus("name")),
      "use.ts": 'interface Bus { call(name: string): void }\nexport const save = (bus: Bus) => bus.call("math.ad");',
    },
    change: {
      "bus.ts": caller(bus("registry.call(name, 1, 2)")),
    },
    before: [],
    after: ["unknown-name"],
  },
  "the text of a file that holds no site": {
    files: { "other.ts": "export {};", "use.ts": caller('registry.call("math.ad", 1, 2);') },
    change: { "other.ts": 'import { serve } from "router";\nserve("math.ad", () => 1);' },
    before: ["unknown-name"],
    after: ["unchecked"],
  },
  "the relays of another file": {
    files: {
      "sum.ts": caller("export const sumBoth = (a, b) => [a, b, registry];"),
      "use.ts": 'import { sumBoth } from "./sum.js";\nsumBoth(1, {});',
    },
    change: { "sum.ts": caller('export const sumBoth = (a, b) => registry.call("math.add", a, b);') },
    before: [],
    after: ["argument-type"],
  },
  "what another file assigns to a global": {
    files: {
      "setup.ts": caller("globalThis.shared = {};\nregistry.call('math.add', 1, 2);"),
      "use.ts": 'shared.call("math.ad", 1, 2);\nexport {};',
    },
    change: { "setup.ts": caller("globalThis.shared = registry;\nregistry.call('math.add', 1, 2);") },
    before: [],
    after: ["unknown-name"],
  },
  "the dialects that are active": {
    files: {
      "main.ts": "export {};",
      "use.ts": 'declare const ipcRenderer: any;\nipcRenderer.invoke("sav");\nexport {};',
    },
    change: { "main.ts": electron('app.whenReady();\nipcMain.handle("save", () => 1);') },
    before: [],
    after: ["unknown-name"],
  },
  "the entry points of applications": {
    files: {
      "one/package.json": "{}",
      "one/main.ts": electron('app.whenReady();\nipcMain.handle("save", () => 1);'),
      "two/package.json": "{}",
      "two/main.ts": electron("app.whenReady();"),
      "two/handlers.ts": electron('ipcMain.handle("load", () => 1);'),
      "two/use.ts": electron('ipcRenderer.invoke("save");'),
    },
    change: { "two/main.ts": "export {};" },
    ...nameIsMended,
  },
  "the file that marks an application": {
    files: meteorApplications,
    change: { "two/.meteor/release": "METEOR@3.0" },
    before: [],
    after: ["unknown-name"],
  },
  "an import that holds a comment": {
    files: {
      "v.ts": 'export declare const id: "two";',
      "use.ts": addsId('const { id } = await import(/* chunk */ "./v.js");'),
    },
    change: { "v.ts": "export declare const id: number;" },
    ...typeIsMended,
  },
};

const [wrongGlobal, rightGlobal] = ['declare const id: "two";', "declare const id: number;"];
const ignoring = { ".gitignore": "generated*\n", "tsconfig.json": "{}" };
const importsJson = addsId('import data from "./data.json";\nconst { id } = data;');
const importsGenerated = addsId('import { id } from "./generated.js";');
const typeIsLost = { before: ["argument-type"], after: ["unchecked"] };
const typeIsFound = { before: ["unchecked"], after: ["argument-type"] };

/** These files are not among those that a search of the folders finds. */
const unlistedCases: Record<string, Case> = {
  "imported JSON that changes": {
    files: { "data.json": '{ "id": { "a": 1 } }', "use.ts": importsJson },
    change: { "data.json": '{ "id": 1 }' },
    ...typeIsMended,
  },
  "imported JSON that comes and goes": {
    files: { "use.ts": importsJson },
    change: { "data.json": '{ "id": { "a": 1 } }' },
    ...typeIsFound,
  },
  "an ignored declaration of a global that changes": {
    files: { ...ignoring, "generated.d.ts": wrongGlobal, "use.ts": addsId("") },
    change: { "generated.d.ts": rightGlobal },
    ...typeIsMended,
  },
  "an ignored declaration of a global that comes and goes": {
    files: { ...ignoring, "use.ts": addsId("") },
    change: { "generated.d.ts": wrongGlobal },
    ...typeIsFound,
  },
  "an ignored declaration of a global that goes and comes": {
    files: { ...ignoring, "generated.d.ts": wrongGlobal, "use.ts": addsId("") },
    change: { "generated.d.ts": null },
    ...typeIsLost,
  },
  "an ignored declaration of a module that changes": {
    files: { ...ignoring, "generated.d.ts": `export ${wrongGlobal}`, "use.ts": importsGenerated },
    change: { "generated.d.ts": `export ${rightGlobal}` },
    ...typeIsMended,
  },
  "an ignored declaration of a module that comes and goes": {
    files: { ...ignoring, "use.ts": importsGenerated },
    change: { "generated.d.ts": `export ${wrongGlobal}` },
    ...typeIsFound,
  },
  "an ignored script that comes and goes": {
    files: { ...ignoring, "main.ts": 'import "./generated.js";', "use.ts": callsSave },
    change: { "generated.ts": registersSave },
    ...nameIsMended,
  },
};

describe("a report follows", () => {
  test.each(Object.entries(cases))("%s", (_, each) => expectToFollow(each));

  describe.each(Object.entries(notices))("through %s", (_, notice) => {
    test.each(Object.entries(unlistedCases))("%s", (_, each) => expectToFollow(each, notice));
  });
});

const siteIn = ({ names }: Snapshot, file: string) => names.indexOf(file)?.sites[0] ?? expect.unreachable();
const passesOn = 'import { through } from "./use.js";\nexport function outer(target: any) { through(target); }';

/** A report reads many things, so that one read can hide the loss of another. Each of these questions reads little. */
const questions: Record<string, { change: State; ask(snapshot: Snapshot, path: Project["path"]): unknown }> = {
  "the text of a file": { change: { "main.ts": "" }, ask: ({ files }, path) => files.text(path("main.ts")) },
  "the code of a file": { change: { "main.ts": "" }, ask: ({ files }, path) => files.code(path("main.ts")) },
  "the tree of a file": { change: { "main.ts": "" }, ask: ({ files }, path) => files.tree(path("main.ts"))?.text },
  "the imports of a file": { change: { "main.ts": "" }, ask: ({ files }, path) => files.importsOf(path("main.ts")) },
  "the dependencies of a file": {
    change: { "main.ts": "" },
    ask: ({ files }, path) => files.dependenciesOf(path("main.ts")),
  },
  "whether a file counts": { change: { "new.ts": "" }, ask: ({ files }, path) => files.contains(path("new.ts")) },
  "the checker's tree of a file": {
    change: { "main.ts": "" },
    ask: ({ files }, path) => files.checked(path("main.ts"))?.tree.text,
  },
  "the indexed files": { change: { "new.ts": callsSave }, ask: ({ names }) => [...names.indexedFiles()] },
  "the registries of a dialect": {
    change: { "new.ts": 'import { createRegistry } from "callsight";\nexport const other = createRegistry();' },
    ask: (snapshot, path) => snapshot.names.registries(siteIn(snapshot, path("registry.ts")).dialect).length,
  },
  "the wrappers that wait for a registry": {
    change: { "new.ts": passesOn },
    ask: (snapshot, path) => snapshot.names.reachOf(siteIn(snapshot, path("use.ts")))?.untraced,
  },
};

test.each(Object.entries(questions))("an answer about %s is outdated when it changes", (_, { change, ask }) => {
  const project = projectForTest({
    "registry.ts": registryText,
    "main.ts": passes("registry"),
    "use.ts": through('target.call("math.add", 1, 2);'),
  });
  const snapshot = snapshotOf(project);
  const { store } = snapshot.files;
  const answer = store.track(() => ask(snapshot, project.path));
  apply(project, change);
  expect(snapshotOf(project) === snapshot).toBe(true);
  expect(store.isCurrent(answer)).toBe(false);
  expect(ask(snapshot, project.path)).not.toEqual(answer.result);
});

test.each([
  ["is edited", { "other.ts": "export const other = 2;" }],
  ["is created", { "new.ts": "export {};" }],
  ["is deleted", { "other.ts": null }],
])("a report is kept when a file that it does not rest on %s", (_, change) => {
  const project = projectForTest({
    "registry.ts": registryText,
    "other.ts": "export const other = 1;",
    "use.ts": addsId('declare const id: "two";'),
  });
  const report = project.analysis.report(project.path("use.ts"));
  apply(project, change);
  expect(project.analysis.report(project.path("use.ts"))).toBe(report);
});
