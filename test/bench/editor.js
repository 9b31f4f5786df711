import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { FileChangeType } from "vscode-languageserver";
import { writeBundles } from "../../scripts/extension/bundles.js";
import { root } from "../../scripts/toolchain/paths.js";
import { openInEditor } from "./editor-session.js";
import { callsight, median, tsc } from "./programs.js";
import { fileName, isFaulty, writeProject } from "./projects.js";
import { printRatios } from "./table.js";

/** Callsight's is the bundle that the extension runs. */
const extension = join(root, "out", "bench");
const servers = {
  callsight: [process.execPath, join(extension, "server.mjs"), "--stdio"],
  typedMap: [...tsc, "--lsp", "--stdio"],
};
const checkers = { callsight: [...callsight, "check"], typedMap: [...tsc, "--noEmit", "--pretty", "false"] };
const openFile = 500;

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, time: performance.now() - start };
}

async function start(side, folder) {
  return timed(async () => {
    const editor = await openInEditor(servers[side], folder, join(folder, fileName(openFile)));
    assert.match(
      (await editor.errors()).join(),
      /^new Map\([^,]*,[^,]*$/,
      `${side} has to report the open file's mistake`,
    );
    return editor;
  });
}

/** To know that a name is unknown takes every file, whereas an argument needs only its function. */
async function startWithUnknownName(side, folder) {
  const { result: editor, time } = await timed(async () => {
    const misspell = (text) => text.replace('.label", "item", 9)', '.lable", "item", 9)');
    const opened = await openInEditor(servers[side], folder, join(folder, fileName(openFile)), misspell);
    assert.match((await opened.errors()).join(), /^new Map\(.*,"m\d+\.lable"$/, `${side} has to report both mistakes`);
    return opened;
  });
  await editor.close();
  return time;
}

/** Each edit plants a wrong argument in the last call, or mends it. The text is never the same twice. */
async function edit(side, editor, turn, gap) {
  const text = (at) => (at < 0 ? "9" : at % 2 === 0 ? `[${at}]` : `${at}`);
  await pause(gap);
  const { result, time } = await timed(() => {
    editor.replace(`"item", ${text(turn - 1)})`, `"item", ${text(turn)})`);
    return editor.errors();
  });
  assert.deepEqual(result.slice(1), turn % 2 === 0 ? [text(turn)] : [], `${side} has to follow the edit`);
  return time;
}

/** The same, where the edit misspells a name or mends it, so that a suggestion has to be found. */
async function editName(side, editor, turn) {
  const text = (at) => (at % 2 === 0 ? `.lable", "item", ${at + 10})` : `.label", "item", ${at + 10})`);
  await pause(100);
  const { result, time } = await timed(() => {
    editor.replace(text(turn - 1), text(turn));
    return editor.errors();
  });
  assert.equal(result.length, turn % 2 === 0 ? 2 : 1, `${side} has to follow the edit of a name`);
  return time;
}

/** A file that registers the open file's unknown name is created and deleted in turn. */
async function createOrDelete(editor, folder, turn) {
  const file = join(folder, "src", "extra.ts");
  const [, name] = /"(m\d+\.lable)"/.exec(editor.text());
  await pause(500);
  if (turn % 2 === 1) rmSync(file);
  else
    writeFileSync(
      file,
      `import { registry } from "./registry.js";\nregistry.register("${name}", (a: string, b: number) => a + b);\n`,
    );
  const { result, time } = await timed(() => {
    editor.reportChange(file, turn % 2 === 0 ? FileChangeType.Created : FileChangeType.Deleted);
    return editor.errors();
  });
  assert.equal(result.length, turn % 2 === 0 ? 1 : 2, "the open file has to follow a file that comes or goes");
  return time;
}

async function complete(side, editor, turn, files) {
  await pause(100);
  const { result, time } = await timed(() => {
    const { line } = editor.replace("\n}\n", `\n  registry.call(""); // ${turn}\n}\n`);
    return editor.complete({ line: line + 1, character: '  registry.call("'.length });
  });
  assert.equal(
    new Set(result.filter((label) => /^m\d+\./.test(label))).size,
    files * 2,
    `${side} has to offer every name`,
  );
  editor.replace(`\n  registry.call(""); // ${turn}\n`, "\n");
  await editor.errors();
  return time;
}

async function check(side, folder, files) {
  const [program, ...args] = checkers[side];
  const { result, time } = await timed(async () => {
    const child = spawn(program, args, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
    });
    await once(child, "close");
    return output;
  });
  const reported = [...result.matchAll(/^src\S*?m(\d+)\.ts\S* error/gm)].map(([, n]) => Number(n));
  const faulty = Array.from({ length: files }, (_, n) => n).filter(isFaulty);
  assert.deepEqual(
    reported.sort((a, b) => a - b),
    faulty,
    `${side} has to report exactly the planted mistakes`,
  );
  return time;
}

async function repeat(count, work) {
  const results = [];
  for (let turn = 0; turn < count; turn++) results.push(await work(turn));
  return results;
}

async function measure(side, folder, files, { rounds, edits }) {
  const checks = await repeat(rounds, () => check(side, folder, files));
  const starts = await repeat(rounds - 1, async () => {
    const { result, time } = await start(side, folder);
    await result.close();
    return time;
  });
  const slowStarts = await repeat(rounds, () => startWithUnknownName(side, folder));
  const { result: editor, time } = await start(side, folder);
  try {
    await editor.idle();
    assert.equal(
      editor.publishedLists(),
      side === "callsight" ? 1 : 0,
      "the first diagnostics have to be the full ones",
    );
    // The timed edits come at a typist's pace. The others, which show whether memory grows, come at once.
    const editTimes = await repeat(40, (turn) => edit(side, editor, turn, 100));
    const completions = await repeat(11, (turn) => complete(side, editor, turn, files));
    const memory = [editor.memory()];
    await repeat(edits, async (turn) => {
      await edit(side, editor, 40 + turn, 0);
      if (turn % 50 === 49) memory.push(editor.memory());
    });
    editor.replace(`"item", ${40 + edits - 1})`, '"item", 9)');
    await editor.errors();
    // An odd number of edits leaves the name misspelt.
    const nameEdits = await repeat(41, (turn) => editName(side, editor, turn));
    const listings = side === "callsight" ? await repeat(10, (turn) => createOrDelete(editor, folder, turn)) : [0];
    return {
      nameEdit: median(nameEdits.filter((_, turn) => turn % 2 === 0)),
      listing: median(listings),
      check: median(checks),
      start: median([...starts, time]),
      slowStart: median(slowStarts),
      edit: median(editTimes),
      completion: median(completions),
      memory,
    };
  } finally {
    await editor.close();
  }
}

export async function run({ large }) {
  await writeBundles(extension);
  const temporary = realpathSync(mkdtempSync(join(tmpdir(), "callsight-bench-")));
  const side = (name, files, options) =>
    measure(name, writeProject(join(temporary, name + files), name, files), files, options);
  try {
    const ours = await side("callsight", 1000, { rounds: 5, edits: 1000 });
    const theirs = await side("typedMap", 1000, { rounds: 5, edits: 1000 });
    const [early, late] = [ours.memory.slice(1, 6), ours.memory.slice(-5)].map(median);
    const rows = (a, b, targets) => [
      ["edit to diagnostics", "ms", a.edit, b.edit, targets.edit],
      ["the same, with an unknown name", "ms", a.nameEdit, b.nameEdit, targets.nameEdit],
      ["completion of all names after an edit", "ms", a.completion, b.completion, targets.completion],
      ["start to the open file's diagnostics", "ms", a.start, b.start, targets.start],
      ["the same, with an unknown name in it", "ms", a.slowStart, b.slowStart, targets.start],
      ["check of the whole project", "ms", a.check, b.check, targets.check],
      ["memory while editing", "MB", median(a.memory), median(b.memory), targets.memory],
    ];
    printRatios(
      ["1,000 files", "Callsight", "typed map"],
      rows(ours, theirs, { edit: 0.33, nameEdit: 0.25, completion: 0.33, start: 2.5, check: 1.3, memory: 2 }),
    );
    printRatios(["1,000 edits", "last 250", "first 250"], [["memory", "MB", late, early, 1.1]]);
    printRatios(
      ["1,000 files", "a file created or deleted", "an edit"],
      [["time to diagnostics", "ms", ours.listing, ours.edit, 5]],
    );
    if (!large) return;
    const tenfold = await side("callsight", 10_000, { rounds: 1, edits: 200 });
    printRatios(
      ["Callsight", "10,000 files", "1,000 files"],
      rows(tenfold, ours, { edit: 5, nameEdit: 5, completion: 12, start: 12, check: 12, memory: 12 }),
    );
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
