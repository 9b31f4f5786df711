export * from "./call/index.js";
export { type ConvertResult, convert, tryConvert } from "./convert/convert.js";
export type { ConvertOptions } from "./convert/settings.js";
export { CallsightError, type ErrorCode } from "./errors/error.js";
export * from "./reflected.js";
export type { Infer } from "./types/infer.js";
export { t } from "./types/t.js";
export type { Type } from "./types/type.js";
