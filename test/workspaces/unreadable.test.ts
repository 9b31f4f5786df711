import { expect, test, vi } from "vitest";
import { calling, registry, using } from "./layouts.js";
import { layOut } from "./support.js";

// A file's mode would stop neither the root user nor Windows.
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const readFileSync = (...args: Parameters<typeof fs.readFileSync>) => {
    if (String(args[0]).endsWith("locked.ts")) throw Object.assign(new Error("permission denied"), { code: "EACCES" });
    return fs.readFileSync(...args);
  };
  return { ...fs, readFileSync };
});

test("a script that cannot be opened gets a warning, and its names are not called unknown", () => {
  const { analysis, path } = layOut({
    files: {
      "registry.ts": registry,
      "main.ts": calling("./registry.js"),
      "locked.ts": using("./registry.js", 'registry.register("nope", () => 1);'),
    },
  });
  expect(analysis.report(path("main.ts")).diagnostics).toEqual([]);
  expect(analysis.report(path("locked.ts")).diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining("cannot be opened") },
  ]);
});
