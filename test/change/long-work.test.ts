import { expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { projectForTest } from "../features/cursor.js";
import { eventually } from "../protocol/client.js";
import { caller, goodCall } from "../protocol/sample.js";
import { atName, reaches, sample, shows, start, watchingClient } from "./support.js";

interface Progress {
  token: string;
  value: { kind: string; percentage?: number };
}

const calls = caller('registry.call("math.add", 1, 2);\n'.repeat(10));
const large = { ...sample, ...Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`caller${at}.ts`, calls])) };
const capabilities = { ...watchingClient, window: { workDoneProgress: true } };

test("a request during the first indexing can be cancelled or overtaken, and is otherwise answered in full", async () => {
  const client = await start(projectForTest(large).root, { capabilities });
  await client.open("good.ts", goodCall);
  const source = new CancellationTokenSource();
  const failure = (error: { code: number }) => error.code;
  const cancelled = client.request("textDocument/hover", atName(client, "bad.ts"), source.token).catch(failure);
  const overtaken = client.request("textDocument/hover", atName(client, "good.ts")).catch(failure);
  const references = client.request("textDocument/references", atName(client, "bad.ts"));
  // Once a later message is answered, the requests above have been taken up.
  await client.request("callsight/unknown").catch(failure);
  source.cancel();
  await client.edit("good.ts", `\n${goodCall}`);
  expect(await cancelled).toBe(LSPErrorCodes.RequestCancelled);
  expect(await overtaken).toBe(LSPErrorCodes.ContentModified);
  expect(await references).toHaveLength(4003);
});

test("long work shows progress, stops when that is cancelled, and goes on at the next change", async () => {
  const client = await start(projectForTest(large).root, { capabilities });
  // The protocol library keeps progress from the client's handlers.
  let output = "";
  client.server.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const progress = (): Progress[] =>
    Array.from(output.matchAll(/"\$\/progress","params":(.*?\}\})/g), ([, params = ""]) => JSON.parse(params));
  await eventually(() => expect(progress()[0]?.value).toMatchObject({ kind: "begin", cancellable: true }));
  const token = progress()[0]?.token;
  await client.notify("window/workDoneProgress/cancel", { token });
  await eventually(() => expect(progress().at(-1)).toEqual({ token, value: { kind: "end" } }));
  await reaches(client, "error");
  expect(client.messages("callsight/status").at(-1)).toMatchObject({ message: expect.stringContaining("cancelled") });

  await client.open("good.ts", goodCall);
  await shows(client, "bad.ts", "argument-type");
  await reaches(client, "ready");
  const second = () => progress().flatMap((each) => (each.token === token ? [] : each.value));
  await eventually(() => expect(second().at(-1)).toEqual({ kind: "end" }));
  const percentages = second().flatMap(({ percentage }) => percentage ?? []);
  expect(percentages.length).toBeGreaterThan(1);
  expect(percentages).toEqual(percentages.toSorted((a, b) => a - b));
});
