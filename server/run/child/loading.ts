import { childFiles } from "./protocol.js";

/**
 * The part of the child's program that loads the project until the chosen name is registered. The rest calls
 * `loadRegistry` and `letErrorsArrive`.
 */
export const loading: string = String.raw`
// How long a program that waits for a held call, or has exited, may still take to register the name in another way.
const patienceMilliseconds = 2000;
// Set while a module loads. It is called once that module is found to wait for a held call.
let onStall;

// "pendingFor" looks for this function's name in stacks.
async function loadModule(module) {
  await module.load();
}

// Tells whether the module ran to its end. It did not where the run interrupted it, or it waits for a held call.
async function isLoadedWhole(module, followsStall) {
  try {
    return await new Promise((resolve, reject) => {
      onStall = () => resolve(false);
      onIdle = () => (needed.length > 0 ? resolve(false) : reject(new Error("a top-level await never settles")));
      loadModule(module).then(() => resolve(true), reject);
      // It may import the module that waits, and would then wait with it.
      if (followsStall) nextTurn().then(onStall);
    });
  } catch (error) {
    if (interruptions.has(error)) return false;
    throw error;
  } finally {
    onStall = undefined;
  }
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
  let deadline;
  await new Promise((resolve) => {
    onIdle = resolve;
    timer = setInterval(() => {
      if (needed.length > 0 || hasExited) deadline ??= performance.now() + patienceMilliseconds;
      if (findRegistry() || performance.now() > deadline) resolve();
    }, 2).unref();
  });
  clearInterval(timer);
  isWaiting = false;
  saveProgress();
  await letErrorsArrive();
  return findRegistry();
}

// Ends the run, because loading has not come as far as it must.
function giveUp(goal, otherwise) {
  if (callToAllow()) finish({ ok: false, error: "Loading stopped before " + goal + "." }, { mayNeedHeldCall: true });
  finish(faults[0] ?? { ok: false, error: hasExited ? "The program exited before " + goal + "." : otherwise });
}

async function loadRegistry() {
  // A variable that is set keeps its value, so the file that counts most goes first.
  for (const file of envFiles.toReversed()) {
    process.loadEnvFile(file);
    say("Loaded the environment from " + file + ".");
  }
  const { modules } = await import("./${childFiles.bundle}");
  let stopped;
  let hasFailed = false;
  for (const module of modules) {
    try {
      if (await isLoadedWhole(module, stopped !== undefined)) continue;
      stopped ??= module.name;
      const unfinished = "The set-up module waits for " + needed[0]?.text + ", which would start " + name + " twice.";
      if (module.role === "setup") giveUp("the set-up module had run", unfinished);
    } catch (error) {
      const fault = failure(error, "Loading " + module.name + " failed: ");
      if (module.role === "setup") finish(fault);
      hasFailed ||= module.role === "module";
      noteFault(fault);
    }
  }
  await letErrorsArrive();
  const registry = findRegistry() ?? (hasFailed || stopped ? undefined : await waitForRegistry());
  if (registry === undefined) {
    const loaded = modules.filter(({ role }) => role === "module").map((module) => module.name).join(", ");
    giveUp(name + " was registered", "Loading " + loaded + " did not register " + name + ". " + setupAdvice);
  }
  if (stopped) say("The top-level code of " + stopped + " stopped at a held call, and the rest of it has not run.");
  for (const { error } of faults) say(error + "\n[callsight] " + name + " is registered all the same, so the run goes on.");
  return registry;
}`;
