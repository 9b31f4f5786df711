import { type AnyFunction, type Invoker, invokerFor } from "../call/reflect.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import { CallsightError, invalidDefinition } from "../errors/error.js";
import { duplicateNameMessage, unknownNameMessage } from "../errors/messages.js";
import { nearest } from "../errors/nearest.js";
import { BUILT_IN_OPTIONS, type ReferenceOption } from "./options.js";
import { resolveReferences } from "./resolve.js";

export interface ReplaceOptions {
  /** Replace what already has the name, instead of throwing `duplicate-name`. */
  readonly replace?: boolean | undefined;
}

export interface RegisterOptions extends ReplaceOptions {
  /** The references that `callWith` uses where it is given none. `call` ignores them. */
  readonly args?: readonly string[] | undefined;
}

/** Functions and arguments by name. No method relies on `this`, so each may be destructured or passed on. */
export interface Registry {
  /** Adds a function. One made by `reflect` converts its arguments; any other gets them untouched. */
  register(name: string, fn: AnyFunction, options?: RegisterOptions): Registry;
  /** Adds a function under its own name. */
  register(fn: AnyFunction, options?: RegisterOptions): Registry;
  /** Removes a function, and tells whether there was one. */
  unregister(name: string): boolean;
  has(name: string): boolean;
  /** The function as it was registered. Called directly, it knows nothing of the registry's options. */
  get(name: string): ((...args: unknown[]) => unknown) | undefined;
  /** The names of the functions, in the order of their registration. */
  names(): string[];
  /**
   * Calls a function. What it returns or throws reaches the caller as it is.
   *
   * @throws {CallsightError} `unknown-name`, `argument-count` or `argument-type`.
   */
  call<T = unknown>(name: string, ...args: unknown[]): T;
  /** Names a value for references to use. The name cannot hold `:`. */
  provide(name: string, value: unknown, options?: ReplaceOptions): Registry;
  /** Adds an option for references to use, beside `...` and `index`. The name cannot hold `;` or `=`. */
  option(name: string, apply: ReferenceOption, options?: ReplaceOptions): Registry;
  /**
   * Calls a function with provided values. A reference is a name, then after `:` any options, split by `;`: `...`
   * spreads, and `index=i,j` picks by position or key. Given references replace all those bound by `register`.
   *
   * @throws {CallsightError} `unknown-argument` or `invalid-option`, or as `call` does.
   * @example
   * registry.provide("xs", [2, 5]).callWith("sum", "xs:...");
   */
  callWith<T = unknown>(name: string, ...references: string[]): T;
}

interface Entry {
  readonly fn: AnyFunction;
  readonly invoke: Invoker;
  readonly references: readonly string[];
}

function add<Value>(table: Map<string, Value>, name: string, value: Value, options: ReplaceOptions | undefined): void {
  if (table.has(name) && !options?.replace) {
    throw new CallsightError("duplicate-name", duplicateNameMessage(name), { received: name });
  }
  table.set(name, value);
}

function requireName(name: unknown, pattern: RegExp, expected: string): asserts name is string {
  if (typeof name !== "string" || !pattern.test(name)) throw invalidDefinition(expected, name);
}

/**
 * Makes an empty registry. `options` apply to each callable in it, except where that sets its own.
 *
 * @example
 * const registry = createRegistry().register("math.add", reflect(add, [t.int, t.int]));
 * registry.call("math.add", 1, "2"); // 3
 */
export function createRegistry(options?: ConvertOptions): Registry {
  const settings = settingsFor(options);
  const entries = new Map<string, Entry>();
  const provisions = { values: new Map<string, unknown>(), options: new Map<string, ReferenceOption>() };

  function unknownName(name: string): never {
    const suggestion = typeof name === "string" ? nearest(name, entries.keys()) : undefined;
    throw new CallsightError("unknown-name", unknownNameMessage(name, suggestion), { received: name, suggestion });
  }

  function register(name: unknown, fn?: unknown, how?: RegisterOptions): Registry {
    if (typeof name === "function") return register(name.name, name, fn as RegisterOptions | undefined);
    requireName(name, /./s, "a name, or a function that has one");
    if (typeof fn !== "function") throw invalidDefinition("a function", fn);
    const args = how?.args ?? [];
    if (!Array.isArray(args)) throw invalidDefinition("an array of references", args);
    const handler = fn as AnyFunction;
    add(entries, name, { fn: handler, invoke: invokerFor(handler, name, settings), references: [...args] }, how);
    return registry;
  }

  const registry: Registry = {
    register,
    unregister: (name) => entries.delete(name),
    has: (name) => entries.has(name),
    get: (name) => entries.get(name)?.fn as ReturnType<Registry["get"]>,
    names: () => [...entries.keys()],
    call: <T>(name: string, ...args: unknown[]): T => (entries.get(name) ?? unknownName(name)).invoke(args) as T,
    provide(name, value, how) {
      requireName(name, /^[^:]+$/, 'a name without ":"');
      add(provisions.values, name, value, how);
      return registry;
    },
    option(name, apply, how) {
      requireName(name, /^[^;=]+$/, 'a name without ";" or "="');
      if (BUILT_IN_OPTIONS.includes(name)) throw invalidDefinition("a name that no built-in option has", name);
      if (typeof apply !== "function") throw invalidDefinition("a function", apply);
      add(provisions.options, name, apply, how);
      return registry;
    },
    callWith<T>(name: string, ...references: string[]): T {
      const entry = entries.get(name) ?? unknownName(name);
      return entry.invoke(resolveReferences(name, references.length ? references : entry.references, provisions)) as T;
    },
  };
  return registry;
}
