import { CallsightError } from "./errors/error.js";
import { isType, type Type } from "./types/type.js";

/** Marks a number for the build step. The mark is optional, so any plain number is assignable. */
type Sized<Base, Name extends string> = Base & { readonly [Key in `~${Name}`]?: never };

/** In a reflected signature, each of these converts as the member of `t` of the same name. */
export type int = Sized<number, "int">;
export type int8 = Sized<number, "int8">;
export type int16 = Sized<number, "int16">;
export type int32 = Sized<number, "int32">;
export type uint8 = Sized<number, "uint8">;
export type uint16 = Sized<number, "uint16">;
export type uint32 = Sized<number, "uint32">;
export type float32 = Sized<number, "float32">;
export type duration = Sized<number, "duration">;
export type int64 = Sized<bigint, "int64">;
export type uint64 = Sized<bigint, "uint64">;

/**
 * The run-time type for a TypeScript type. The build step writes it out.
 *
 * @throws {CallsightError} `unreflectable-type` where no build step has done so.
 * @example
 * const user = convert(input, typeOf<User>());
 */
export function typeOf<T>(): Type<T, "required">;
export function typeOf(written?: unknown): Type {
  if (isType(written)) return written;
  throw new CallsightError(
    "unreflectable-type",
    "typeOf<T>() has no type, since TypeScript erases them. Write it out with t, or add Callsight's build step.",
  );
}
