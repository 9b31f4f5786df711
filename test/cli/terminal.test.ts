import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { registryText } from "../protocol/sample.js";
import { cliPath } from "./command-line.js";

const patience = { timeout: 50_000 };

/** Starts `callsight run` on a pseudo-terminal. */
function runInTerminal(args: string) {
  const project = projectForTest({
    "package.json": "{}",
    "registry.ts": `import { writeFileSync } from "node:fs";\n${registryText}
      registry.register("spin", () => { writeFileSync("started", ""); for (;;); });`,
  });
  const child = spawn("script", ["--quiet", "--return", "--command", `exec "$NODE" "$CLI" run ${args}`, "/dev/null"], {
    cwd: project.root,
    env: { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CLI: cliPath },
  });
  onTestFinished(() => void child.kill());
  let screen = "";
  child.stdout.on("data", (data) => {
    screen += data;
  });
  return {
    project,
    type: (keys: string) => child.stdin.write(keys),
    shows: (text: string | RegExp) => expect.poll(() => screen, patience).toMatch(text),
    status: once(child, "close").then(([status]) => status),
  };
}

// These flags of `script` are util-linux's.
describe.runIf(process.platform === "linux")("run in a terminal", () => {
  test("asks for a missing argument until it fits, then shows the result and the time", async () => {
    const { type, shows, status } = runInTerminal("math.add 40");
    await shows("b: int > ");
    type("two\r");
    await shows(/math\.add.*"two"/);
    type("0x2\r");
    await shows(/\n42\r\nTook [\d.]+ ms\./);
    expect(await status).toBe(0);
  });

  test("Ctrl+C cancels a question", async () => {
    const { type, shows, status } = runInTerminal("math.add");
    await shows("a: int > ");
    type("\u0003");
    expect(await status).toBe(130);
  });

  test("Ctrl+C cancels a function that never returns", async () => {
    const { project, type, shows, status } = runInTerminal("spin");
    await expect.poll(() => existsSync(project.path("started")), patience).toBe(true);
    type("\u0003");
    await shows("The run was cancelled.");
    expect(await status).toBe(130);
  });
});
