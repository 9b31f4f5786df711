import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { node } from "../build/support.js";
import { callsight } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { runName } from "../run/support.js";
import { awkward, awkwardName, awkwardRegistry, literal } from "./awkward-text.js";
import { serverInProcess } from "./in-process.js";

const imports = 'import { handler, r } from "./registry.js";\n';

/** A project whose `main.ts` has a cursor at `‸`. */
function editing(marked: string) {
  const text = imports + marked.replace("‸", "");
  const project = projectForTest({
    "package.json": '{ "type": "module" }',
    "registry.ts": awkwardRegistry,
    "main.ts": text,
  });
  const server = serverInProcess(project.root);
  const uri = server.uri("main.ts");
  const position = TextDocument.create(uri, "", 0, text).positionAt(imports.length + marked.indexOf("‸"));
  const range = { start: position, end: position };
  const ask = (method: string, more = {}) =>
    server.request(`textDocument/${method}`, { textDocument: { uri }, position, range, ...more });
  /** Applies edits as unsaved text, and returns the names that are then registered and the errors that are left. */
  const apply = (changes) => {
    const { workspace, analysis } = server.session;
    for (const name of ["main.ts", "registry.ts"]) {
      const document = TextDocument.create("", "", 0, workspace.text(project.path(name)));
      server.edit(name, TextDocument.applyEdits(document, changes[server.uri(name)] ?? []));
    }
    const { diagnostics } = analysis.report(project.path("main.ts"));
    return {
      names: analysis.read(({ names }) => names.allEntries()).map(({ name }) => name.text),
      errors: diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code),
      main: workspace.text(project.path("main.ts")),
    };
  };
  return { project, server, uri, ask, apply };
}

function expectOnlyText({ kind, value }) {
  expect(kind).toBe("markdown");
  const prose = value.replace(/^(`{3,})typescript\n[\s\S]*?\n\1`*$/gm, "");
  expect(prose.replace(/\\./g, "")).not.toMatch(/[[\]<>`$&*]/);
  expect(prose.replace(/\\(.)/g, "$1")).toContain(awkward);
}

test("in hovers, completion and signature help", async () => {
  expectOnlyText((await editing(`r.call("‸${literal.slice(1)}, "plain");`).ask("hover")).contents);
  expectOnlyText((await editing('r.call("‸");').ask("completion")).items[0].documentation);
  const { ask } = editing(`r.call(${literal}, "pl‸ain");`);
  const [signature] = (await ask("signatureHelp")).signatures;
  expectOnlyText(signature.documentation);
  expectOnlyText(signature.parameters[0].documentation);
  expect(signature.label.slice(...signature.parameters[0].label)).toMatch(/^kind: /);
});

test.each(['"', "'", "`"])("in what completion writes between %s", async (quote) => {
  const { ask, apply, uri } = editing(`r.call(${quote}‸${quote}, "plain");`);
  const [item] = (await ask("completion")).items;
  expect(item.insertTextFormat).toBeUndefined();
  const { errors, main } = apply({ [uri]: [item.textEdit] });
  expect(errors).toEqual([]);
  expect(new Function("r", `return ${main.slice(imports.length)}`)({ call: (name) => name })).toBe(awkwardName);
});

test("in a rename, for each kind of quote", async () => {
  const { ask, apply } = editing("r.register(\"o‸ld\", () => 1);\nr.call('old');\nr.call(`old`);");
  const newName = `new ${awkwardName}`;
  const { main } = apply((await ask("rename", { newName })).changes);
  const seen: string[] = [];
  const note = (name) => seen.push(name);
  new Function("r", main.slice(imports.length))({ register: note, call: note });
  expect(seen).toEqual([newName, newName, newName]);
});

test.each([
  ["Change to", [awkwardName]],
  ["Register", [awkwardName, `x${awkwardName}`]],
  ["Ignore", [awkwardName]],
])("in the fix %s", async (title, names) => {
  const { ask, apply } = editing(`r.call("x‸${literal.slice(1)}, "plain");`);
  const after = apply((await ask("codeAction")).find((action) => action.title.startsWith(title)).edit.changes);
  expect(after.errors).toEqual([]);
  expect(after.names.sort()).toEqual(names);
});

test("in types that are written out", async () => {
  const { project, ask, apply } = editing(`import { reflect } from "callsight";
/** ${awkward} */
function own(value: { /** ${awkward} */ ${literal}: ${literal} }) { return Object.entries(value)[0].map((text) => text === ${literal}); }
r.register("own", ref‸lect(own));`);
  const { main } = apply((await ask("codeAction")).find(({ title }) => title.startsWith("Write out")).edit.changes);
  project.workspace.setBuffer(project.path("main.ts"), main);
  const buildEdits = (file) => project.analysis.buildEdits(file);
  expect(await runName(project, "own", [{ [awkwardName]: awkwardName }], { buildEdits })).toMatchObject({
    value: "[ true, true ]",
  });
});

test("in the build step", () => {
  const { project } = editing(`import { reflect } from "callsight";
console.log(JSON.stringify([r.call(${literal}, ${literal}), reflect(handler).doc]));‸`);
  const { stdout, stderr } = node(project.root, "--import", "callsight/register", "main.ts");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([awkwardName, `${awkward}\n::error::l`]);
});

test("in a run's bundle, where a file's name is text too", async () => {
  const project = projectForTest({
    "it's `a` $(b) $& [c] #d 100%.ts": `${awkwardRegistry}console.log(import.meta.url.length > 0);`,
  });
  const buildEdits = (file) => project.analysis.buildEdits(file);
  expect(await runName(project, awkwardName, [awkwardName], { buildEdits })).toMatchObject({
    value: expect.stringContaining("$(zap) $&"),
    output: "true\n",
  });
});

test.each([
  ["check", "pretty", 0],
  ["check", "github", 3],
  ["check", "json", 0],
  ["check", "sarif", 0],
  ["list", "pretty", 0],
  ["list", "json", 0],
])("in %s --format=%s", (command, format, annotations) => {
  const { project } = editing(`r.call("x${literal.slice(1)});\nr.call(${literal}, "other");‸`);
  const { stdout } = callsight(project.root, command, `--format=${format}`);
  expect(stdout).toContain("$(zap)");
  expect((stdout.match(/^\s*::.*/gm) ?? []).filter((line) => !/^::\w+ file=main\.ts,/.test(line))).toEqual([]);
  expect((stdout.match(/^\s*::/gm) ?? []).length).toBeLessThanOrEqual(annotations);
  expect(stdout).not.toMatch(/##\[|\u2028/);
  if (format !== "sarif") return;
  // SARIF reads `[text](target)` in a plain message as a link.
  for (const { message } of JSON.parse(stdout).runs[0].results) {
    expect(message.text.replace(/\\./g, "")).not.toContain("[a](");
  }
});
