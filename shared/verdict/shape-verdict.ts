import type { Reason } from "../convert/fault.js";
import type { Settings } from "../convert/settings.js";
import type { Path } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { describeShape } from "./describe.js";
import type { Shape } from "./shape.js";

/** The counterpart of a fault at run time, with words in place of the value. */
export interface Refusal {
  readonly verdict: "never";
  readonly type: Type;
  readonly got: string;
  readonly reason: Reason;
  readonly path: Path;
}

/** Whether the values of one shape convert to one type. A verdict of `never` comes with its reason. */
export type ShapeVerdict = { readonly verdict: "always" | "maybe" } | Refusal;

/** What the rules for containers need in order to judge their parts. */
export interface Judge {
  readonly settings: Settings;
  verdictOn(shape: Shape, type: Type): ShapeVerdict;
}

export const ALWAYS: ShapeVerdict = { verdict: "always" };
export const MAYBE: ShapeVerdict = { verdict: "maybe" };

export function isRefusal(judged: ShapeVerdict): judged is Refusal {
  return judged.verdict === "never";
}

export function refusal(shape: Shape, type: Type, reason?: Reason): Refusal {
  return { verdict: "never", type, got: describeShape(shape), reason, path: [] };
}

/** Turns the verdict on the part under `key` into one on the whole, by putting `key` in front of a refusal's path. */
export function prependRefusalPath(key: string | number, judged: ShapeVerdict): ShapeVerdict {
  return isRefusal(judged) ? { ...judged, path: [key, ...judged.path] } : judged;
}

/** For parts that all have to convert. */
export function allOf(verdicts: readonly ShapeVerdict[]): ShapeVerdict {
  return verdicts.find(isRefusal) ?? verdicts.find(({ verdict }) => verdict === "maybe") ?? ALWAYS;
}

/** For cases of which any one may be the real one: a verdict holds only where they agree. */
export function eitherOf(verdicts: readonly ShapeVerdict[]): ShapeVerdict {
  const [first] = verdicts;
  return first && verdicts.every(({ verdict }) => verdict === first.verdict) ? first : MAYBE;
}

/** For a part that the value may lack without harm. */
export function ifPresent(judged: ShapeVerdict): ShapeVerdict {
  return eitherOf([ALWAYS, judged]);
}
