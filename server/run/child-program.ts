import { runLimits } from "./model.js";
import { resultText } from "./result-text.js";
import { captureHook, chosenHook, leadingHook } from "./transforms.js";

/** The files through which the server and the child talk, all in one temporary folder. */
export const childFiles = {
  program: "main.mjs",
  bundle: "bundle.mjs",
  job: "job.bin",
  answer: "answer.json",
  progress: "progress.json",
} as const;

/**
 * Both streams share one pipe, which keeps them in order. Where the variable is set, what is written to standard error
 * stands between these two characters, which Unicode reserves for such internal use.
 */
export const errorMarks = { variable: "CALLSIGHT_MARK_ERRORS", start: "\ufdd0", end: "\ufdd1" } as const;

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
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";

const folder = dirname(fileURLToPath(import.meta.url));
const { server, method, name, args, envFile, json, hasLeading } = deserialize(readFileSync(join(folder, "${childFiles.job}")));
const exit = process.exit.bind(process);
const kill = process.kill.bind(process);
const write = process.stdout.write.bind(process.stdout);
const mostItems = 1000;
const registries = [];
const faults = [];
let hasLoadFailed = false;
let isWaiting = false;
let chosen;
let leading;
let answer;
let calledAt;
let onIdle = () => {};

if (process.platform !== "win32") {
  new Worker(${JSON.stringify(watchdog)}, { eval: true, workerData: { folder, server } }).unref();
  process.on("exit", () => process.ppid === server || endGroup());
}
// One blocking stream keeps the output in order, and loses none of it when the process ends.
process.stdout._handle?.setBlocking?.(true);
const marksErrors = process.env.${errorMarks.variable} !== undefined;
delete process.env.${errorMarks.variable};
process.stderr.write = (...written) => {
  if (marksErrors) write("${errorMarks.start}");
  try {
    return write(...written);
  } finally {
    if (marksErrors) write("${errorMarks.end}");
  }
};
const writeError = process.stderr.write;
process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 50;

globalThis.${captureHook} = (registry) => {
  registries.push(registry);
  return registry;
};

globalThis.${leadingHook} = (evaluate) => {
  leading = evaluate;
};

globalThis.${chosenHook} = (call) => {
  const startedAt = performance.now();
  const note = (ending) => ({ ...ending, milliseconds: performance.now() - startedAt });
  const watch = (promise) => promise.then((value) => note({ value }), (error) => note({ error }));
  try {
    const value = call();
    chosen ??= watch(Promise.resolve(value));
    return value;
  } catch (error) {
    chosen ??= watch(Promise.reject(error));
    throw error;
  }
};

function clip(text, most = ${runLimits.keptCharacters}) {
  const more = text.length - most;
  return more > 0 ? text.slice(0, -more) + "\n… " + more + " more characters" : text;
}

// Reads no getter and enters no proxy, since either would run more of the project's code.
function partsOf(value, items) {
  if (typeof value !== "object" || value === null || types.isProxy(value) || ArrayBuffer.isView(value)) return [];
  if (types.isMap(value)) return [...Map.prototype.entries.call(value)].slice(0, items).flat();
  if (types.isSet(value)) return [...Set.prototype.values.call(value)].slice(0, items);
  const keys = Array.isArray(value) ? Array(Math.min(value.length, items)).keys() : Object.keys(value);
  return Array.from(keys, (key) => Object.getOwnPropertyDescriptor(value, key)?.value);
}

// Parts that are shared are printed each time, so a small value can have a text of gigabytes.
function isPrintable(root, depth, items) {
  let room = ${runLimits.keptCharacters};
  const fits = (value, above) => {
    if (--room < 0) return false;
    if (above.length > depth || above.includes(value)) return true;
    const path = [...above, value];
    return partsOf(value, items).every((part) => fits(part, path));
  };
  return fits(root, []);
}

function printableDepth(value, most, items) {
  if (isPrintable(value, most, items)) return most;
  let depth = 1;
  while (depth < most && isPrintable(value, depth + 1, items)) depth++;
  return depth;
}

function format(value) {
  const depth = printableDepth(value, 8, mostItems);
  return clip(inspect(value, { depth, maxArrayLength: mostItems, maxStringLength: ${runLimits.keptCharacters / 2} }));
}

${resultText}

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

// The process may be killed at any moment, so a file is never left half written.
function save(file, content) {
  writeFileSync(join(folder, "partial"), JSON.stringify(content));
  renameSync(join(folder, "partial"), join(folder, file));
}

