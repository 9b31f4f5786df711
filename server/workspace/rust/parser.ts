import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { foldersAbove, withForwardSlashes } from "../paths.js";

/** A node of tree-sitter's Rust grammar, as plain data. Punctuation is kept only among a macro's tokens. */
export interface RustNode {
  readonly type: string;
  /** Its role in its parent, such as `name`. */
  readonly field: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly hasError: boolean;
  readonly parent: RustNode | undefined;
  readonly children: RustNode[];
}

type Row = [type: string, field: string | undefined, start: number, end: number, hasError: boolean, parent: number];

interface Thread {
  readonly port: MessagePort;
  readonly answered: Int32Array;
}

const patienceInMilliseconds = 60_000;

/** Tree-sitter starts asynchronously and analysis cannot wait, so the parser runs on a thread that it can block on. */
const threadProgram = `
const { port, answered, library, grammar } = require("node:worker_threads").workerData;
const started = (async () => {
  // This program's own "require" would first parse the current folder's package.json, and fail where that is not JSON.
  const { Parser, Language } = require("node:module").createRequire(library)(library);
  await Parser.init();
  return new Parser().setLanguage(await Language.load(grammar));
})();
started.catch(() => {});

function rowsOf(cursor, offsets) {
  const rows = [];
  const path = [{ row: -1, type: "", isInBody: false }];
  for (;;) {
    const above = path.at(-1);
    const { nodeType: type, startIndex: start, endIndex: end } = cursor;
    if (cursor.nodeIsNamed || above.type.startsWith("token_")) {
      const hasError = !above.isInBody || type === "macro_invocation" ? cursor.currentNode.hasError : false;
      rows.push([type, cursor.currentFieldName ?? undefined, start, end, hasError, above.row]);
      const isWhole = /_item$|^use_declaration$/.test(type) || above.type === "macro_invocation";
      const isInBody = type === "block" || (above.isInBody && !isWhole);
      if ((!isInBody || offsets.some((at) => start <= at && at < end)) && cursor.gotoFirstChild()) {
        path.push({ row: rows.length - 1, type, isInBody });
        continue;
      }
    }
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) return rows;
      path.pop();
    }
  }
}

port.on("message", async ({ text, offsets }) => {
  try {
    const tree = (await started).parse(text);
    const cursor = tree.walk();
    port.postMessage({ rows: rowsOf(cursor, offsets) });
    cursor.delete();
    tree.delete();
  } catch (error) {
    port.postMessage({ failure: String(error) });
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
`;

let thread: Thread | undefined;

/** Parses Rust. The bodies of functions are most of a file, so only their branches that hold an offset are filled in. */
export function parseRust(text: string, offsets: readonly number[]): RustNode {
  thread ??= startThread();
  const { port, answered } = thread;
  Atomics.store(answered, 0, 0);
  port.postMessage({ text, offsets });
  Atomics.wait(answered, 0, 0, patienceInMilliseconds);
  const answer: { rows?: Row[]; failure?: string } | undefined = receiveMessageOnPort(port)?.message;
  if (!answer?.rows) {
    port.close();
    thread = undefined;
    throw new Error(`The parser for Rust failed: ${answer?.failure ?? "it gave no answer"}`);
  }
  const nodes: RustNode[] = [];
  for (const [type, field, start, end, hasError, above] of answer.rows) {
    const parent: RustNode | undefined = nodes[above];
    const node: RustNode = { type, field, start, end, hasError, parent, text: text.slice(start, end), children: [] };
    parent?.children.push(node);
    nodes.push(node);
  }
  return nodes[0] as RustNode;
}

function startThread(): Thread {
  const { port1: port, port2: theirs } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const library = carriedFile("web-tree-sitter.cjs", "web-tree-sitter");
  const grammar = carriedFile("tree-sitter-rust.wasm", "tree-sitter-rust/tree-sitter-rust.wasm");
  const workerData = { port: theirs, answered, library, grammar };
  new Worker(threadProgram, { eval: true, execArgv: [], workerData, transferList: [theirs] }).unref();
  return { port, answered };
}

/** The extension carries both files in `parsers/`, and the npm package the grammar. The rest are installed. */
function carriedFile(name: string, specifier: string): string {
  const above = [...foldersAbove(withForwardSlashes(fileURLToPath(import.meta.url)))];
  const homes = above.filter((folder, index) => index === 0 || (index <= 3 && folder.endsWith("/dist")));
  const carried = homes.map((folder) => `${folder}/parsers/${name}`).find((path) => existsSync(path));
  return carried ?? createRequire(import.meta.url).resolve(specifier);
}
