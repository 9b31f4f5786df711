import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { CompletionItem, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completion, resolveCompletion } from "../../server/features/completion/completion.js";
import { createProject, snapshotOf } from "../support/project.js";
import { contextOf, type Project, projectForTest, typeInto } from "./cursor.js";

const registry = `
import { createRegistry, reflect, t } from "callsight";
export const registry = createRegistry();
export const other = createRegistry();

/** Adds two integers. */
function add(a: number, b: number): number { return a + b; }
/**
 * See [this](command:evil) and <img src=x>.
 * @deprecated Use math.add.
 */
function old(): void {}

registry.register("math.add", reflect(add, [t.int, t.int.default(42)]));
registry.register("files/read", (path: string) => path);
registry.register("math.old", old);
registry.register("it's \\"\${odd}\\" \\\\ \`", () => 1);
other.register("elsewhere", () => 1);
`;
const oddName = `it's "\${odd}" \\ \``;
const header = 'import { registry } from "./registry.js";\n';

let project: Project;
beforeAll(() => {
  project = createProject({ "registry.ts": registry, "main.ts": header });
});
afterAll(() => project.dispose());

function itemsAt(marked: string, markdown = true): CompletionItem[] {
  const at = typeInto(project, "main.ts", header + marked);
  return completion(contextOf(project, markdown), at)?.items ?? [];
}

function item(label: string, marked = 'registry.call("‸");', markdown = true): CompletionItem | undefined {
  return itemsAt(marked, markdown).find((candidate) => candidate.label === label);
}

function accept(label: string, marked: string): string {
  const edit = item(label, marked)?.textEdit as TextEdit;
  const document = TextDocument.create("", "", 0, header + marked.replace("‸", ""));
  return TextDocument.applyEdits(document, [edit]).slice(header.length);
}

test("offers the names of the receiver's registry and of no other", () => {
  const labels = itemsAt('registry.call("‸");').map(({ label }) => label);
  expect(labels.sort()).toEqual(["files/read", oddName, "math.add", "math.old"]);
});

describe("accepting a name", () => {
  test.each([
    ['registry.call("‸");', 'registry.call("math.add");'],
    ["registry.call('ma‸');", "registry.call('math.add');"],
    ["registry.call(`math.‸`, 1);", "registry.call(`math.add`, 1);"],
    ['registry.call("fi‸les/read", 1);', 'registry.call("math.add", 1);'],
    ['registry.call("‸math.old.er");', 'registry.call("math.add");'],
    ['/* 😀 */ registry.call("m‸x");', '/* 😀 */ registry.call("math.add");'],
    ['registry.call(Date.now() ? "files/read" : "m‸");', 'registry.call(Date.now() ? "files/read" : "math.add");'],
    ['registry.call("‸', 'registry.call("math.add"'],
    ['registry.call("math.‸);\nconsole.log(1);', 'registry.call("math.add");\nconsole.log(1);'],
    ["registry.call('ma‸th.a, 1, 2);\r\n", "registry.call('math.add', 1, 2);\r\n"],
    ['registry.call("ma‸, "2");', 'registry.call("math.add", "2");'],
    ["registry.call(`ma‸);\nconsole.log(1);", "registry.call(`math.add`);\nconsole.log(1);"],
  ])("in %j", (marked, expected) => {
    expect(accept("math.add", marked)).toBe(expected);
  });

  test.each(['"', "'", "`"])("escapes it for %s, so that the call checks clean", (quote) => {
    const text = accept(oddName, `registry.call(${quote}‸${quote});`);
    const { file } = typeInto(project, "main.ts", header + text);
    expect(
      snapshotOf(project)
        .names.sitesIn(file)
        .map((site) => site.names[0]?.text),
    ).toEqual([oddName]);
    expect(project.analysis.report(file).diagnostics).toEqual([]);
  });
});

test.each([
  'registry.call("files/read", "‸");',
  'registry.call(‸"math.add");',
  'registry.call("math.add"‸);',
  'registry.call("math.‸" + Date.now());',
  'registry.register("‸", () => 1);',
  'console.log.call("‸");',
  'const text = "‸";',
])("offers nothing in %j", (marked) => {
  expect(itemsAt(marked)).toEqual([]);
});

test("shows the signature and the doc comment", () => {
  expect(item("math.add")).toMatchObject({
    detail: "math.add(a: int, b: int = 42): number",
    documentation: { kind: "markdown", value: "Adds two integers." },
  });
});

test("marks a deprecated name, and keeps its doc comment from becoming a link or HTML", () => {
  expect(item("math.old")).toMatchObject({
    tags: [1],
    documentation: { value: "Deprecated. Use math.add.\n\nSee \\[this\\](command:evil) and \\<img src=x\\>." },
  });
});

test("gives plain text to a client without Markdown", () => {
  expect(item("math.old", undefined, false)?.documentation).toEqual({
    kind: "plaintext",
    value: "Deprecated. Use math.add.\n\nSee [this](command:evil) and <img src=x>.",
  });
});

test("a long list describes an item when it is resolved", () => {
  const names = Array.from({ length: 201 }, (_, index) => `registry.register("n${index}", (x: number) => x);`);
  const long = projectForTest({ "registry.ts": registry + names.join("\n"), "main.ts": header });
  const at = typeInto(long, "main.ts", `${header}registry.call("‸");`);
  const bare = completion(contextOf(long), at)?.items.find(({ label }) => label === "n7") as CompletionItem;
  expect(bare.detail).toBeUndefined();
  expect(resolveCompletion(contextOf(long), bare).detail).toBe("n7(x: number): number");
});
