import { expect, test } from "vitest";
import { limits } from "../../server/analysis/flow/limits.js";
import { sourcesOf } from "../../server/analysis/flow/sources.js";
import { allUses } from "../../server/analysis/flow/use.js";
import { usesOf } from "../../server/analysis/flow/uses.js";
import { topScope } from "../../server/analysis/flow/values/value.js";
import { projectForTest } from "../features/cursor.js";
import { sharedProject } from "./support.js";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const manifest = '{ "dependencies": { "electron": "33" } }';
const head = 'import { ipcMain, ipcRenderer } from "electron";\n';
const main = `${head}ipcMain.handle("bell:ring", () => 1);`;
const project = sharedProject({ "package.json": manifest, "main.js": main, "case.js": "", "page.js": "" });

test("a file of variables that are assigned to each other ends, its calls are unchecked, and others are checked", () => {
  const size = 40;
  const slot = (index) => `slot${index % size}`;
  const tangle = `${head}${lines(size, (index) => `let ${slot(index)};`)}
${lines(size, (index) => `export function mix${index}() { ${slot(index)} = mix${(index + 1) % size}() || ${slot(index + 3)} || ${slot(index + 7)} || unread(); return ${slot(index + 11)}; }`)}
${lines(size, (index) => `ipcRenderer.invoke(${slot(index)});`)}`;
  const { diagnostics, calls, unchecked } = project.reportOn("case.js", tangle);
  expect({ diagnostics, calls, unchecked: unchecked.length }).toEqual({
    diagnostics: [],
    calls: size,
    unchecked: size,
  });
  expect(project.reportOn("page.js", `${head}ipcRenderer.invoke("gong:beat");`).diagnostics).toMatchObject([
    { code: "unknown-name", severity: "error" },
  ]);
});

test("a search for sources that is cut short gives none", () => {
  const search = (count) => {
    const code = `export function take(v) { probe(v); }\n${lines(count, (index) => `take(${index});`)}`;
    const { evaluation, probed } = project.open("case.js", code);
    const { sources, isComplete } = sourcesOf(evaluation, { node: probed, scope: topScope });
    return { count: sources.length, isComplete };
  };
  expect(search(50)).toEqual({ count: 50, isComplete: true });
  expect(search(limits.sources + 1)).toEqual({ count: 0, isComplete: false });
});

test("a value escapes where it is passed deeper than calls are followed", () => {
  const lastUse = (depth) => {
    const chain = lines(depth, (index) => `function step${index + 1}(v) { ${index > 0 ? `step${index}(v)` : "v()"}; }`);
    const { evaluation, probed } = project.open(
      "case.js",
      `probe([]);\nfunction probe(v) { step${depth - 1}(v); }\n${chain}\nexport {};`,
    );
    return allUses(usesOf(evaluation, probed, topScope)).at(-1).kind;
  };
  expect([lastUse(limits.callDepth), lastUse(limits.callDepth + 1)]).toEqual(["called", "escapes"]);
});

test.each([
  ["in comments", (index) => `// take ${index}`, true],
  ["as an identifier", (index) => `export const take = ${index};`, false],
])("with a function's name %s in many files, only identifiers count against the limit", (_, text, isComplete) => {
  const others = Array.from({ length: limits.filesOfWord + 1 }, (_, index) => [`other${index}.js`, text(index)]);
  const code = "export function take(v) { probe(v); } take('a');";
  const { analysis, path } = projectForTest({ "case.js": code, ...Object.fromEntries(others) });
  const found = analysis.read(({ evaluation, files }) => {
    const [node] = files.tree(path("case.js")).statements[0].body.statements[0].expression.arguments;
    return sourcesOf(evaluation, { node, scope: topScope });
  });
  expect(found.isComplete).toBe(isComplete);
});
