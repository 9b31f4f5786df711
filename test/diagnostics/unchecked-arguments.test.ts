import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";

function reasonsFor(registration: string, argument: string): string[] {
  const { analysis, path } = projectForTest({
    "main.ts": `import { ipcMain } from "electron";\nimport type { Release } from "absent";\n${registration}`,
    "page.ts": `import { ipcRenderer } from "electron";\nipcRenderer.invoke("show", ${argument});`,
  });
  return analysis.report(path("page.ts")).unchecked.map(({ reason }) => reason);
}

const packing = (type: string) => `const work = ({ body }: { body: ${type} }) => body;
ipcMain.handle("show", (_event, body) => work({ body }));`;

test.each([
  ["a parameter", 'ipcMain.handle("show", (_event, release: Release) => release);'],
  ["a field of an envelope", packing("Release")],
])("a call is unchecked where %s has a type from a package that is not installed", (_, registration) => {
  expect(reasonsFor(registration, "42")).toEqual(["the handler's type for argument 1 cannot be resolved"]);
});

test("a call is unchecked where an argument has no type", () => {
  expect(reasonsFor(packing("number"), 'JSON.parse("1")')).toEqual(["the type of argument 1 is not known"]);
});

test("a call is checked where both types are known", () => {
  expect(reasonsFor(packing("number"), "42")).toEqual([]);
});
