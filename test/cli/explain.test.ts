import { tmpdir } from "node:os";
import { expect, test } from "vitest";
import { diagnosticKinds } from "../../server/analysis/diagnostics/list.js";
import { callsight } from "./command-line.js";

const explain = (...args: string[]) => callsight(tmpdir(), "explain", ...args);

test("a code is explained with its example and the fix, outside any project", () => {
  const { status, stdout } = explain("unknown-name");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^unknown-name \(error by default\): Nothing registers the name\.\n\nIt underlines/);
  expect(stdout).toContain('    - registry.call("math.ad", 1, 2);\n    + registry.call("math.add", 1, 2);\n');
});

test("a link to the manual is printed as its words", () => {
  expect(explain("invalid-config").stdout).toContain(" Some mistakes in a tsconfig are ");
});

test("without a code, every code is listed", () => {
  const lines = explain().stdout.trimEnd().split("\n");
  expect(lines.map((line) => line.split(/ {2,}/))).toEqual(diagnosticKinds.map(({ code, summary }) => [code, summary]));
});

test.each([
  [["unkown-name"], 'unknown code "unkown-name"; did you mean "unknown-name"?'],
  [["duplicate"], 'did you mean "duplicate-name"?'],
  [["TS2345"], '"callsight explain" lists the codes.'],
  [["unknown-name", "unused-name"], "explain takes one code."],
])("%j is refused", (args, message) => {
  expect(explain(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
