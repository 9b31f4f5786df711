import { expect, test } from "vitest";
import { decide } from "../../server/analysis/flow/conditions.js";
import { constant, topScope, withBindings } from "../../server/analysis/flow/values/value.js";
import { namesIn } from "../../server/analysis/syntax/nodes.js";
import { sharedProject } from "./support.js";

const project = sharedProject({ "case.js": "" });

const around = `const known = ["a", "b"], set = new Set(known), table = { a: true, off: false }, isOn = true;
const partly = ["a", unread()];
const isKnown = (name) => known.includes(name);`;

/** What a test comes to where `v` is bound to a constant, and `other` to nothing. */
function decided(condition: string, value) {
  const { evaluation, tree, probed } = project.open(
    "case.js",
    `${around}\nexport function start(v, other) { const same = v; probe(${condition}); }`,
  );
  const scope = withBindings(topScope, [[namesIn(tree, "v")[0].parent, { value: constant(value) }]]);
  return decide(evaluation, probed, scope);
}

test.each([
  ["v === 'a'", "a", true],
  ["same !== 'a'", "a", false],
  ["!v", "", true],
  ["v == null", undefined, true],
  ["v === null", undefined, false],
  ["typeof v === 'string'", 1, false],
  ["Array.isArray(v)", "a", false],
  ["v.startsWith('job:')", "job:a", true],
  ["known.includes(v)", "b", true],
  ["known.indexOf(v) === -1", "c", true],
  ["~known.indexOf(v)", "c", false],
  ["known.some((each) => each === v)", "a", true],
  ["set.has(v)", "c", false],
  ["v in table", "off", true],
  ["table[v]", "off", false],
  ["Object.hasOwn(table, v)", "c", false],
  ["isKnown(v)", "c", false],
  ["partly.includes(v)", "a", true],
  ["other || v === 'a'", "a", true],
  ["other && v === 'a'", "b", false],
])("`%s` for %j is %s", (condition, value, truth) => {
  expect(decided(condition, value).truth).toBe(truth);
});

test.each([
  ["v == 1", "1"],
  ["v === other", "a"],
  ["other && v === 'a'", "a"],
  ["partly.includes(v)", "c"],
  ["unread(v)", "a"],
  ["isOn", "a"],
])("`%s` for %j is left open", (condition, value) => {
  expect(decided(condition, value).truth).toBeUndefined();
});

test("a decision names the lists that lack the value", () => {
  const { lacking } = decided("known.includes(v) || set.has(v)", "c");
  expect(lacking.map(({ written, items }) => [written.getText(), items.map(({ value }) => value)])).toEqual([
    ["known", ["a", "b"]],
    ["set", ["a", "b"]],
  ]);
});
