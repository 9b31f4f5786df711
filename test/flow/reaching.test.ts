import { expect, test } from "vitest";
import { reachingAt } from "../../server/analysis/flow/reaching.js";
import { declarationOf } from "../../server/analysis/syntax/lexical.js";
import { sharedProject } from "./support.js";

const project = sharedProject({ "case.js": "" });

test.each([
  ["probe(v);", "0"],
  ["probe(v); v = 1;", "0"],
  ["v = 1; v = 2; probe(v);", "2"],
  ["if (test) v = 1; probe(v);", "0 1"],
  ["if (test) { v = 1; } else { v = 2; } probe(v);", "1 2"],
  ["v = 1; if (test) { v = 2; probe(v); }", "2"],
  ["test && (v = 1); probe(v);", "0 1"],
  ["while (test) { probe(v); v = 1; }", "0 1"],
  ["while (test) { v = 1; probe(v); v = 2; }", "1"],
  ["while (test) { while (test) { probe(v); } v = 1; }", "0 1"],
  ["try { unread(); v = 1; } catch {} probe(v);", "0 1"],
  ["switch (test) { case 1: v = 1; } probe(v);", "0 1"],
  ["v = 1; later(); probe(v); function later() { v = 2; }", "1 2"],
  ["v = 1; unread(() => probe(v)); v = 2;", "0 1 2"],
])("after `let v = 0; %s` the probe may get %s", (body, expected) => {
  const { probed } = project.open("case.js", `export function start(test) { let v = 0; ${body} }`);
  const { hasInitialValue, assignments } = reachingAt(probed, declarationOf(probed));
  const values = [...(hasInitialValue ? ["0"] : []), ...assignments.map(({ value }) => value.getText())];
  expect(values.join(" ")).toBe(expected);
});
