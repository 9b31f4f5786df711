import { expect, test } from "vitest";
import { writtenFor } from "../../server/analysis/flow/aliases.js";
import { topScope } from "../../server/analysis/flow/values/value.js";
import { sharedProject } from "./support.js";

const project = sharedProject({ "case.js": "", "other.js": "export const shelf = window.shelf;" });

function written(code: string, stepping = {}) {
  const { evaluation, probed } = project.open("case.js", `${code}\nexport {};`);
  const { node, path, isAwaited } = writtenFor(evaluation, probed, topScope, stepping);
  return { text: node.getText(), path, isAwaited };
}

test.each([
  ["const a = make(); const b = (a); probe(b);", "make()", []],
  ["const { files } = window.api; probe(files.save);", "window", ["api", "files", "save"]],
  ["const { files: { save: keep } } = host; probe(keep);", "host", ["files", "save"]],
  ["probe(host['files']);", "host", ["files"]],
  ["probe(host[key].save);", "host[key]", ["save"]],
  ["let a = make(); a = other(); probe(a);", "a", []],
  ["export function take(a) { probe(a); }", "a", []],
])("in `%s` the value is written as %s %j", (code, text, path) => {
  expect(written(code)).toEqual({ text, path, isAwaited: false });
});

test("an import leads into the other file", () => {
  const code = "import { shelf } from './other.js'; probe(shelf.top);";
  expect(written(code, { entersCalls: true })).toMatchObject({ text: "window", path: ["shelf", "top"] });
});

test("an await on the way is noted", () => {
  expect(written("const a = await load(); probe(a);")).toEqual({ text: "load()", path: [], isAwaited: true });
});

test("a call is entered only on request", () => {
  const code = "const get = () => host.api; probe(get());";
  expect(written(code)).toMatchObject({ text: "get()" });
  expect(written(code, { entersCalls: true })).toMatchObject({ text: "host", path: ["api"] });
});

test("constants that name each other come to an end", () => {
  expect(written("const a = b, b = a; probe(a);").text).toMatch(/^[ab]$/);
});
