import { requiredNamespace } from "../resolve-plugin.js";

/**
 * The part of the child's program that reads stacks, and keeps the frames of the run, of the engine and of Node out of
 * them. The rest calls `withoutOwnFrames`, `callers` and `placeOfCaller`.
 */
export const stacks: string = String.raw`
process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 50;

function isPlumbing(place) {
  const foreign = /(^|[( ])node:|\(<anonymous>\)$|[\\/]dist[\\/]engine[\\/]engine\.cjs|${requiredNamespace}:/;
  return foreign.test(place) || place.includes(basename(folder));
}

function withoutOwnFrames(stack) {
  return stack.split("\n").filter((line) => !/^\s+at /.test(line) || !isPlumbing(line)).join("\n");
}

// This also reaches the errors that the program prints, and those inside a result.
const mapStack = Error.prepareStackTrace;
if (mapStack) Error.prepareStackTrace = (error, frames) => withoutOwnFrames(mapStack(error, frames));

// The frames of the present stack, whatever settings the program has for its own stacks.
function callers() {
  const before = { prepareStackTrace: Error.prepareStackTrace, stackTraceLimit: Error.stackTraceLimit };
  Object.assign(Error, { prepareStackTrace: (_, frames) => frames, stackTraceLimit: 200 });
  try {
    return new Error().stack;
  } finally {
    Object.assign(Error, before);
  }
}

// The line of the project's source that is running now.
function placeOfCaller() {
  for (const frame of callers()) {
    const [script, line] = [frame.getFileName(), frame.getLineNumber()];
    if (!script) continue;
    const { originalSource: source = script, originalLine = line - 1 } =
      Module.findSourceMap(script)?.findEntry(line - 1, frame.getColumnNumber() - 1) ?? {};
    if (isPlumbing(source)) continue;
    return { file: source.startsWith("file:") ? fileURLToPath(source) : source, line: originalLine + 1 };
  }
}`;
