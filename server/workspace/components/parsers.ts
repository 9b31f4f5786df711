import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

interface Parsers {
  readonly vue: typeof import("@vue/compiler-sfc");
  readonly svelte: typeof import("svelte/compiler");
  readonly astro: typeof import("@astrojs/compiler/sync");
  readonly html: typeof import("parse5");
}

const packages: Readonly<Record<keyof Parsers, string>> = {
  vue: "@vue/compiler-sfc",
  svelte: "svelte/compiler",
  astro: "@astrojs/compiler/sync",
  html: "parse5",
};

const load = createRequire(import.meta.url);
const loaded: Partial<Parsers> = {};

/** Loads Callsight's own copy of a parser on first use. The extension carries each as a file beside its server. */
export function parserOf<Name extends keyof Parsers>(name: Name): Parsers[Name] {
  if (!loaded[name]) {
    const bundled = fileURLToPath(new URL(`parsers/${name}.cjs`, import.meta.url));
    loaded[name] = load(existsSync(bundled) ? bundled : packages[name]);
  }
  return loaded[name] as Parsers[Name];
}
