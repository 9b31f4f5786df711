import { type CallOptions, callSettingsFor } from "../call/options.js";
import type { AnyFunction, Apply } from "../call/plan.js";
import { after } from "../call/promises.js";
import type { Binding } from "../call/reflect.js";
import type { Meta, Signature } from "../call/signature.js";
import { tryCall } from "../call/try-call.js";
import { compile } from "../convert/compile.js";
import { errorFor } from "../convert/convert.js";
import { FAILED } from "../convert/fault.js";
import { invalidDefinition, invalidOption, requireFunction } from "../errors/error.js";
import type { Context } from "../types/context.js";
import { requireType } from "../types/type.js";
import { bindingOf, requireFree, requireName, unknownName } from "./entries.js";
import type { RegisterAllOptions, RegisterOptions, Registry } from "./interface.js";
import { jsonArguments } from "./json-arguments.js";
import { type Middleware, throughMiddleware } from "./middleware.js";
import { BUILT_IN_OPTIONS, type ReferenceOption } from "./options.js";
import { resolveReferences, withinLimit } from "./resolve.js";
import { serviceEntries } from "./services.js";

interface Entry extends Binding {
  readonly fn: AnyFunction;
  readonly args: readonly string[];
  readonly doc: string | undefined;
  readonly meta: Meta | undefined;
}

function signatureOf({ describe, doc, meta }: Entry): Signature {
  return { ...describe(), doc: doc ?? describe().doc, ...(meta && { meta }) };
}

/** A bad definition must not hide the other entries, so it throws only when its parameters are read. */
function listed([name, entry]: [string, Entry]): Signature {
  try {
    return signatureOf(entry);
  } catch (error) {
    return {
      ...{ name, doc: entry.doc, meta: entry.meta, returns: undefined, isMethod: false },
      get parameters(): never {
        throw error;
      },
    };
  }
}

/**
 * Makes an empty registry. `options` apply to each callable in it, except where that sets its own.
 *
 * @example
 * const registry = createRegistry().register("math.add", reflect(add, [t.int, t.int]));
 * registry.call("math.add", 1, "2"); // 3
 */
export function createRegistry(options?: CallOptions): Registry {
  const settings = callSettingsFor(options);
  const entries = new Map<string, Entry>();
  const values = new Map<string, unknown>();
  const customOptions = new Map<string, ReferenceOption>();
  const middleware: Middleware[] = [];
  const entryFor = (name: string): Entry => {
    const entry = entries.get(name) ?? unknownName(name, entries.keys());
    return middleware.length
      ? { ...entry, invoke: throughMiddleware(middleware, entry.invoke, signatureOf(entry)) }
      : entry;
  };

  function createEntry(name: string, fn: AnyFunction, how?: RegisterOptions, service?: object): Entry {
    const { invoke, describe, settings: own } = bindingOf(fn, name, settings);
    const args = how?.args ?? [];
    if (!Array.isArray(args)) throw invalidOption("args", "an array of references", args);
    requireFree(entries, name, how);
    // Not spread, which would give each entry a layout of its own in V8, and slow every call.
    return {
      invoke: service ? (args, context, _receiver, apply) => invoke(args, context, service, apply) : invoke,
      describe,
      settings: own,
      fn: service ? fn.bind(service) : fn,
      args: [...args],
      doc: how?.doc,
      meta: how?.meta,
    };
  }

  function withContext(context?: Context): Registry {
    const callJson = (name: string, json: unknown, apply?: Apply): unknown => {
      const { invoke, describe, settings } = entryFor(name);
      return invoke(
        withinLimit(name, jsonArguments(describe(), json, settings?.conversion)),
        context,
        undefined,
        apply,
      );
    };
    const registry: Registry = {
      withContext,
      use(step) {
        requireFunction(step);
        middleware.push(step);
        return registry;
      },
      register(name: unknown, fn?: unknown, how?: RegisterOptions) {
        if (typeof name === "function") return registry.register(name.name, name as AnyFunction, fn as RegisterOptions);
        requireName(name, /./s, "a name, or a function that has one");
        entries.set(name, createEntry(name, fn as AnyFunction, how));
        return registry;
      },
      registerAll(prefix, service, how) {
        const made = serviceEntries(prefix, service, how as RegisterAllOptions).map(
          ([name, fn, options]) => [name, createEntry(name, fn, options, service)] as const,
        );
        for (const [name, entry] of made) entries.set(name, entry);
        return registry;
      },
      unregister: (name) => entries.delete(name),
      has: (name) => entries.has(name),
      get: (name) => entries.get(name)?.fn as ReturnType<Registry["get"]>,
      names: () => [...entries.keys()],
      list: () => [...entries].map(listed),
      call: <T>(name: string, ...args: unknown[]): T => entryFor(name).invoke(args, context) as T,
      tryCall: (name, ...args) => tryCall((apply) => entryFor(name).invoke(args, context, undefined, apply)) as never,
      callAs(type, name, ...args) {
        const convert = compile(requireType(type), settings.conversion);
        return after(entryFor(name).invoke(args, context), (result) => {
          const value = convert(result);
          if (value !== FAILED) return value;
          const error = errorFor(result, type, settings.conversion);
          throw Object.assign(error, { code: "result-type", message: `${name}: result: ${error.message}` });
        });
      },
      callJson: (name: string, json?: unknown) => callJson(name, json) as never,
      tryCallJson: (name: string, json?: unknown) => tryCall((apply) => callJson(name, json, apply)) as never,
      provide(name, value, how) {
        requireName(name, /^[^:]+$/, 'a name without ":"');
        requireFree(values, name, how);
        values.set(name, value);
        return registry;
      },
      withdraw: (name) => values.delete(name),
      provided: () => new Map(values),
      option(name, apply, how) {
        requireName(name, /^[^;=]+$/, 'a name without ";" or "="');
        if (BUILT_IN_OPTIONS.includes(name)) throw invalidDefinition("a name that no built-in option has", name);
        requireFunction(apply);
        requireFree(customOptions, name, how);
        customOptions.set(name, apply);
        return registry;
      },
      callWith<T>(name: string, ...references: string[]): T {
        const { invoke, args } = entryFor(name);
        return invoke(
          resolveReferences(name, references.length ? references : args, values, customOptions),
          context,
        ) as T;
      },
    };
    return registry;
  }
  return withContext();
}
