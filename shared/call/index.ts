export type { CallResult, RegisterOptions, Registry, ReplaceOptions } from "../registry/interface.js";
export type { ReferenceOption } from "../registry/options.js";
export { createRegistry } from "../registry/registry.js";
export type { ObjectDefinition, Tree, TreeObject } from "../tree/interface.js";
export { createTree } from "../tree/tree.js";
export type { CallOptions } from "./options.js";
export { type Callable, type ReflectOptions, reflect } from "./reflect.js";
export { inject, type Resolver, receiver, resolve } from "./resolvers.js";
export type { Parameter, Signature } from "./signature.js";
