import type { BigintKind, IntegerKind } from "./type.js";

/** The least and the greatest value of each kind of integer. */
export const ranges: Readonly<Record<IntegerKind | BigintKind, readonly [number | bigint, number | bigint]>> = {
  int: [-9007199254740991, 9007199254740991],
  int8: [-128, 127],
  int16: [-32768, 32767],
  int32: [-2147483648, 2147483647],
  uint8: [0, 255],
  uint16: [0, 65535],
  uint32: [0, 4294967295],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
  bigint: [-Infinity, Infinity],
};
