import { runLimits } from "./model.js";
import { captureHook } from "./transforms.js";

/** The files through which the server and the child talk, all in one temporary folder. */
export const childFiles = {
  program: "main.mjs",
  bundle: "bundle.mjs",
  job: "job.bin",
  answer: "answer.json",
} as const;

/**
 * Ends the child's process group if the server is killed before it can. It runs in a thread, since an endless loop
 * would starve a timer. Windows needs none: there a child is part of its parent's job.
 */
const watchdog: string = `
const { folder, server } = require("node:worker_threads").workerData;
setInterval(() => {
  if (process.ppid === server) return;
  try {
    require("node:fs").rmSync(folder, { recursive: true, force: true });
  } finally {
    process.kill(-process.pid, "SIGKILL");
  }
}, 100);`;

/** The program that makes the call. It is text because the server also ships as a single bundled file. */
export const childProgram: string = String.raw`
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";

const folder = dirname(fileURLToPath(import.meta.url));
const { server, method, name, args } = deserialize(readFileSync(join(folder, "${childFiles.job}")));
const exit = process.exit.bind(process);
const write = process.stdout.write.bind(process.stdout);
const registries = [];
const loadFaults = [];
let calledAt;
let abandonModule = () => {};

if (process.platform !== "win32") {
  new Worker(${JSON.stringify(watchdog)}, { eval: true, workerData: { folder, server } }).unref();
}
// One blocking stream keeps the output in order, and loses none of it when the process ends.
process.stdout._handle?.setBlocking?.(true);
process.stderr.write = write;
process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 50;

globalThis.${captureHook} = (registry) => {
  registries.push(registry);
  return registry;
};

function clip(text) {
  const more = text.length - ${runLimits.keptCharacters};
  return more > 0 ? text.slice(0, -more) + "\n… " + more + " more characters" : text;
}

function format(value) {
  return clip(inspect(value, { depth: 8, maxArrayLength: 1000, maxStringLength: ${runLimits.keptCharacters / 2} }));
}

function stackOf(error, depth = 0) {
  if (!types.isNativeError(error)) return format(error);
  const isPlumbing = (line) => /^\s+at /.test(line) && (/[( ]node:/.test(line) || line.includes(basename(folder)));
  const own = String(error.stack).split("\n").filter((line) => line !== "" && !isPlumbing(line)).join("\n");
  return error.cause === undefined || depth === 5 ? own : own + "\nCaused by: " + stackOf(error.cause, depth + 1);
}

function failure(error, prefix = "") {
  if (!types.isNativeError(error)) {
    return { ok: false, error: prefix + (typeof error === "string" ? clip(error) : format(error)) };
  }
  return { ok: false, error: prefix + clip(String(error.message || error.name)), stack: clip(stackOf(error)) };
}

function finish(outcome, endedAt = performance.now()) {
  const milliseconds = calledAt === undefined ? undefined : endedAt - calledAt;
  writeFileSync(join(folder, "${childFiles.answer}"), JSON.stringify({ outcome, milliseconds }));
  process.removeAllListeners("exit");
  exit(0);
}

function onStrayError(error) {
  if (calledAt === undefined) loadFaults.push(failure(error, "Loading the project failed: "));
  else finish(failure(error));
}

process.on("uncaughtException", onStrayError);
process.on("unhandledRejection", onStrayError);
// With nothing left to wait for, what is pending now stays pending.
process.on("beforeExit", () => {
  if (calledAt !== undefined) finish({ ok: false, error: name + " returned a promise that never settles." });
  setImmediate(abandonModule, new Error("a top-level await never settles"));
});

async function load() {
  const { modules } = await import("./${childFiles.bundle}");
  for (const module of modules) {
    try {
      await new Promise((resolve, reject) => {
        abandonModule = reject;
        module.load().then(() => resolve(), reject);
      });
    } catch (error) {
      loadFaults.push(failure(error, "Loading " + module.name + " failed: "));
    }
  }
  // Node reports a promise that was rejected during loading only on the next turn.
  await nextTurn();
  return modules.map((module) => module.name).join(", ");
}

async function main() {
  const loaded = await load();
  const registry = registries.findLast((candidate) => candidate.has(name));
  if (registry === undefined) {
    const error = "Loading " + loaded + " did not register " + name + ". Its registration may be in code that has not run.";
    return finish(loadFaults[0] ?? { ok: false, error });
  }
  for (const error of new Set(loadFaults.map((fault) => fault.error))) {
    write("[callsight] " + error + "\n[callsight] " + name + " is registered all the same, so the run goes on.\n");
  }
  calledAt = performance.now();
  const value = await registry[method](name, ...args);
  const endedAt = performance.now();
  finish({ ok: true, value: format(value) }, endedAt);
}

main().catch((error) => finish(failure(error)));
`;
