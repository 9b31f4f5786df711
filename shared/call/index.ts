export type { ReferenceOption } from "../registry/options.js";
export { createRegistry, type RegisterOptions, type Registry, type ReplaceOptions } from "../registry/registry.js";
export { type Callable, type Parameter, reflect } from "./reflect.js";
