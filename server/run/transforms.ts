import type MagicString from "magic-string";
import type { Place } from "../analysis/syntax/place.js";

/**
 * Edits one workspace file on its way into the bundle. All transforms address the original text, so the offsets
 * that analysis found hold for each of them and one source map covers them all.
 */
export type SourceTransform = (file: string, source: MagicString) => void;

/** The global function that is handed each registry as it is made, and returns it. */
export const captureHook: string = "__callsightCapture";

/** Reaches a registry whether or not anything exports it. */
export function captureRegistries(registries: readonly Place[]): SourceTransform {
  return (file, source) => {
    for (const place of registries.filter((registry) => registry.file === file)) {
      source.prependRight(place.start, `${captureHook}(`).appendLeft(place.end, ")");
    }
  };
}

/** The global function that is handed the expression that goes before the name. */
export const leadingHook: string = "__callsightLeading";

/** Hands over a function that evaluates an expression in its module's scope. A held call may keep the module from ending. */
export function offerLeading(expression: Place | undefined): SourceTransform {
  return (file, source) => {
    if (expression?.file !== file) return;
    // The array keeps a value that has a `then` from being awaited.
    putFirst(source, `${leadingHook}(async () => [${source.slice(expression.start, expression.end)}]);`);
  };
}

function putFirst(source: MagicString, statement: string): void {
  source.appendLeft(/^#!.*\r?\n/.exec(source.original)?.[0].length ?? 0, statement);
}

/**
 * What a module asks about its own location, which bundling would change. esbuild replaces these where the module
 * has not declared them itself, and looks `__callsightHere` up in that module's scope.
 */
export const locationDefines: Readonly<Record<string, string>> = {
  "import.meta": "__callsightHere.meta",
  __dirname: "__callsightHere.meta.dirname",
  __filename: "__callsightHere.meta.filename",
  "require.resolve": "__callsightHere.require.resolve",
};

/** Opens the bundle. `require` serves Node's own modules and whatever is left for Node to load. */
export function locationBanner(mainFile: string): string {
  return `
function __callsightLocate(filename) {
  const { pathToFileURL } = process.getBuiltinModule("node:url");
  const path = process.getBuiltinModule("node:path");
  const { createRequire, isBuiltin } = process.getBuiltinModule("node:module");
  const require = createRequire(filename);
  const url = pathToFileURL(filename).href;
  const resolve = (specifier) => {
    if (isBuiltin(specifier)) return specifier;
    return /^[./]/.test(specifier) ? new URL(specifier, url).href : pathToFileURL(require.resolve(specifier)).href;
  };
  const native = path.resolve(filename);
  return { require, meta: { url, resolve, filename: native, dirname: path.dirname(native) } };
}
const { require } = __callsightLocate(${JSON.stringify(mainFile)});
const __callsightRequire = require;`;
}

export const keepLocation: SourceTransform = (file, source) => {
  if (!/import\s*\.\s*meta|__dirname|__filename|require\s*\.\s*resolve/.test(source.original)) return;
  putFirst(source, `var __callsightHere = __callsightLocate(${JSON.stringify(file)});`);
};
