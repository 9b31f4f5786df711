import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { eventually } from "../protocol/client.js";
import { calling, registry, using } from "./layouts.js";
import { expectInEditor, layOut, shownBy, startEditor } from "./support.js";

test("an untitled buffer imports from the first folder, in its own language", async () => {
  const client = await startEditor(layOut({ files: { "registry.ts": registry } }).root);
  const uri = "untitled:Untitled-1";
  const codes = () =>
    shownBy(client)
      .get(uri)
      ?.map(({ code }) => code);
  const scripts = [
    ["typescript", 'registry.call("add", 1, <string>String(1));', "argument-type"],
    ["javascriptreact", '<p>{registry.call("nope")}</p>;', "unknown-name"],
  ] as const;
  for (const [languageId, code, expected] of scripts) {
    const text = using("./registry", code);
    await client.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    await eventually(() => expect(codes()).toEqual([expected]));
    await client.notify("textDocument/didClose", { textDocument: { uri } });
    await eventually(() => expect(codes()).toEqual([]));
  }
  expect([...shownBy(client).keys()]).toEqual([uri]);
});

test("the names of a second folder count from when it is added until it is removed", async () => {
  const { root, path } = layOut({
    files: {
      "one/registry.ts": registry,
      "one/main.ts": calling("./registry.js"),
      "two/more.ts": using("../one/registry.js", 'registry.register("nope", () => 1); registry.call("wrong");'),
    },
  });
  const client = await startEditor(path("one"));
  const two = [{ uri: pathToFileURL(path("two")).href, name: "two" }];
  const alone = ['one/main.ts:2 unknown-name "nope"'];
  await expectInEditor(client, root, alone);
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: two, removed: [] } });
  await expectInEditor(client, root, ['two/more.ts:2 unknown-name "wrong"']);
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: two } });
  await expectInEditor(client, root, alone);
});
