import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { Client } from "../protocol/client.js";
import { capabilities, initializationOptions, serverInProcess } from "./in-process.js";
import { surroundings, swept } from "./rich-project.js";
import { Sweep } from "./sweep.js";

const files = { ...surroundings, ...swept };
/** Every offset of every truncation takes minutes, so by default a word is cut once, and asked about there. */
const isFull = process.env.CALLSIGHT_FULL_SWEEP === "1";

function inProcess(chosen = files) {
  const server = serverInProcess(projectForTest(chosen).root);
  return { server, sweep: new Sweep(server, files) };
}

/** The files that bear on one. Without the rest, each edit has less to bring up to date. */
function neighboursOf(name: string) {
  const groups = [/^(registry|calls|references)\.ts|^callsight/, /^desktop/, /^notes/, /meteor/];
  const group = groups.find((each) => each.test(name));
  return Object.fromEntries(Object.entries(files).filter(([other]) => other === name || group?.test(other)));
}

function cutsOf(text: string) {
  return [...text.matchAll(isFull ? /./gsu : /(?<=\w)\w+|./gsu)].map(({ index }) => index);
}

async function connected() {
  const client = await Client.start(projectForTest(files).root, { capabilities, initializationOptions });
  return { client, sweep: new Sweep(client, files) };
}

test("every offset of each file is answered, and every request has something to say somewhere", async () => {
  const { server, sweep } = inProcess();
  for (const [name, text] of Object.entries(swept)) await sweep.text(name, text);
  expect(sweep.faults.slice(0, 3)).toEqual([]);
  // Runs have tests of their own.
  expect(server.methods.filter((method) => !sweep.answered.has(method))).toEqual(["workspace/executeCommand"]);
  const unread = Object.keys(swept).filter((name) => !sweep.understood.has(server.uri(name)));
  expect(unread).toEqual(["desktop/preload.ts", "callsight.json"]);
});

test.each(Object.entries(swept))("each truncation of %s is answered", { timeout: 600_000 }, async (name, text) => {
  const { sweep } = inProcess(neighboursOf(name));
  for (const length of cutsOf(text)) await sweep.text(name, text.slice(0, length), isFull ? 0 : length - 1);
  expect(sweep.faults.slice(0, 3)).toEqual([]);
});

test("a text that is cut inside a character is answered", async () => {
  const { sweep } = inProcess(neighboursOf("calls.ts"));
  const text = swept["calls.ts"].slice(0, swept["calls.ts"].indexOf("🫖") + 1);
  await sweep.text("calls.ts", text, text.length);
  expect(sweep.faults.slice(0, 3)).toEqual([]);
});

test("over a connection, so is every offset of a file, and the end of each truncation", async () => {
  const { client, sweep } = await connected();
  const text = swept["references.ts"];
  await client.open("references.ts", text);
  await sweep.text("references.ts", text);
  for (const length of cutsOf(text)) await sweep.text("references.ts", text.slice(0, length), length);
  expect(sweep.faults.slice(0, 3)).toEqual([]);
  expect(sweep.answered).toContain("textDocument/completion");
});

test("so are unknown documents, JSON files and positions past the end", async () => {
  const { client, sweep } = await connected();
  const names = ["missing.ts", "missing.json", "no/package.json", "notes", "calls.ts/a.ts", "%00.ts", "%E0%A4%A.ts"];
  const known = ["calls.ts", "callsight.json", "notes/package.json", ".meteor/release"];
  const uris = [
    ...[...names, ...known].map((name) => client.uri(name)),
    "untitled:Untitled-1",
    "git:/a.ts",
    "file:",
    "",
  ];
  const largest = 2 ** 31 - 1;
  const positions = [
    { line: 0, character: 0 },
    { line: 2, character: largest },
    { line: largest, character: largest },
  ];
  for (const uri of uris) {
    for (const position of positions) {
      await sweep.position(uri, position);
      await sweep.document(uri, position);
    }
  }
  expect(sweep.faults.slice(0, 3)).toEqual([]);
  expect(sweep.answered).toContain("textDocument/inlayHint");
});
