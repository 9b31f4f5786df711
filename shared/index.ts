export { type Callable, type Parameter, reflect } from "./call/reflect.js";
export { type ConvertResult, convert, tryConvert } from "./convert/convert.js";
export type { ConvertOptions } from "./convert/settings.js";
export { CallsightError, type ErrorCode } from "./errors/error.js";
export type { ReferenceOption } from "./registry/options.js";
export { createRegistry, type RegisterOptions, type Registry, type ReplaceOptions } from "./registry/registry.js";
export type { Infer } from "./types/infer.js";
export { t } from "./types/t.js";
export type { Type } from "./types/type.js";
