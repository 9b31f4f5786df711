import { captureHook } from "../transforms.js";

/**
 * The part of the child's program that keeps a run's promise: the chosen function starts once, and no other registered
 * function starts unless the chosen one calls it or the user has allowed it. It is put around each registry from outside,
 * so the engine has no part in it, and it does not matter how a function was registered or how a call is written.
 *
 * The rest calls `asChosen`, and reads `registries`.
 */
export const guard: string = String.raw`
// On whose behalf code runs: "chosen", "setup" or "allowed". The program's own code has no permission.
const permission = new AsyncLocalStorage();
const asChosen = (call) => permission.run("chosen", call);
// The registries that may hold the chosen name.
const registries = [];
const guarded = new WeakSet();
const functionBehind = new WeakMap();

function admit(registry, called, given, proceed) {
  const granted = permission.getStore();
  if (granted === "chosen" || granted === "setup") return proceed();
  const place = placeOfCaller();
  if (place?.file === setup && setup !== undefined) return permission.run("setup", proceed);
  const isChosen = called === name && registries.includes(registry);
  if (!isChosen && (granted === "allowed" || allow.includes(called))) return permission.run("allowed", proceed);
  return hold(called, given, place);
}

function guardRegistry(registry) {
  if (guarded.has(registry)) return registry;
  // Middleware meets every other way to a function, such as a tree's actions. The first engine had none.
  registry.use?.((call, next) => admit(registry, call.name, call.args, next));
  return guardView(registry, registry);
}

// A call is held before the engine sees it, so that "tryCall" does not wrap the stand-in, and a name may be unknown.
function guardView(view, registry) {
  guarded.add(view);
  for (const [key, method] of Object.entries(view)) {
    if (typeof method !== "function") continue;
    view[key] = (...given) => {
      const proceed = () => method(...given.map((each) => functionBehind.get(each) ?? each));
      if (/^(try)?call/i.test(key)) {
        const [called, ...rest] = given.slice(key === "callAs" || key === "callOn" ? 1 : 0);
        return admit(registry, called, rest, proceed);
      }
      const result = proceed();
      if (key === "withContext") return guardView(result, registry);
      return key === "get" && result ? guardFunction(result, registry, given[0]) : result;
    };
  }
  return view;
}

function guardFunction(fn, registry, called) {
  if (permission.getStore() === "chosen") return fn;
  const apply = (_, self, given) => admit(registry, called, given, () => Reflect.apply(fn, self, given));
  const proxy = new Proxy(fn, { apply });
  functionBehind.set(proxy, fn);
  return proxy;
}

globalThis.${captureHook} = (registry) => {
  registries.push(registry);
  return guardRegistry(registry);
};

// Each installed copy of the engine is met as Node loads it, so the registries that analysis never saw are guarded too.
const compileModule = Module.prototype._compile;
Module.prototype._compile = function (source, file, ...rest) {
  const result = compileModule.call(this, source, file, ...rest);
  if (!/[\\/]dist[\\/]engine[\\/](node|index)\.cjs$/.test(file)) return result;
  for (const key of ["createRegistry", "createTree"]) {
    const create = this.exports[key];
    if (create) this.exports[key] = (...given) => guardRegistry(create(...given));
  }
  return result;
};

// In "main().then(() => process.exit(0))" the program ends, but the run must not. The code after the exit stays unrun.
process.exit = (code = process.exitCode ?? 0) => {
  if (permission.getStore() === "chosen") exit(code);
  // Once the run has interrupted the program, a failure is most likely the program's answer to that.
  if (Number(code) !== 0 && !wasInterrupted) noteFault({ ok: false, error: "The program exited with code " + code + "." });
  noteHeld("process.exit(" + code + ")", placeOfCaller());
  hasExited = true;
  throw interruption("The run held back process.exit(" + code + ").");
};`;
