import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { DiskWatcher } from "../../server/lsp/disk-watcher.js";
import { projectForTest } from "../features/cursor.js";
import { eventually } from "../protocol/client.js";
import { badCall, caller, goodCall, registryText } from "../protocol/sample.js";
import { writeFiles } from "../support/project.js";
import { reaches, sample, shows, start, watchingClient } from "./support.js";

describe.each([
  ["that watches files", true],
  ["that cannot watch files", false],
])("for a client %s", (_, watches) => {
  async function open(files: Record<string, string>) {
    const { root, path } = projectForTest(files);
    const client = await start(root, { capabilities: watches ? watchingClient : {} });
    await reaches(client, "ready");
    const report = async (...names: string[]) => {
      const changes = names.map((name) => ({ uri: client.uri(name), type: 2 }));
      if (watches) await client.notify("workspace/didChangeWatchedFiles", { changes });
    };
    const write = (written: Record<string, string>) => {
      writeFiles(root, written);
      return report(...Object.keys(written));
    };
    return { client, path, report, write };
  }

  test("files and folders that are created, renamed, replaced and deleted are followed", async () => {
    const { client, path, report, write } = await open(sample);
    const [nestedBad, nestedGood] = [badCall, goodCall].map((text) => text.replace("./", "../../")) as [string, string];
    await write({ "a/b/new.ts": nestedBad });
    await shows(client, "a/b/new.ts", "argument-type");
    renameSync(path("a"), path("c"));
    await report("a", "c");
    await shows(client, "c/b/new.ts", "argument-type");
    await shows(client, "a/b/new.ts");
    rmSync(path("c"), { recursive: true });
    await write({ "c/b/new.ts": nestedGood });
    await shows(client, "c/b/new.ts");
    await write({ "c/b/new.ts": nestedBad });
    await shows(client, "c/b/new.ts", "argument-type");
    rmSync(path("bad.ts"));
    await report("bad.ts");
    await shows(client, "bad.ts");
  });

  test("a branch switch is followed, and unsaved text outlasts it", async () => {
    const { client, path, report, write } = await open(sample);
    await client.open("good.ts", goodCall);
    rmSync(path("bad.ts"));
    const renamed = (text: string) => text.replace("math.add", "math.sum");
    await write({ "registry.ts": renamed(registryText), "good.ts": renamed(goodCall), "other.ts": renamed(badCall) });
    await report("bad.ts");
    await shows(client, "other.ts", "argument-type");
    await shows(client, "good.ts", "unknown-name");
    await shows(client, "bad.ts");
    await client.close("good.ts");
    await shows(client, "good.ts");
  });

  test("the tab of a moved file counts for nothing, until it is edited or the file is back", async () => {
    const more = caller('registry.register("more", () => 1);\nregistry.call("nothing");');
    const { client, path, report } = await open({ ...sample, "old.ts": more });
    const move = (from: string, to: string) => {
      renameSync(path(from), path(to));
      return report(from, to);
    };
    await client.open("old.ts", `${more}registry.call("unsaved");`);
    await shows(client, "old.ts", "unknown-name", "unknown-name");
    await move("old.ts", "new.ts");
    await shows(client, "old.ts");
    await shows(client, "new.ts", "unknown-name");
    const at = { textDocument: { uri: client.uri("old.ts") }, position: { line: 1, character: 21 } };
    expect(await client.request("textDocument/hover", at)).toBeNull();
    await move("new.ts", "old.ts");
    await shows(client, "old.ts", "unknown-name", "unknown-name");
    await move("old.ts", "new.ts");
    await shows(client, "old.ts");
    await client.edit("old.ts", badCall);
    await shows(client, "old.ts", "argument-type");
  });

  test("a document that was never saved is still checked after a change on disk", async () => {
    const { client, write } = await open(sample);
    await client.open("draft.ts", badCall);
    await shows(client, "draft.ts", "argument-type");
    await write({ "other.ts": badCall });
    await shows(client, "other.ts", "argument-type");
    expect(client.codes("draft.ts")).toEqual(["argument-type"]);
  });

  test("an edit to .meteor/packages is noticed, though no watcher reports it", async () => {
    const { client, path } = await open({
      ".meteor/release": "METEOR@3.0\n",
      ".meteor/packages": "check\n",
      "main.js": 'Meteor.methods({ greet(name) { return "Hello, " + name; } });\nMeteor.call("greet", "Ada");',
    });
    writeFiles(path(".meteor"), { packages: "check\naudit-argument-checks\n" });
    await shows(client, "main.js", "unchecked-argument");
    writeFiles(path(".meteor"), { packages: "check\n" });
    await shows(client, "main.js");
  });

  test.skipIf(process.platform === "win32")("a linked callsight.json follows its target, and its own tab", async () => {
    const { client, path, report } = await open({ ...sample, "settings.txt": '{ "exclude": ["bad.ts"] }' });
    await shows(client, "bad.ts", "argument-type");
    symlinkSync("settings.txt", path("callsight.json"));
    await report("callsight.json");
    await shows(client, "bad.ts");
    writeFiles(path(""), { "settings.txt": "{}" });
    await shows(client, "bad.ts", "argument-type");
    await client.open("callsight.json", '{ "exclude": ["bad.ts"], "nope": 1 }');
    await shows(client, "callsight.json", "invalid-config");
    await shows(client, "bad.ts");
  });

  test("an edited tsconfig and callsight.json take effect", async () => {
    const config = (target: string) => JSON.stringify({ compilerOptions: { paths: { "@names": [target] } } });
    const { client, write } = await open({
      "registry.ts": registryText,
      "right.ts": 'export const name = "math.add";',
      "wrong.ts": 'export const name = "nothing";',
      "use.ts": caller('import { name } from "@names";\nregistry.call(name, 1, 2);'),
      "tsconfig.json": config("./wrong.ts"),
    });
    await shows(client, "use.ts", "unknown-name");
    await write({ "callsight.json": '{ "severity": { "unknown-name": "off" } }' });
    await shows(client, "use.ts");
    await write({ "callsight.json": "{}" });
    await shows(client, "use.ts", "unknown-name");
    await write({ "tsconfig.json": config("./right.ts") });
    await shows(client, "use.ts");
  });
});

