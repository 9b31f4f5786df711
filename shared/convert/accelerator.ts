import type { Converter } from "./fault.js";
import type { CompiledField } from "./objects.js";

export interface ObjectAccelerator {
  /**
   * Gives a faster converter for a plain object whose fields stand under their own names, and whose other keys are
   * dropped. That converter leaves every other value to `general`.
   */
  wrap?: ((general: Converter, fields: readonly CompiledField[]) => Converter) | undefined;
}

/** Only Node's entry point fills this in, so that a browser's bundle holds no code that makes code. */
export const objectAccelerator: ObjectAccelerator = {};

/** Reads short, plain decimal text, and gives `NaN` for the rest. Node's entry point puts in a faster, longer reader. */
export const numberAccelerator: { read(text: string): number } = {
  read: (text) => (text.length <= 15 && /^-?\d+\.?\d*$/.test(text) ? +text : NaN),
};
