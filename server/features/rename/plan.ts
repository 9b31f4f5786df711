import type { Place } from "../../analysis/syntax/place.js";

/** All that a rename replaces, or why it must not happen. */
export type Plan = Spelling[] | Refusal;

/** Characters that a rename replaces. The place of a key takes in its quotes. */
export type Spelling =
  | { readonly kind: "string"; readonly place: Place; readonly quote: string }
  /** A string in a union that other code still needs. The new name is put beside it. */
  | { readonly kind: "alternative"; readonly place: Place; readonly quote: string }
  | { readonly kind: "key"; readonly place: Place; readonly quote: string | undefined; readonly shorthand: boolean };

export interface Refusal {
  /** The words that follow `Cannot rename "name": `. */
  readonly reason: string;
  /** What stands in the way. */
  readonly place?: Place;
}
