import { expect, test } from "vitest";
import type { Command } from "vscode-languageserver";
import type { EntryItem, RegistryItem, RunAnswer } from "../../server/protocol.js";
import { callsight } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { Client } from "../protocol/client.js";
import { prelude, runName } from "./support.js";

const reader = `${prelude}const key = process.env.KEY; export { registry };
registry.register("f", () => [key, process.env.MORE, process.cwd().split(/[\\\\/]/).pop()].join());`;
const withDotenv = '{ "dependencies": { "dotenv": "*" } }';

test("a call, the lens, the view and the command line have the same environment", async () => {
  const project = projectForTest({
    "package.json": "{}",
    ".env": "KEY=root",
    "api/package.json": withDotenv,
    "api/.env": "KEY=api",
    "api/src/registry.ts": reader,
    "api/src/more.ts": 'process.env.MORE = "more";',
    "api/src/main.ts": `import dotenv from "dotenv"; import "./more.js"; import { registry } from "./registry.js"; dotenv.config();
registry.call("f");`,
  });
  const client = await Client.start(project.root, {});
  const position = { line: 1, character: 15 };
  const [action] = await client.request<Command[]>("textDocument/codeAction", {
    textDocument: { uri: client.uri("api/src/main.ts") },
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  const lenses = await client.request<{ command: Command }[]>("textDocument/codeLens", {
    textDocument: { uri: client.uri("api/src/registry.ts") },
  });
  const [{ id }] = await client.request<RegistryItem[]>("callsight/registries", {});
  const [item] = await client.request<EntryItem[]>("callsight/entries", { registry: id });
  const said = expect.stringMatching(/environment from .*api.\.env/);
  const lens = lenses.find(({ command }) => command.command === "callsight.run").command;
  for (const args of [action.arguments, lens.arguments, [item.run]]) {
    const params = { command: "callsight.run", arguments: args };
    expect(await client.request<RunAnswer>("workspace/executeCommand", params)).toMatchObject({
      value: "api,more,api",
      output: said,
    });
  }
  for (const folder of [project.root, project.path("api/src")]) {
    expect(callsight(folder, "run", "f")).toMatchObject({ stdout: "api,more,api\n", stderr: said });
  }
});

const scripts = (all: object) => ({ "api/package.json": JSON.stringify({ scripts: all }) });
const dotenv = {
  "node_modules/dotenv/package.json": '{ "name": "dotenv" }',
  "node_modules/dotenv/index.js": "exports.config = ({ path }) => process.loadEnvFile(path);",
};

test.each([
  ["no sign of an env file", {}, ",,api"],
  ["--env-file", scripts({ start: "node --env-file=.env main.js" }), "usual,usual,api"],
  [
    "several files",
    scripts({ start: "node --env-file .env --env-file-if-exists='b.env' --env-file=gone x" }),
    "b,usual,api",
  ],
  ["a dev script", scripts({ start: "node --env-file=.env x", dev: "tsx --env-file=b.env x" }), "b,,api"],
  ["an entry file's import", { "api/start.ts": 'import "dotenv/config"; import "./main.js";' }, "usual,usual,api"],
  [
    "run.envFile",
    { "api/package.json": withDotenv, "callsight.json": '{ "run": { "envFile": "api/b.env" } }' },
    "b,,api",
  ],
  [
    "a file that the program names itself",
    {
      ...dotenv,
      "api/package.json": withDotenv,
      "api/main.ts": `import { config } from "dotenv"; config({ path: "b.env" }); ${reader}`,
    },
    "b,,api",
  ],
  [
    "a script's module that sets nothing up",
    {
      "api/drop.ts": 'Object.assign(process.env, { MORE: "dropped" });',
      "api/a.ts": 'import "./drop.js"; import { registry } from "./main.js"; registry.call("f");',
    },
    ",,api",
  ],
  [
    "a module that only one of the callers imports",
    {
      "api/drop.ts": 'process.env.MORE = "dropped";',
      "api/a.ts": 'import "./drop.js"; import { registry } from "./main.js"; registry.call("f");',
      "api/b.ts": 'import { registry } from "./main.js"; registry.call("f");',
    },
    ",,api",
  ],
])("the environment of a package with %s", async (_, files, value) => {
  const project = projectForTest({
    "api/package.json": "{}",
    "api/.env": "KEY=usual\nMORE=usual",
    "api/b.env": "KEY=b",
    "api/main.ts": reader,
    ...files,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value });
});

test("a registry made in createApp() runs with the set-up that the message asks for, and a context", () => {
  const files = {
    "package.json": "{}",
    "app.ts": `import { createRegistry, reflect, t } from "callsight";
      export function createApp() {
        return createRegistry()
          .use(({ context }, next) => { if (!context.user) throw new Error("Not signed in"); return next(); })
          .register("me", reflect((context) => context.user.name, [t.context]));
      }`,
    "run-setup.ts": 'import { createApp } from "./app.js"; createApp();',
  };
  const rootWith = (run: object) => projectForTest({ ...files, "callsight.json": JSON.stringify({ run }) }).root;
  expect(callsight(rootWith({}), "run", "me").stderr).toMatch(/createApp\(\).*"run\.setup"/);
  expect(callsight(rootWith({ setup: "run-setup.ts" }), "run", "me").stderr).toContain("Not signed in");
  const root = rootWith({ setup: "run-setup.ts", context: { user: { name: "Ada" } } });
  expect(callsight(root, "run", "me").stdout).toBe("Ada\n");
  expect(callsight(root, "run", "--context", '{"user":{"name":"Bo"}}', "me").stdout).toBe("Bo\n");
  expect(callsight(root, "run", "--context", "[1]", "me")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--context takes an object"),
  });
});
