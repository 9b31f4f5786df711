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
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";

const folder = dirname(fileURLToPath(import.meta.url));
const { server, method, name, args } = deserialize(readFileSync(join(folder, "${childFiles.job}")));
const exit = process.exit.bind(process);
const kill = process.kill.bind(process);
const write = process.stdout.write.bind(process.stdout);
const mostItems = 1000;
const registries = [];
const loadFaults = [];
let calledAt;
let abandonModule = () => {};

if (process.platform !== "win32") {
  new Worker(${JSON.stringify(watchdog)}, { eval: true, workerData: { folder, server } }).unref();
  process.on("exit", () => process.ppid === server || endGroup());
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

// Reads no getter and enters no proxy, since either would run more of the project's code.
function partsOf(value) {
  if (typeof value !== "object" || value === null || types.isProxy(value) || ArrayBuffer.isView(value)) return [];
  if (types.isMap(value)) return [...Map.prototype.entries.call(value)].slice(0, mostItems).flat();
  if (types.isSet(value)) return [...Set.prototype.values.call(value)].slice(0, mostItems);
  const keys = Array.isArray(value) ? Array(Math.min(value.length, mostItems)).keys() : Object.keys(value);
  return Array.from(keys, (key) => Object.getOwnPropertyDescriptor(value, key)?.value);
}

// Parts that are shared are printed each time, so a small value can have a text of gigabytes.
function isPrintable(root, depth) {
  let room = ${runLimits.keptCharacters};
  const fits = (value, above) => {
    if (--room < 0) return false;
    if (above.length > depth || above.includes(value)) return true;
    const path = [...above, value];
    return partsOf(value).every((part) => fits(part, path));
  };
  return fits(root, []);
}

function format(value) {
  let depth = 8;
  while (depth > 1 && !isPrintable(value, depth)) depth--;
  return clip(inspect(value, { depth, maxArrayLength: mostItems, maxStringLength: ${runLimits.keptCharacters / 2} }));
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

// The watchdog ends with this process, so what the run started cannot be left to a server that may have gone.
function endGroup() {
  try {
    if (process.ppid !== server) rmSync(folder, { recursive: true, force: true });
  } finally {
    kill(-process.pid, "SIGKILL");
  }
}

function finish(outcome, endedAt = performance.now()) {
  const milliseconds = calledAt === undefined ? undefined : endedAt - calledAt;
  writeFileSync(join(folder, "${childFiles.answer}"), JSON.stringify({ outcome, milliseconds }));
  if (process.platform !== "win32") endGroup();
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
