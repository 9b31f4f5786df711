import { expect, test } from "vitest";
import type { PublishDiagnosticsParams } from "vscode-languageserver";
import { callsight } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { type Client, eventually } from "../protocol/client.js";
import { writeFiles } from "../support/project.js";
import { Series } from "./series.js";
import { start } from "./support.js";

function shown(client: Client) {
  const all = client.messages<PublishDiagnosticsParams>("textDocument/publishDiagnostics");
  return [...new Map(all.map(({ uri, diagnostics }) => [uri.slice(client.rootUri.length + 1), diagnostics]))]
    .flatMap(([file, list]) =>
      list.map(
        ({ range: { start: at }, code, message }) => `${file}:${at.line + 1}:${at.character + 1} ${code} ${message}`,
      ),
    )
    .sort();
}

function checked(root: string) {
  const diagnostics: Record<string, string>[] = JSON.parse(
    callsight(root, "check", "--format", "json").stdout,
  ).diagnostics;
  return diagnostics
    .map(({ file, line, column, code, message }) => `${file}:${line}:${column} ${code} ${message}`)
    .sort();
}

test("after a series of changes that it has to notice itself, the server agrees with `callsight check`", async () => {
  const series = new Series(2);
  const { root } = projectForTest(series.firstFiles());
  const client = await start(root);
  const open = new Set<string>();
  const follower = {
    type: (name: string, text: string) =>
      open.has(name) ? client.edit(name, text) : open.add(name) && client.open(name, text),
    close: (name: string) => open.delete(name) && client.close(name),
    changedOnDisk: () => client.request("workspace/symbol", { query: "" }),
  };
  let findings = 0;
  for (let round = 0; round < 3; round++) {
    for (let step = 0; step < 25; step++) await series.step(root, follower);
    writeFiles(root, Object.fromEntries(series.buffers));
    const expected = checked(root);
    findings += expected.length;
    await eventually(() => expect(shown(client), series.history.join(", ")).toEqual(expected));
  }
  expect(findings).toBeGreaterThan(10);
});
