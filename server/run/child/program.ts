import { setupAdvice } from "../model.js";
import { leadingHook } from "../transforms.js";
import { guard } from "./guard.js";
import { heldCalls } from "./held-calls.js";
import { loading } from "./loading.js";
import { processControl } from "./process-control.js";
import { childFiles } from "./protocol.js";
import { resultText } from "./result-text.js";
import { stacks } from "./stacks.js";

/**
 * The program that loads the project's modules and makes the call. It is text because the server also ships as a single
 * bundled file. Its parts share one scope, with the imports and the job that it starts with.
 */
export const childProgram: string = String.raw`
import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { basename, dirname, join, relative } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";

const folder = dirname(fileURLToPath(import.meta.url));
const job = deserialize(readFileSync(join(folder, "${childFiles.job}")));
const { server, method, name, args, context, allow, setup, envFiles, json, hasLeading } = job;
const setupAdvice = ${JSON.stringify(setupAdvice)};
const faults = [];
let isWaiting = false;
let leading;
let hasAnswer = false;
let calledAt;
let onIdle = () => {};

${processControl}
${stacks}
${resultText}
${heldCalls}
${guard}
${loading}

globalThis.${leadingHook} = (evaluate) => {
  leading = evaluate;
};

function say(text) {
  writeError("[callsight] " + text + "\n");
}

// The process may be killed at any moment, so a file is never left half written.
function save(file, content) {
  writeFileSync(join(folder, "partial"), JSON.stringify(content));
  renameSync(join(folder, "partial"), join(folder, file));
}

// What happened beside the call.
function sideNotes(outcome) {
  const others = faults.filter(({ error }) => error !== outcome?.error).map(({ error, stack }) => ({ error, stack }));
  return { backgroundErrors: others.length > 0 ? others : undefined, heldCalls: held.size > 0 ? [...held] : undefined };
}

function saveProgress() {
  save("${childFiles.progress}", { ...sideNotes(), isWaiting, neededCall: callToAllow() });
}

function saveAnswer(outcome, { milliseconds = calledAt && performance.now() - calledAt, mayNeedHeldCall } = {}) {
  hasAnswer = true;
  const neededCall = mayNeedHeldCall ? callToAllow() : undefined;
  save("${childFiles.answer}", { outcome: { ...outcome, ...sideNotes(outcome) }, milliseconds, neededCall });
}

function finish(outcome, details) {
  saveAnswer(outcome, details);
  if (process.platform !== "win32") endGroup();
  process.removeAllListeners("exit");
  exit(0);
}

function noteFault(fault) {
  if (faults.length >= 10 || faults.some(({ error }) => error === fault.error)) return;
  faults.push(fault);
  saveProgress();
}

function fail(error) {
  finish(failure(error), { mayNeedHeldCall: hasChosenReadHeld });
}

function onStrayError(error) {
  if (interruptions.has(error)) return;
  if (calledAt === undefined) noteFault(failure(error, "Loading the project failed: "));
  else if (hasAnswer) noteFault(failure(error));
  else fail(error);
}

process.on("uncaughtException", onStrayError);
process.on("unhandledRejection", onStrayError);
// With nothing left to wait for, what is pending now stays pending.
process.on("beforeExit", () => {
  if (calledAt !== undefined) finish(failure(name + " returned a promise that never settles."), { mayNeedHeldCall: true });
  setImmediate(onIdle);
});

async function main() {
  const registry = await loadRegistry();
  if (hasLeading && leading === undefined) giveUp("the calling file had started", "The calling file did not load.");
  const view = context === undefined ? registry : registry.withContext(context);
  calledAt = performance.now();
  const before = hasLeading ? await leading() : [];
  const value = await asChosen(async () => view[method](...before, name, ...args));
  const milliseconds = performance.now() - calledAt;
  if (method.startsWith("try") && !value.ok) throw value.error;
  const outcome = { ok: true, value: json ? jsonOf(value) : textOf(value), document: documentOf(value) };
  saveAnswer(outcome, { milliseconds });
  await letErrorsArrive();
  finish(outcome, { milliseconds });
}

main().catch(fail);
`;
