import { expect, test } from "vitest";
import { allUses, isOutOfSight, onlyShows } from "../../server/analysis/flow/use.js";
import { usesEverywhere, usesOf } from "../../server/analysis/flow/uses.js";
import { topScope } from "../../server/analysis/flow/values/value.js";
import { namesIn } from "../../server/analysis/syntax/nodes.js";
import { sharedProject } from "./support.js";

const project = sharedProject({ "case.js": "", "other.js": "" });

function usesOfParameter(body: string) {
  const { evaluation, tree } = project.open("case.js", `export function start(v) { ${body} }`);
  return usesOf(evaluation, namesIn(tree, "v")[0].parent, topScope);
}

/** A use's kind, then the keys that lead to the part used, and its likeness unless it is the same value. */
const described = (uses) =>
  allUses(uses).map(({ kind, path, likeness }) =>
    [kind, path.join("."), likeness === "same" ? "" : `(${likeness})`].filter(Boolean).join(" "),
  );

test.each([
  ["v;", []],
  ["v.user.greet();", ["read", "read user", "called user.greet"]],
  ["const { user: { id } } = v; if (id) {}", ["read", "read user", "tested user.id"]],
  ["v.size = 1;", ["changed"]],
  ["Object.assign(v, {});", ["changed"]],
  ["switch (v) { case 1: }", ["compared"]],
  ["Array.isArray(v);", ["tested"]],
  ["for (const item of v) {}", ["iterated"]],
  ["table[v]; table.has(v);", ["key", "key"]],
  ["console.log(v);", ["shown"]],
  ["return v;", ["returned"]],
  ["this.held = v;", ["stored"]],
  ["unread(v);", ["passed", "escapes"]],
  ["const run = (w) => { w(); }; run(v);", ["passed", "called"]],
  ["const run = (a, w) => { w(); }; run.call(null, 0, v);", ["passed", "called"]],
  ["const run = (...all) => { all[1](); }; run(0, v);", ["passed", "called"]],
  ["const echo = (w) => w; echo(v)();", ["passed", "called (perhaps)"]],
  ["const bag = { v, other: 1 }; bag.other.toFixed(); bag.v();", ["called (perhaps)"]],
  ["(v ?? other)();", ["tested", "called (perhaps)"]],
  ["const copy = { ...v }; copy.size = 1;", ["changed (copy)"]],
  ["table['on' + v];", ["key (derived)"]],
  ["const again = (w) => { again(w); }; again(v);", ["passed", "passed", "passed"]],
])("the uses in `%s` are %j", (body, expected) => {
  expect(described(usesOfParameter(body))).toEqual(expected);
});

test.each([
  "throw v;",
  "new Unread(v);",
  "unread({ deep: [v] });",
  "[v].forEach(unread);",
  "unread(() => v);",
  "globalThis.held = v;",
])("the value gets out of sight in `%s`", (body) => {
  expect(allUses(usesOfParameter(body)).some(isOutOfSight)).toBe(true);
});

test("a function is a logger by what it does, whatever its name", () => {
  expect(usesOfParameter("function dispatch(w) { console.info(w); } dispatch(v);").map(onlyShows)).toEqual([true]);
  expect(usesOfParameter("function log(w) { console.info(w); table[w](); } log(v);").map(onlyShows)).toEqual([false]);
});

test.each([
  ["an export", "export const rows = [];", "import { rows } from './case.js'; rows.push(1);", "stored"],
  [
    "a field",
    "export class Desk { rows = []; }",
    "import { Desk } from './case.js'; new Desk().rows.push(1);",
    "stored",
  ],
  [
    "a result",
    "export function make() { const rows = []; return rows; }",
    "import { make } from './case.js'; make().push(1);",
    "returned",
  ],
])("only usesEverywhere goes on through %s", (_, code, other, end) => {
  project.write("other.js", other);
  const { evaluation, tree } = project.open("case.js", code);
  const maker = namesIn(tree, "rows")[0].parent.initializer;
  expect(described(usesOf(evaluation, maker, topScope))).toEqual([end]);
  const everywhere = allUses(usesEverywhere(evaluation, maker, topScope));
  expect(everywhere.map(({ kind, node }) => `${kind} ${node.getSourceFile().fileName.split("/").at(-1)}`)).toEqual([
    "read other.js",
    "called other.js",
  ]);
});
