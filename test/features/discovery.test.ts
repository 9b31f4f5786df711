import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { refactorings } from "../../server/features/fixes/refactorings.js";
import { hover } from "../../server/features/hover.js";
import { references } from "../../server/features/references.js";
import { listRegistries } from "../../server/features/registries.js";
import { rename } from "../../server/features/rename/rename.js";
import { signatureHelp } from "../../server/features/signature-help.js";
import { callsight } from "../cli/command-line.js";
import { Client } from "../protocol/client.js";
import { snapshotOf } from "../support/project.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const start = 'import { tools } from "./tools";\n';
const files = {
  "package.json": "{}",
  "tools.ts": `class Tools {
  all = new Map<string, Function>();
  provide(id: string, tool: Function) { this.all.set(id, tool); }
  use(id: string, ...args: unknown[]) { return this.all.get(id)!(...args); }
}
export const tools = new Tools();
/** Cuts the edges off. */
tools.provide("image.crop", (width: number) => width);
tools.provide("image.blur", () => 0);
`,
  "main.ts": `${start}tools.use("image.crop", 1);\n`,
};
const labelsOf = (result) => (result.items ?? result).map(({ label }) => label).sort();

test("a home-made registry gets completion, hover, signature help, navigation and a place in the view", () => {
  const project = projectForTest(files);
  const context = contextOf(project);
  for (const typed of ['tools.use("‸")', 'tools.use("ima‸\n'])
    expect(labelsOf(completion(context, typeInto(project, "main.ts", start + typed)))).toEqual([
      "image.blur",
      "image.crop",
    ]);
  const at = typeInto(project, "main.ts", `${start}tools.use("image.c‸rop", 1);`);
  expect(JSON.stringify(hover(context, at))).toContain("Cuts the edges off");
  expect(JSON.stringify(definition(context, at))).toContain("tools.ts");
  expect(references(context, at, true)).toHaveLength(2);
  const inArguments = typeInto(project, "main.ts", `${start}tools.use("image.crop", ‸);`);
  expect(signatureHelp(context, inArguments, {}).signatures[0].label).toContain("width: number");
  expect(listRegistries(context.snapshot).map(({ label }) => label)).toEqual(["Tools.use"]);
});

test("a warning follows edits of other files, and goes with the registry", () => {
  const project = projectForTest({ ...files, "main.ts": `${files["main.ts"]}tools.use("image.flip");\n` });
  const found = () => project.analysis.report(project.path("main.ts")).diagnostics.map(({ severity }) => severity);
  expect(found()).toEqual(["warning"]);
  typeInto(project, "tools.ts", `${files["tools.ts"]}tools.provide("image.flip", () => 0);`);
  expect(project.analysis.staleFiles()).toContain(project.path("main.ts"));
  expect(found()).toEqual([]);
  typeInto(project, "tools.ts", "export const tools = null;");
  expect(snapshotOf(project).names.allSitesIn(project.path("main.ts"))).toEqual([]);
});

test("a slip is offered the name that is meant, and no guessed registration", () => {
  const project = projectForTest(files);
  const { file, offset } = typeInto(project, "main.ts", `${files["main.ts"]}tools.use("image.bu‸lr");`);
  const titles = quickFixes(contextOf(project), { file, start: offset, end: offset }).map(({ title }) => title);
  expect(titles).toEqual(['Change to "image.blur"', "Ignore unknown-name on this line"]);
});

test("a project without a registry is not parsed", () => {
  const project = projectForTest({
    "main.js": 'const sizes = {};\nconst size = (key) => sizes[key];\nsize("small");\n',
  });
  project.workspace.tree = () => expect.unreachable();
  expect(snapshotOf(project).names.allEntries()).toEqual([]);
});

test("a rename of a declared name leaves a guessed site alone, and tells of it", () => {
  const project = projectForTest({ "page.js": 'useMethod("cart.add");\nuseMethod("cart.pay");\n', "server.js": "" });
  const at = typeInto(project, "server.js", 'Meteor.methods({ "cart.‸add"() {}, "cart.pay"() {} });');
  const { edit, warning, question } = rename(contextOf(project), at, "cart.put");
  expect([Object.keys(edit.changes).length, question]).toEqual([1, undefined]);
  expect(warning).toContain("page.js:1");
});

test("a rename on a guess needs the user's confirmation, and is refused where the editor cannot ask", async () => {
  const { root } = projectForTest(files);
  const renameWith = async (capabilities) => {
    const client = await Client.start(root, { capabilities });
    const textDocument = { uri: client.uri("main.ts") };
    return client.request("textDocument/rename", {
      textDocument,
      position: { line: 1, character: 13 },
      newName: "cut",
    });
  };
  await expect(renameWith({})).rejects.toThrow("cannot ask you to confirm");
  const { documentChanges, changeAnnotations } = await renameWith({
    workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
    textDocument: { rename: { honorsChangeAnnotations: true } },
  });
  const edits = documentChanges.flatMap(({ edits }) => edits);
  expect(edits.map(({ annotationId }) => changeAnnotations[annotationId].needsConfirmation)).toEqual([true, true]);
});

const commented = '{\n  // Ours.\n  "exclude": ["old"]\n}\n';

test("init declares the registry once, and keeps comments", () => {
  const project = projectForTest({
    ...files,
    "callsight.json": commented,
    "bad.ts": `${start}tools.use("image.corp");`,
  });
  expect(callsight(project.root, "init").stdout).toBe("Tools.use was declared in callsight.json.\n");
  const written = readFileSync(project.path("callsight.json"), "utf8");
  expect(written).toContain("// Ours.");
  expect(callsight(project.root, "check").stdout).toContain('warning unknown-name: no tools.provide for "image.corp"');
  expect(callsight(project.root, "init").stdout).toContain("Nothing was written");
  expect(readFileSync(project.path("callsight.json"), "utf8")).toBe(written);
});

test("init makes a config where there is none, and leaves a broken one alone", () => {
  const fresh = projectForTest(files);
  callsight(fresh.root, "init");
  expect(JSON.parse(readFileSync(fresh.path("callsight.json"), "utf8")).dialects).toHaveLength(1);
  const broken = projectForTest({ ...files, "callsight.json": '{ "exclude": ' });
  expect(callsight(broken.root, "init")).toMatchObject({ status: 2, stderr: expect.stringContaining("has mistakes") });
  expect(readFileSync(broken.path("callsight.json"), "utf8")).toBe('{ "exclude": ');
});

test("a code action on a name declares its registry", () => {
  const project = projectForTest({ ...files, "callsight.json": commented });
  const [action] = refactorings(
    contextOf(project),
    typeInto(project, "main.ts", `${start}tools.use("image.‸crop", 1);`),
  );
  expect(action.title).toBe('Declare the registry "Tools.use" in callsight.json');
  expect(Object.values(action.edit.changes)[0][0].newText).toMatch(/\/\/ Ours\.[\s\S]*tools\.provide/);
});
