import { describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { refactorings } from "../../server/features/fixes/refactorings.js";
import { contextOf, type Project, projectForTest } from "./cursor.js";

const head = `import { createRegistry, reflect, t } from "callsight";
const r = createRegistry();
`;
const known = `${head}r.register("add", reflect((a, b) => a + b, [t.int, t.int]));
r.register("it's", () => 1);
r.register("save", reflect((o) => o, [t.object({ color: t.string.optional(), "max-size": t.int.optional() })]));
r.provide("numbers", [1, 2]);
`;
const stub = (parameters: string, margin = "") =>
  `(${parameters}) => {\n${margin}  throw new Error("Not implemented");\n${margin}}`;

function actionsAt(project: Project, file: string, offset: number) {
  const context = contextOf(project);
  return [...quickFixes(context, { file, start: offset, end: offset }), ...refactorings(context, { file, offset })];
}

/** The text of the file that the action at `‸` edits, or nothing where it is not offered. The result must check clean. */
function apply(title: string, marked: string, others: Record<string, string> = {}, name = "main.ts") {
  const project = projectForTest({ ...others, [name]: marked.replace("‸", "") });
  const file = project.path(name);
  const action = actionsAt(project, file, marked.indexOf("‸")).find((each) => each.title.startsWith(title));
  if (!action) {
    if (!title.startsWith("Write")) expect(project.analysis.report(file).diagnostics).not.toEqual([]);
    return undefined;
  }
  const [[uri, edits]] = Object.entries(action.edit.changes ?? {}) as [[string, []]];
  const edited = URI.parse(uri).fsPath;
  const text = TextDocument.applyEdits(TextDocument.create(uri, "", 0, project.workspace.text(edited) ?? ""), edits);
  project.workspace.setBuffer(edited, text);
  for (const each of [file, edited]) expect(project.analysis.report(each).diagnostics).toEqual([]);
  return text;
}

test.each([
  ["Change", 'r.call("a‸d", 1, 2);', 'r.call("add", 1, 2);'],
  ["Change", "r.call('i‸ts');", "r.call('it\\'s');"],
  ["Change", 'r.callWith("add", "num‸ber:...");', 'r.callWith("add", "numbers:...");'],
  ["Change", 'r.call("save", { max‸size: 1 });', 'r.call("save", { "max-size": 1 });'],
  ["Change", "r.call('save', { 'col‸our': 'red' });", "r.call('save', { 'color': 'red' });"],
  [
    "Change",
    'const colour = ""; r.call("save", { c‸olour });',
    'const colour = ""; r.call("save", { color: colour });',
  ],
  ["Remove 2", 'r.call("add", 1, 2, ‸3, (4));', 'r.call("add", 1, 2);'],
  ["Remove the", 'r.call(\n  "it\'s",\n  ‸3,\n);', 'r.call(\n  "it\'s",\n);'],
  ["Remove the", 'r.call("add", 1, 2, // two\n  ‸3);', 'r.call("add", 1, 2, // two\n);'],
  ["Remove", 'const go = (n: string, a?: number) => r.call(n, a);\ngo("it\'s", ‸1);', undefined],
  ["Ignore", '{\r\n\tr.call("‸zzz");\r\n}', '{\r\n\t// callsight-ignore unknown-name\n\tr.call("zzz");\r\n}'],
  [
    "Ignore",
    '// callsight-ignore argument-type -- why\nr.call("‸zzz");',
    '// callsight-ignore argument-type, unknown-name -- why\nr.call("zzz");',
  ],
  [
    "Ignore",
    '  // eslint-disable-next-line no-undef\n  r.call("‸zzz");',
    '  /* callsight-ignore unknown-name */ // eslint-disable-next-line no-undef\n  r.call("zzz");',
  ],
  ["Ignore", `\`a\n$\{r.call("‸zzz")}\`;`, undefined],
  ["Ignore", '/* a\n b */ r.call("‸zzz");', undefined],
])("%s: %j", (title, source, expected) => {
  expect(apply(title as string, known + source)).toBe(expected && known + expected);
});

test("removing a surplus argument keeps the callback that the platform takes after it", () => {
  const source = (args: string) => `Meteor.methods({ ping() {} });\nMeteor.call("ping", ${args}(error) => {});`;
  expect(apply("Remove", source("‸1, "), {}, "main.js")).toBe(source(""));
});

test("changes to the nearest option", () => {
  const call = (option: string) => `${known}r.callWith("add", "numbers:${option}=0", "numbers:index=1");`;
  expect(apply("Change", call("in‸dx"))).toBe(call("index"));
});

test("an ignore comment follows the file's line breaks, and is an expression among JSX children", () => {
  const crlf = (text: string) => (head + text).replaceAll("\n", "\r\n");
  expect(apply("Ignore", crlf('<p>\n  {r.call("‸x")}\n</p>;'), {}, "main.tsx")).toBe(
    crlf('<p>\n  {/* callsight-ignore unknown-name */}\n  {r.call("x")}\n</p>;'),
  );
  expect(apply("Ignore", `${head}<p>one\n  two {r.call("‸x")}</p>;`, {}, "main.tsx")).toBeUndefined();
});

test("a JSON file gets no comment", () => {
  expect(apply("Ignore", '{ "‸nope": 1 }', { "a.ts": head }, "callsight.json")).toBeUndefined();
});

describe("creating a registration", () => {
  const call = 'r.call("m.‸new", 1);\n';
  const after = call.replace("‸", "");
  const handler = (margin = "") => stub("arg1: number", margin);
  const wrapper = "function add(n: string, f: (...a: never[]) => unknown) { r.register('m.' + n, f); }\n";
  const loop = "for (const [k, f] of Object.entries(table)) r.register(k, f);\n";
  test.each([
    ["", `r.register("m.new", ${handler()});\n`],
    ['r.register("a", () => 1); // one\n', `r.register("a", () => 1); // one\nr.register("m.new", ${handler()});\n`],
    [
      'r\n  .register("m.a", () => 1)\n  .register("b", () => 1);\n',
      `r\n  .register("m.a", () => 1)\n  .register("m.new", ${handler("  ")})\n  .register("b", () => 1);\n`,
    ],
    [`${wrapper}add("a", () => 1);\n`, `${wrapper}add("a", () => 1);\nadd("new", ${handler()});\n`],
    [
      `const table = {\n  a() {},\n};\n${loop}`,
      `const table = {\n  a() {},\n  "m.new": ${handler("  ")},\n};\n${loop}`,
    ],
    [
      'if (Date.now()) r.register("a", () => 1);\n',
      `if (Date.now()) r.register("a", () => 1);\nr.register("m.new", ${handler()});\n`,
    ],
  ])("after %j", (before, expected) => {
    expect(apply("Register", head + before + call)).toBe(head + expected + after);
  });

  test("takes names and types from the arguments, and stays out of the calling function", () => {
    const caller = `/** Goes. */
function go(id: string, o: { id: number; default: Date }, more: number[]) {
  r.call("‸x", id, o.id, o.default, { a: [1, "b"] }, ...more);
}`;
    const parameters = "id: string, id2: number, arg3: Date, arg4: { a: (number | string)[] }, ...rest: unknown[]";
    expect(apply("Register", `${head}\n${caller}`)).toBe(
      `${head}\nr.register("x", ${stub(parameters)});\n${caller.replace("‸", "")}`,
    );
  });

  test("goes to the file that registers, in that file's language", () => {
    const registry = `${head}r.register("a", () => 1);\nexport { r };`;
    expect(apply('Register "m.new" in r.js', `import { r } from "./r.js";\n${call}`, { "r.js": registry })).toBe(
      registry.replace("export", `r.register("m.new", ${stub("arg1")});\nexport`),
    );
  });

  test("uses the method of the dialect", () => {
    const tree = 'import { createTree } from "callsight";\nconst tree = createTree();\n';
    expect(apply("Register", `${tree}tree.call("‸a:b");`)).toBe(
      `${tree}tree.method("a:b", ${stub("")});\ntree.call("a:b");`,
    );
  });

  test("is not offered where the registry cannot be reached from the top level", () => {
    expect(apply("Register", `${head}function go() { const own = createRegistry(); own.call("‸x"); }`)).toBeUndefined();
  });
});

describe("writing out the types", () => {
  const body = "const r = createRegistry();\n";
  const imports = (names: string) => `import { ${names} } from "callsight";\n${body}`;
  const fn = '(a: number, b = "x") => a + b';
  const types = '[t.number, t.string.default("x")]';
  test.each([
    [
      `${imports("createRegistry")}r.register("‸f", ${fn});`,
      `${imports("createRegistry, reflect, t")}r.register("f", reflect(${fn}, ${types}));`,
    ],
    [
      `${imports("createRegistry, reflect")}‸reflect(${fn}, {});`,
      `${imports("createRegistry, reflect, t")}reflect(${fn}, ${types}, {});`,
    ],
    [
      `${imports("createRegistry")}function t(a: Date) {}\nr.register(‸t);`,
      `${imports("createRegistry, reflect, t as t2")}function t(a: Date) {}\nr.register(reflect(t, [t2.date]));`,
    ],
    [
      'import * as c from "callsight";\nc.createRegistry().register("‸f", (a: boolean) => a);',
      'import * as c from "callsight";\nc.createRegistry().register("f", c.reflect((a: boolean) => a, [c.t.boolean]));',
    ],
    [`${head}r.register("‸f", reflect((a) => a, [t.int]));`, undefined],
    [`${head}r.register("‸f", (a) => a);`, undefined],
    [`${head}r.register("f", (a: number) => { ‸ });`, undefined],
    [`${head}r.provide("‸f", (a: number) => a);`, undefined],
  ])("%j", (source, expected) => {
    expect(apply("Write", source)).toBe(expected);
  });

  test("adds an import of its own, of the file's kind", () => {
    const others = { "r.js": `${head}export { r };` };
    const from = "import { r } from './r.js';\n";
    expect(apply("Write", `${from}r.register('‸f', (a: string) => a);`, others)).toBe(
      `${from}import { reflect, t } from 'callsight';\nr.register('f', reflect((a: string) => a, [t.string]));`,
    );
    const declared = "/** @param {string} a */\nfunction f(a) {}\n";
    const required = 'const { r } = require("./r.js");\n';
    expect(apply("Write", `${required}${declared}r.register("‸f", f);`, others, "main.cjs")).toBe(
      `${required}const { reflect, t } = require("callsight");\n${declared}r.register("f", reflect(f, [t.string]));`,
    );
  });
});

test("half-typed code gets an answer at every offset", () => {
  const project = projectForTest({ "main.ts": known });
  const file = project.path("main.ts");
  const line = 'r.register("f", (a: number) => r.call("ad", { colour }, `x`, 3));';
  for (let length = 1; length <= line.length; length += 3) {
    project.workspace.setBuffer(file, known + line.slice(0, length));
    for (let offset = 0; offset <= length; offset += 2)
      expect(() => actionsAt(project, file, known.length + offset)).not.toThrow();
  }
});

test.each([
  ["reflect(s.co‸unt)", "reflect(s.count.bind(s))"],
  ["reflect(s.co‸unt, [t.int])", 'reflect(s.count.bind(s), [t.int], { names: ["step"] })'],
])("binds the method in %s", (before, after) => {
  const text = (made: string) =>
    `${head}const s = { n: 1, count(step: number) { return this.n + step; } };\nr.register("count", ${made});`;
  expect(apply("Bind", text(before))).toBe(text(after));
});
