/** The host's `AbortSignal`, without asking for the DOM's declarations or Node's. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } } ? Instance : unknown;

/** What a call carries beside its arguments. Augment this interface to give your own keys a type. */
export interface Context {
  readonly signal?: Signal | undefined;
  readonly [key: string]: unknown;
}
