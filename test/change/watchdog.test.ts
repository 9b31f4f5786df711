import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { eventually } from "../protocol/client.js";

/** It starts a compiler, waits for an answer from it, and prints its process id. */
const parentProgram = `
import { subscribe } from "node:diagnostics_channel";
import { Compiler } from "../../server/workspace/compiler.js";

const children = [];
subscribe("child_process", (message) => children.push(message.process));
new Compiler(process.cwd(), {}).parse({ path: "/a.ts", text: "" });
console.log(children[0].pid);
setInterval(() => {}, 1000);
`;

/** The first letter of a process's state: `T` if it is stopped, `Z` or nothing if it has ended. */
function stateOf(pid: number) {
  return spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" })
    .stdout.trim()
    .slice(0, 1);
}

test.skipIf(process.platform === "win32")("a compiler that is stuck does not outlive a killed parent", async () => {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const { outputFiles } = buildSync({
    stdin: { contents: parentProgram, resolveDir },
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    write: false,
  });
  const parent = spawn(process.execPath, ["--input-type=module"], { cwd: resolveDir });
  onTestFinished(() => void parent.kill("SIGKILL"));
  parent.stdin.end(outputFiles[0]?.text);
  const compiler = Number(String(await once(parent.stdout, "data")));
  expect(compiler).toBeGreaterThan(1);
  const hasEnded = () => ["", "Z"].includes(stateOf(compiler));
  onTestFinished(() => void (hasEnded() || process.kill(compiler, "SIGKILL")));

  process.kill(compiler, "SIGSTOP");
  await eventually(() => expect(stateOf(compiler)).toBe("T"));
  parent.kill("SIGKILL");
  await eventually(() => expect(hasEnded()).toBe(true));
});
