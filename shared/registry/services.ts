import type { AnyFunction } from "../call/plan.js";
import { bindings, reflect } from "../call/reflect.js";
import { isThenable } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import { unknownName } from "./entries.js";
import type { RegisterAllOptions, RegisterOptions } from "./interface.js";

/** The names of an object's methods, the nearest first. No getter is read, since that would run code that nobody called. */
function methodNames(service: object): string[] {
  const isMethod = new Map([["constructor", false]]);
  // `Object.prototype` and `Function.prototype` are known by their keys, so that those of another realm count too.
  for (let link = service; link && !Object.hasOwn(link, "isPrototypeOf"); link = Object.getPrototypeOf(link)) {
    if (typeof link === "function" && !link.prototype && link !== service) break;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      if (!isMethod.has(name)) isMethod.set(name, typeof value === "function");
    }
  }
  return [...isMethod.keys()].filter((name) => isMethod.get(name));
}

/** What `registerAll` registers: each method's name, its function, which is not yet bound, and its options. */
export function serviceEntries(
  prefix: string,
  service: object,
  { "~signatures": signatures, methods = {}, ...shared }: RegisterAllOptions = {},
): [name: string, fn: AnyFunction, options: RegisterOptions][] {
  if (typeof prefix !== "string") throw invalidDefinition("a prefix", prefix);
  // Only the build step can tell a method that is `private` in TypeScript, so its list replaces the search.
  const written = new Map(signatures);
  const names = signatures ? [...written.keys()] : Object(service) === service ? methodNames(service) : [];
  // `then` and `catch` would be registered where an `await` is missing.
  if (!names.length || isThenable(service)) throw invalidDefinition("an object with methods", service);
  const own = new Map(Object.entries(methods));
  // A misspelt key would leave its method without the `meta` that guards it.
  for (const [key, given] of own) if (!names.includes(key) && (given || !(key in service))) unknownName(key, names);
  return names.flatMap((key) => {
    const given = own.get(key);
    if (given === false) return [];
    const options = { ...shared, ...written.get(key), ...given };
    if (shared.meta && given?.meta) options.meta = { ...shared.meta, ...given.meta };
    const method = (service as Record<string, AnyFunction>)[key] as AnyFunction;
    const isReflected = options.params || (shared.reflect && !bindings.has(method));
    const fn = isReflected ? reflect(method as () => unknown, options.params as [], options) : method;
    return [[prefix ? `${prefix}.${key}` : key, fn, options]];
  });
}
