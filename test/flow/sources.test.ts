import { expect, test } from "vitest";
import { allSourcesOf, sourcesOf } from "../../server/analysis/flow/sources.js";
import { evaluate } from "../../server/analysis/flow/values/expressions.js";
import { topScope } from "../../server/analysis/flow/values/value.js";
import { sharedProject, shown } from "./support.js";

const project = sharedProject({ "package.json": "{}", "case.js": "", "other.js": "", "case.test.js": "" });

function search(code: string, others = {}, isTelling = undefined) {
  for (const [name, text] of Object.entries({ "other.js": "", "case.test.js": "", ...others }))
    project.write(name, text);
  const { evaluation, probed } = project.open("case.js", `${code}\nexport {};`);
  const { sources, isComplete } = sourcesOf(evaluation, { node: probed, scope: topScope }, isTelling);
  return {
    found: sources.map(({ value, certainty }) => `${certainty} ${shown(value)}`).sort(),
    isComplete,
    via: sources.map(({ via }) => via.map((node) => node.getText())),
    all: allSourcesOf(evaluation, evaluate(evaluation, probed, topScope))
      ?.map(({ value }) => shown(value))
      .sort(),
  };
}

test.each([
  ["const v = 'a'; probe(v);", ["must a"]],
  ["probe(Math.random() ? 'a' : 'b');", ["may a", "may b"]],
  ["function take(v) { probe(v); } take('a');", ["must a"]],
  ["function take(v) { probe(v); } take('a'); take('b');", ["may a", "may b"]],
  ["function take(v = 'a') { probe(v); } take();", ["must a"]],
  ["function take({ v }) { probe(v); } take({ v: 'a' });", ["must a"]],
  ["function take(v, n) { probe(v); if (n) take(v, n - 1); } take('a', 3);", ["must a"]],
  ["const row = ['a']; row.push('b'); row.forEach((v) => probe(v));", ["may a", "may b"]],
  ["const map = new Map(); map.set('j', 'a'); map.set('k', 'b'); probe(map.get('k'));", ["may b"]],
  [
    "import { useRef } from 'react'; const cell = useRef('a'); cell.current = 'b'; probe(cell.current);",
    ["may a", "may b"],
  ],
  ["import { useState } from 'react'; const [v, set] = useState('a'); set('b'); probe(v);", ["may a", "may b"]],
])("all the sources are found in `%s`", (code, found) => {
  expect(search(code)).toMatchObject({ found, isComplete: true, all: found.map((each) => each.split(" ")[1]) });
});

test.each([
  "export function take(v) { probe(v); }",
  "function take(v) { probe(v); } take('a'); registry.held = take;",
  "function take(v) { probe(v); } take('a'); export function outer(w) { take(w); }",
  "import { fill } from 'filler'; const row = ['a']; fill(row); probe(row.at(0));",
  "import { useState } from 'react'; import { keep } from 'keeper'; const [v, set] = useState('a'); keep(set); probe(v);",
])("not all the sources are known in `%s`", (code) => {
  expect(search(code)).toMatchObject({ isComplete: false, all: undefined });
});

test("a source has the calls that it came through, the nearest first", () => {
  const { via } = search("function inner(v) { probe(v); } function outer(w) { inner(w); } outer('a');");
  expect(via).toEqual([["inner(w)", "outer('a')"]]);
});

test("text is worked out again for each caller", () => {
  const { found } = search("function take(v) { probe('job:' + v); } take('a'); take('b');");
  expect(found).toEqual(["may job:a", "may job:b"]);
});

test("callers in other files count under any imported name, but tests do not", () => {
  const { found } = search("export function take(v) { probe(v); }", {
    "other.js": "import { take as hand } from './case.js'; hand('a');",
    "case.test.js": "import { take } from './case.js'; take('b');",
  });
  expect(found).toEqual(["must a"]);
});

test("a field of an unknown owner is guessed only on request, and a guess is never complete", () => {
  const code =
    "export function put(app) { app.motto = {}; } export function read(request) { probe(request.app.motto); }";
  expect(search(code)).toMatchObject({ found: [], isComplete: false });
  expect(search(code, {}, ({ kind }) => kind === "object")).toMatchObject({
    found: ["guess <object>"],
    isComplete: false,
  });
});
