import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { Client } from "../protocol/client.js";
import { prelude, startedProcesses, stubbornHandler, survivors } from "./support.js";

const untilOrphaned = "for (const server = process.ppid; process.ppid === server; );";

// Each of these ends the run's own process before its watchdog looks, or keeps it from its event loop.
test.skipIf(process.platform === "win32").each([
  ["returns", untilOrphaned],
  ["exits", `${untilOrphaned} process.exit(1);`],
  ["writes to the closed pipe", 'await new Promise(() => setInterval(() => process.stdout.write("x"), 1));'],
  ["is blocked", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);"],
])("nothing outlives a server that is killed outright while the function %s", async (_, ending) => {
  const project = projectForTest({
    "main.ts": `${prelude}registry.register("f", ${stubbornHandler.replace("for (;;);", ending)});`,
  });
  const client = await Client.start(project.root);
  const argument = { title: "f()", name: "f", uri: client.uri("main.ts"), position: { line: 1, character: 19 } };
  client.request("workspace/executeCommand", { command: "callsight.run", arguments: [argument] }).catch(() => {});
  const pids = await startedProcesses(project);
  client.server.kill("SIGKILL");
  expect(await survivors(pids)).toEqual([]);
});
