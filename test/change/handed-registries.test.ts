import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";

test("a name is unknown only while no other file hands its registry to a package", () => {
  const setUp = (line: string) => `import { install } from "plug";\nimport { registry } from "./registry.js";\n${line}`;
  const { analysis, workspace, path } = projectForTest({
    "registry.ts":
      'import { createRegistry } from "callsight";\nexport const registry = createRegistry().register("own", () => 0);',
    "set-up.ts": setUp(""),
    "use.ts": 'import { registry } from "./registry.js";\nregistry.call("plug.feature");',
  });
  const codes = () => analysis.report(path("use.ts")).diagnostics.map(({ code }) => code);
  expect(codes()).toEqual(["unknown-name"]);
  workspace.setBuffer(path("set-up.ts"), setUp("install(registry);"));
  expect(codes()).toEqual([]);
  workspace.setBuffer(path("registry.ts"), `// Moved.\n${workspace.text(path("registry.ts"))}`);
  expect(codes()).toEqual([]);
  workspace.setBuffer(path("set-up.ts"), setUp("install(1);"));
  expect(codes()).toEqual(["unknown-name"]);
});
