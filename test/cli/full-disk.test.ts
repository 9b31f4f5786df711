import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { replaceFile } from "../../server/workspace/write-text.js";
import { projectForTest } from "../features/cursor.js";
import { writeFiles } from "../support/project.js";
import { consumer, generate } from "../typed-results/support.js";
import { callsight, cliPath } from "./command-line.js";

const numbers = Array.from({ length: 100 }, (_, index) => index);
const source = (prefix: string) => `import { createRegistry } from "callsight";
export const registry = createRegistry();
${numbers.map((n) => `registry.register("${prefix}.${n}", () => ${n});\nregistry.call("missing.${n}");`).join("\n")}`;

/** Under a limit on the size of files, a write fails as on a full disk: at once, or after its first blocks. */
function withRoomFor(blocks: number, cwd: string, command: string) {
  const script = `ulimit -f ${blocks}; exec "$0" "$1" ${command}`;
  return spawnSync("/bin/sh", ["-c", script, process.execPath, cliPath], { cwd, encoding: "utf8" });
}

function contentsOf(folder: string) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, "utf8")]));
}

function refusal(what: string) {
  return { status: 2, stderr: expect.stringMatching(new RegExp(`^callsight: Cannot write .*${what}: EFBIG.*\\n$`)) };
}

describe.skipIf(process.platform === "win32")("on a disk that is full", () => {
  describe.each([0, 1])("after %i blocks", (blocks) => {
    test.each([
      ["types", "callsight-env.d.ts"],
      ["check --baseline src/baseline.json --update-baseline", "baseline.json"],
    ])("%s leaves the folder as it was, with or without an earlier file", (command, file) => {
      const { root, path } = consumer({});
      for (const prefix of ["first", "second"]) {
        writeFiles(root, { "src/registry.ts": source(prefix) });
        const before = contentsOf(path("src"));
        expect(withRoomFor(blocks, root, command)).toMatchObject(refusal(file));
        expect(contentsOf(path("src"))).toEqual(before);
        expect(callsight(root, ...command.split(" ")).status).toBe(0);
      }
    });

    test.each(["check --format sarif", "check", "list", "explain", "--help"])(
      "%s says that its output is incomplete",
      (command) => {
        const { root } = consumer({ "src/registry.ts": source("name") });
        expect(withRoomFor(blocks, root, `${command} > report.txt`)).toMatchObject(refusal("output"));
      },
    );
  });

  test("run says that its result is incomplete", () => {
    // The limit leaves room for the run's own files, and none in the log.
    const { root } = consumer({
      "src/registry.ts": `import { createRegistry } from "callsight";
export const registry = createRegistry().register("one", () => 1);`,
      "log.txt": "x".repeat(3000 * 1024),
    });
    expect(withRoomFor(3000, root, "run one >> log.txt")).toMatchObject(refusal("output"));
  });

  test("the exit code tells where standard error is lost too", () => {
    const { root } = consumer({ "src/registry.ts": source("name") });
    expect(withRoomFor(0, root, "check > report.txt 2>&1").status).toBe(2);
  });
});

test("an empty callsight-env.d.ts is written over", () => {
  expect(generate(consumer({ "src/registry.ts": source("name"), "src/callsight-env.d.ts": "" }))).toContain("name.99");
});

test.skipIf(process.platform === "win32")("a replaced file keeps its mode, and a link to it stays", () => {
  const { path } = projectForTest({ "tool.js": "old" });
  chmodSync(path("tool.js"), 0o750);
  symlinkSync("tool.js", path("link.js"));
  replaceFile(path("link.js"), "new");
  expect(readFileSync(path("tool.js"), "utf8")).toBe("new");
  expect(statSync(path("tool.js")).mode & 0o777).toBe(0o750);
  expect(readlinkSync(path("link.js"))).toBe("tool.js");
});