test("a callsight.json above the workspace's folder is followed", async () => {
  const { root, path } = projectForTest({ "app/registry.ts": registryText, "app/bad.ts": badCall });
  const client = await start(path("app"), { capabilities: watchingClient });
  await shows(client, "bad.ts", "argument-type");
  writeFiles(root, { "callsight.json": '{ "exclude": ["app"] }' });
  await shows(client, "bad.ts");
});

test("an install is noticed although nothing outside node_modules changes", async () => {
  const install = (type: string) => ({
    "node_modules/ids/package.json": '{ "name": "ids", "types": "index.d.ts" }',
    "node_modules/ids/index.d.ts": `export declare const id: ${type};`,
    "node_modules/.package-lock.json": JSON.stringify({ type }),
  });
  const use = caller('import { id } from "ids";\nregistry.call("math.add", id, 2);');
  const { root } = projectForTest({ "registry.ts": registryText, "use.ts": use });
  const client = await start(root, { capabilities: watchingClient });
  await reaches(client, "ready");
  writeFiles(root, install('"two"'));
  await shows(client, "use.ts", "argument-type");
  writeFiles(root, install("number"));
  await shows(client, "use.ts");
});

test.each(["`", "/*", '"', "function ("])(
  "a stray %s among registrations leaves their callers alone",
  async (stray) => {
    const client = await start(projectForTest(sample).root);
    await shows(client, "bad.ts", "argument-type");
    await client.open("registry.ts", registryText.replace("registry.register", `${stray}registry.register`));
    await eventually(() => expect(client.published("registry.ts")).toHaveLength(1));
    // An open file is answered for its version, and so after the edit.
    await client.open("good.ts", goodCall);
    await eventually(() => expect(client.published("good.ts")).toMatchObject([{ version: 1, diagnostics: [] }]));
  },
);

test.runIf(process.platform === "linux")(
  "the server watches empty folders, but no packages or build output",
  async () => {
    const { root, path } = projectForTest({
      ...sample,
      ".gitignore": "dist",
      "dist/a.js": "",
      "dist/deep/b.js": "",
      "node_modules/x/index.js": "",
      ".git/objects/x": "",
    });
    mkdirSync(path("empty"));
    const client = await start(root);
    const watched = () => {
      const folder = `/proc/${client.server.pid}/fdinfo`;
      const info = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
      return [...info.join("").matchAll(/^inotify \S+ ino:(\w+)/gm)].map(([, hex = ""]) => Number.parseInt(hex, 16));
    };
    const expected = ["", "dist", "empty"].map((name) => statSync(path(name)).ino);
    await eventually(() => expect(watched().sort()).toEqual(expected.sort()));
    writeFiles(root, { "empty/first.ts": badCall.replace("./", "../") });
    await shows(client, "empty/first.ts", "argument-type");
  },
);

test("folders beyond the limit of watches are compared instead", async () => {
  const { root, path, workspace } = projectForTest({ "a/one.ts": "" });
  let updates = 0;
  const watcher = new DiskWatcher(
    workspace,
    { refresh: () => updates++, failed: (error) => expect.fail(`${error}`) },
    0,
  );
  onTestFinished(() => watcher.dispose());
  watcher.rescan();
  await eventually(() => expect(updates).toBe(1));
  writeFiles(root, { "a/two.ts": "" });
  await eventually(() => expect(workspace.sourceFiles()).toContain(path("a/two.ts")));
});
