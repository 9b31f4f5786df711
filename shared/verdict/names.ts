import { CallsightError } from "../errors/error.js";
import { createRegistry } from "../registry/registry.js";
import { createTree } from "../tree/tree.js";
import { unknownFunction } from "./callbacks.js";

const registrations = {
  provide: (name: string): unknown => createRegistry().provide(name, undefined),
  option: (name: string): unknown => createRegistry().option(name, (values) => values),
  define: (name: string): unknown => createTree().define(name, {}),
  method: (name: string): unknown => createTree().method(name, unknownFunction),
} as const;

export type NamingMethod = keyof typeof registrations;

/** Why a method of the engine would refuse a name. It is asked for real, so that its rule is written only once. */
export function nameRefusal(method: NamingMethod, name: string): string | undefined {
  try {
    registrations[method](name);
    return undefined;
  } catch (error) {
    if (error instanceof CallsightError) return error.message;
    throw error;
  }
}