function backgroundErrors(outcome) {
  const others = faults.filter(({ error }) => error !== outcome?.error);
  return others.length === 0 ? undefined : others.map(({ error, stack }) => ({ error, stack }));
}

function saveProgress() {
  save("${childFiles.progress}", { isWaiting, backgroundErrors: backgroundErrors() });
}

function saveAnswer(outcome, milliseconds) {
  answer = { outcome, milliseconds };
  save("${childFiles.answer}", { outcome: { ...outcome, backgroundErrors: backgroundErrors(outcome) }, milliseconds });
}

function finish(outcome, milliseconds = calledAt === undefined ? undefined : performance.now() - calledAt) {
  saveAnswer(outcome, milliseconds);
  if (process.platform !== "win32") endGroup();
  process.removeAllListeners("exit");
  exit(0);
}

function noteFault(fault) {
  if (faults.length >= 10 || faults.some(({ error }) => error === fault.error)) return;
  faults.push(fault);
  saveProgress();
}

function onStrayError(error) {
  if (calledAt === undefined) noteFault(failure(error, "Loading the project failed: "));
  else if (answer === undefined) finish(failure(error));
  else noteFault(failure(error));
}

process.on("uncaughtException", onStrayError);
process.on("unhandledRejection", onStrayError);
// With nothing left to wait for, what is pending now stays pending.
process.on("beforeExit", () => {
  if (calledAt !== undefined) finish({ ok: false, error: name + " returned a promise that never settles." });
  setImmediate(onIdle);
});

async function load() {
  if (envFile !== undefined) process.loadEnvFile(envFile);
  const { modules } = await import("./${childFiles.bundle}");
  for (const module of modules) {
    try {
      await new Promise((resolve, reject) => {
        onIdle = () => reject(new Error("a top-level await never settles"));
        module.load().then(() => resolve(), reject);
      });
    } catch (error) {
      const fault = failure(error, "Loading " + module.name + " failed: ");
      if (module.role === "setup") finish(fault);
      hasLoadFailed ||= module.role === "module";
      noteFault(fault);
    }
  }
  await letErrorsArrive();
  return modules.filter(({ role }) => role === "module").map((module) => module.name).join(", ");
}

// Node reports a rejected promise only on the next turn, and a port in use only once it has looked up the host.
async function letErrorsArrive() {
  const deadline = performance.now() + 250;
  const isLookingUp = () => process.getActiveResourcesInfo().includes("GetAddrInfoReqWrap");
  await nextTurn();
  while (isLookingUp() && performance.now() < deadline) await sleep(1);
  await nextTurn();
}

function findRegistry() {
  return registries.findLast((candidate) => candidate.has(name));
}

// The timer does not keep the process alive, so the wait ends when the program has nothing left to do.
async function waitForRegistry() {
  isWaiting = true;
  saveProgress();
  let timer;
  await new Promise((resolve) => {
    onIdle = resolve;
    timer = setInterval(() => findRegistry() && resolve(), 2).unref();
  });
  clearInterval(timer);
  isWaiting = false;
  saveProgress();
  await letErrorsArrive();
  return findRegistry();
}

async function call(registry) {
  calledAt = performance.now();
  if (chosen !== undefined) return chosen;
  const before = hasLeading ? await leading() : [];
  const value = await registry[method](...before, name, ...args);
  return { value, milliseconds: performance.now() - calledAt };
}

async function main() {
  const loaded = await load();
  const registry = findRegistry() ?? (hasLoadFailed ? undefined : await waitForRegistry());
  if (registry === undefined) {
    const error = "Loading " + loaded + " did not register " + name + ". Its registration may be in code that has not run.";
    return finish(faults[0] ?? { ok: false, error });
  }
  if (hasLeading && leading === undefined && chosen === undefined) {
    return finish(faults[0] ?? { ok: false, error: "The calling file did not load to its end." });
  }
  for (const { error } of faults) {
    writeError("[callsight] " + error + "\n[callsight] " + name + " is registered all the same, so the run goes on.\n");
  }
  const ending = await call(registry);
  if ("error" in ending) return finish(failure(ending.error), ending.milliseconds);
  const { value, milliseconds } = ending;
  const outcome = { ok: true, value: json ? jsonOf(value) : format(value), document: documentOf(value) };
  saveAnswer(outcome, milliseconds);
  await letErrorsArrive();
  finish(outcome, milliseconds);
}

main().catch((error) => finish(failure(error)));
`;
