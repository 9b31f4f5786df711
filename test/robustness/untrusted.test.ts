import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { callsight } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { Client, eventually } from "../protocol/client.js";
import { writeFiles } from "../support/project.js";
import { capabilities, initializationOptions } from "./in-process.js";
import { Sweep } from "./sweep.js";

const platform = `${process.platform}-${process.arch}`;
const packages = ["typescript", "esbuild", "plugin", `@typescript/typescript-${platform}`, `@esbuild/${platform}`];
const programs = [
  ...packages.flatMap((name) => ["index.js", "lib/tsc", "bin/esbuild"].map((file) => `node_modules/${name}/${file}`)),
  ...["node_modules/.bin/tsc", "node_modules/.bin/esbuild", "callsight.config.js", ".pnp.cjs"],
];
const compilerPath = `node_modules/@typescript/typescript-${platform}/lib/tsc`;
const settings = { trusted: true, compilerPath, tsdk: "node_modules/typescript/lib" };

const main = `import { createRegistry } from "callsight";
import "plugin";
const r = createRegistry().register("f", (n: number) => n);
r.call("f", 1);
r.call("f", String(1));
`;

/** A workspace in which each piece of code, if it is ever run or loaded, leaves a file in `markers`. */
function baitedProject() {
  const project = projectForTest({
    "main.ts": main,
    "page.bait": "",
    "markers/.keep": "",
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, plugins: [{ name: "plugin", transform: "plugin" }] },
      contentMappers: [{ package: "plugin", extensions: [".bait"] }],
    }),
    ".vscode/settings.json": JSON.stringify({ callsight: settings, "typescript.tsdk": settings.tsdk }),
  });
  for (const name of packages) {
    const typescript = { contentMapper: { exec: ["node", "index.js"] } };
    const manifest = { name, version: "7.1.2", main: "index.js", typescript };
    writeFiles(project.root, { [`node_modules/${name}/package.json`]: JSON.stringify(manifest) });
  }
  for (const program of programs) {
    const marker = JSON.stringify(project.path(`markers/${encodeURIComponent(program)}`));
    writeFiles(project.root, { [program]: `#!/usr/bin/env node\nrequire("node:fs").writeFileSync(${marker}, "");\n` });
    chmodSync(project.path(program), 0o755);
  }
  const markers = () => readdirSync(project.path("markers")).filter((name) => name !== ".keep");
  return { ...project, markers };
}

async function startIn(root: string, trusted: unknown) {
  // An editor starts the server in the workspace's folder.
  const before = process.cwd();
  process.chdir(root);
  onTestFinished(() => process.chdir(before));
  const options = { ...initializationOptions, trusted, settings: { ...initializationOptions.settings, ...settings } };
  const client = await Client.start(root, { capabilities, initializationOptions: options });
  await client.notify("workspace/didChangeConfiguration", { settings: { callsight: options.settings } });
  await client.open("main.ts", main);
  // This one takes the type checker, so the project's program has been built.
  await eventually(() => expect(client.codes("main.ts")).toEqual(["argument-type"]));
  const argument = { title: "f(1)", name: "f", uri: client.uri("main.ts"), position: { line: 3, character: 8 } };
  const run = () => client.request("workspace/executeCommand", { command: "callsight.run", arguments: [argument] });
  return { client, run };
}

test("an untrusted workspace gets every feature but runs, and none of its code is loaded", async () => {
  const { root, markers } = baitedProject();
  const { client, run } = await startIn(root, false);
  const sweep = new Sweep(client, { "main.ts": main });
  await sweep.text("main.ts", main, main.indexOf("r.call"));
  expect(sweep.faults).toEqual([]);
  expect(sweep.answered).toContain("textDocument/hover");
  expect(sweep.answered).not.toContain("callsight/runStep");
  expect(await run()).toMatchObject({ ok: false, error: expect.stringContaining("not trusted") });
  expect(markers()).toEqual([]);
});

test("a trusted run loads what the code imports, and still none of the workspace's tools", async () => {
  const { root, markers } = baitedProject();
  const { run } = await startIn(root, true);
  expect(await run()).toMatchObject({ ok: true, value: "1" });
  expect(markers()).toEqual([encodeURIComponent("node_modules/plugin/index.js")]);
});

test("check and list load none of it either", () => {
  const { root, markers } = baitedProject();
  expect(callsight(root, "check").stdout).toContain("argument-type");
  expect(callsight(root, "list").stdout).toContain("f(n: number)");
  expect(markers()).toEqual([]);
  spawnSync(process.execPath, ["-e", 'require("typescript"); require("esbuild")'], { cwd: root });
  expect(markers()).toHaveLength(2);
});
