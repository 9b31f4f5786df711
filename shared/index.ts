// Some types, such as `Modifiers` and `InferList`, are exported only because they are parts of others. With the option
// `declaration`, TypeScript has to be able to name them in a user's declarations.

export type { CallOptions } from "./call/options.js";
export type { AnyFunction } from "./call/plan.js";
export { type Callable, type ReflectOptions, reflect } from "./call/reflect.js";
export type { Target } from "./call/resolvers.js";
export { inject, type Resolver, receiver, resolve } from "./call/resolvers.js";
export type { Meta, Parameter, Signature } from "./call/signature.js";
export { assign } from "./convert/assign.js";
export { type ConvertResult, convert, tryConvert } from "./convert/convert.js";
export { type CustomConverter, converter, convertTo, selfConverting } from "./convert/custom.js";
export { convertOr } from "./convert/fallback.js";
export type { ConvertOptions } from "./convert/settings.js";
export { t } from "./convert/t.js";
export type { Validators } from "./convert/validators.js";
export { validator, validators } from "./convert/validators.js";
export type { Issue, Path } from "./errors/error.js";
export { CallsightError, type ErrorCode } from "./errors/error.js";
export * from "./reflected.js";
export type {
  CallResult,
  RegisterAllOptions,
  RegisterOptions,
  Registry,
  ReplaceOptions,
  ServiceMethodOptions,
} from "./registry/interface.js";
export type { Invocation, Middleware } from "./registry/middleware.js";
export type { ReferenceOption } from "./registry/options.js";
export { createRegistry } from "./registry/registry.js";
export type { ResultOf, Results, TypedName } from "./registry/results.js";
export type {
  ActionName,
  MethodOptions,
  ObjectDefinition,
  Tree,
  TreeAction,
  TreeField,
  TreeObject,
  TreeResults,
} from "./tree/interface.js";
export { createTree } from "./tree/tree.js";
export type { TypeBuilders } from "./types/builders.js";
export type { Context } from "./types/context.js";
export type { Infer, InferFields, InferList, PresenceOf } from "./types/infer.js";
export type { StandardIssue, StandardResult, StandardSchema } from "./types/standard-schema.js";
export type {
  Annotations,
  Class,
  EnumMembers,
  Literal,
  Modifiers,
  Presence,
  ScalarKind,
  Type,
  TypeLike,
  Validator,
  ValidatorFactories,
} from "./types/type.js";
