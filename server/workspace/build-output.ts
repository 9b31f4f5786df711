import { foldersAbove, isDeclarationFile, isJavaScript } from "./paths.js";

export const mayBeOutput = (path: string): boolean => isJavaScript(path) || isDeclarationFile(path);

/** The TypeScript files that would be compiled to this one, if they stood in its folder. */
export function typeScriptTwins(path: string): string[] {
  const [ending, flavour] = /\.(?:d\.([cm]?)ts|[cm]?js|jsx)$/.exec(path) ?? [];
  if (!ending) return [];
  const stem = path.slice(0, -ending.length);
  const letter = flavour ?? /[cm]/.exec(ending)?.[0];
  return letter ? [`${stem}.${letter}ts`] : [`${stem}.ts`, `${stem}.tsx`];
}

export const hasOutputName = (path: string): boolean => /\.min\.[cm]?js$/.test(path);

/** Whether a folder is named as those are that builds write to: `dist`, `dist-electron`, `out` and the like. */
export const hasOutputFolderName = (path: string): boolean =>
  /\/(?:dist(?:[-_.][^/]+)?|[^/]+-dist|out|build)$/.test(path);

/** The output folder that holds a file which a bundler has named by a hash of its content, as `main-Bq7xK2aZ.js`. */
export function folderOfChunk(path: string): string | undefined {
  const hash = /[-.]([\w-]{8})\.[cm]?js$/.exec(path)?.[1] ?? "";
  // A word, such as `Settings` or `base64v2`, changes less often between small letters, capitals and digits.
  const runs = hash.match(/[A-Z]?[a-z]+|[A-Z]|\d+/g) ?? [];
  return runs.length >= 5 ? [...foldersAbove(path)].slice(0, 2).find(hasOutputFolderName) : undefined;
}

export const sourceMapComment = /(?:^|\n)\/\/[#@] sourceMappingURL=/;
const bundlerPrelude = /^\s*var __(?:create|defProp|getOwnPropNames) = Object\.|^\/\*+\/.*\/\/ webpackBootstrap/m;
const squeezedStatement = /[;{}](?:var |let |const |function\b|return\b|if\()/g;

/** Whether a compiler, bundler or minifier wrote a text. Only its two ends are looked at. */
export function looksBuilt(text: string): boolean {
  const lastLine = text.lastIndexOf("\n", text.trimEnd().length - 1) + 1;
  if (sourceMapComment.test(text.slice(lastLine, lastLine + 30))) return true;
  return bundlerPrelude.test(text.slice(0, 500)) || isMinified(text.slice(0, 16_384));
}

/** A long line alone may be data in a file that a person keeps, so it must also hold statements with no space between. */
function isMinified(start: string): boolean {
  if (start.length < 500) return false;
  for (let at = 0; at < start.length; ) {
    const end = start.indexOf("\n", at) + 1 || start.length;
    const isLong = end - at >= 500;
    if (isLong && (start.slice(at, end).match(squeezedStatement)?.length ?? 0) >= 5) {
      // Minified code that is quoted in a string does not make the file a bundle.
      if (!/^[^;"'`]*[ ][=:][ ]["'`]|^\s+["'`]/.test(start.slice(at, at + 200))) return true;
    }
    at = end;
  }
  return false;
}
