import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";

test.each([
  ["loses its global", "globals.ts", "export {};"],
  ["imports a type that changes", "id.ts", "export type Id = number;"],
])("a file that uses a global is checked again when the declaring file %s", (_, edited, text) => {
  const { path, workspace, analysis } = projectForTest({
    "registry.ts": registryText,
    "id.ts": 'export type Id = "two";',
    "globals.ts": 'import type { Id } from "./id.js";\ndeclare global { const id: Id; }',
    "use.ts": caller('registry.call("math.add", id, 2);'),
  });
  expect(analysis.report(path("use.ts")).diagnostics).toMatchObject([{ code: "argument-type" }]);
  workspace.setBuffer(path(edited), text);
  expect(analysis.report(path("use.ts")).diagnostics).toEqual([]);
});
