import type { CallSettings } from "../call/options.js";
import type { AnyFunction } from "../call/plan.js";
import { type Binding, bindings } from "../call/reflect.js";
import { t } from "../convert/t.js";
import { CallsightError, invalidDefinition, requireFunction } from "../errors/error.js";
import { duplicateNameMessage, unknownAmong } from "../errors/messages.js";
import type { ReplaceOptions } from "./interface.js";

/** How a registry calls `fn`: a callable under the entry's name and the registry's options, anything else as it is. */
export function bindingOf(fn: AnyFunction, name: string, settings: CallSettings): Binding {
  requireFunction(fn);
  return (
    bindings.get(fn)?.(name, settings) ?? {
      invoke: (args, _context, receiver, apply = Reflect.apply) => apply(fn, receiver, args),
      describe: () => ({
        name,
        doc: undefined,
        returns: undefined,
        isMethod: false,
        parameters: [{ name: "args", type: t.rest(t.unknown), optional: false, rest: true }],
      }),
    }
  );
}

export function requireFree(table: ReadonlyMap<string, unknown>, name: string, options?: ReplaceOptions): void {
  if (table.has(name) && !options?.replace) {
    throw new CallsightError("duplicate-name", duplicateNameMessage(name), { received: name });
  }
}

export function requireName(name: unknown, pattern: RegExp, expected: string): asserts name is string {
  if (typeof name !== "string" || !pattern.test(name)) throw invalidDefinition(expected, name);
}

export function unknownName(name: string, known: Iterable<string>): never {
  const { message, suggestion } = unknownAmong("name", name, known);
  throw new CallsightError("unknown-name", message, { received: name, suggestion });
}
