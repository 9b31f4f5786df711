import { captureHook, chosenHook, leadingHook } from "../transforms.js";
import { processControl } from "./process-control.js";
import { childFiles } from "./protocol.js";
import { resultText } from "./result-text.js";

/**
 * The program that loads the project's modules and makes the call. It is text because the server also ships as a single
 * bundled file. Its parts share one scope, with the imports and the job that it starts with.
 */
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
const registries = [];
const faults = [];
let hasLoadFailed = false;
let isWaiting = false;
let chosen;
let leading;
let answer;
let calledAt;
let onIdle = () => {};

${processControl}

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

${resultText}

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
