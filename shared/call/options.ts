import { type ConvertOptions, type Settings, settingsFor } from "../convert/settings.js";
import { invalidOption, requireChoice } from "../errors/error.js";
import type { Resolver } from "./resolvers.js";

/** How arguments are bound. A callable's options override its registry's, key by key. */
export interface CallOptions extends ConvertOptions {
  /** What becomes of a required argument that is left out or `undefined`: an `"error"`, the default, or its type's `"zero"`. */
  readonly missing?: "error" | "zero" | undefined;
  /** Made by `resolve`, `inject` and `receiver`. The first that matches a parameter supplies it. */
  readonly resolvers?: readonly Resolver[] | undefined;
}

/** Checked options. */
export interface CallSettings {
  readonly conversion: Settings;
  readonly missing: CallOptions["missing"];
  readonly resolvers: readonly Resolver[] | undefined;
}

export function callSettingsFor(options?: CallOptions, base?: CallSettings): CallSettings {
  const { missing = base?.missing, resolvers = base?.resolvers } = options ?? {};
  requireChoice("missing", missing || undefined, ["error", "zero"]);
  if (resolvers && !resolvers.every?.((each) => each?.["~plan"])) {
    throw invalidOption("resolvers", "an array of resolvers", resolvers);
  }
  return { conversion: settingsFor(base?.conversion, options), missing, resolvers };
}
