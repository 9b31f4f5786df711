import { requiredNamespace } from "../resolve-plugin.js";

/**
 * The part of the child's program that reads stacks, and keeps the frames of the run, of the engine and of Node out of
 * them. The rest calls `withoutOwnFrames`, `callers` and `placeOfCaller`.
 */
export const stacks: string = String.raw`
process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 50;

function withoutOwnFrames(stack) {
  const foreign = /[( ]node:|\(<anonymous>\)$|[\\/]dist[\\/]engine[\\/]engine\.cjs:|${requiredNamespace}:/;
  const isOwn = (line) => /^\s+at /.test(line) && (foreign.test(line) || line.includes(basename(folder)));
  return stack.split("\n").filter((line) => !isOwn(line)).join("\n");
}

// This also reaches the errors that the program prints, and those inside a result.
const mapStack = Error.prepareStackTrace;
const writeStack = mapStack && ((error, frames) => withoutOwnFrames(mapStack(error, frames)));
Error.prepareStackTrace = writeStack;

// The program may have settings of its own for stacks.
function stackBy(prepareStackTrace) {
  const before = { prepareStackTrace: Error.prepareStackTrace, stackTraceLimit: Error.stackTraceLimit };
  Object.assign(Error, { prepareStackTrace, stackTraceLimit: 200 });
  try {
    return new Error().stack;
  } finally {
    Object.assign(Error, before);
  }
}

function callers() {
  return stackBy((_, frames) => frames);
}

// The line of the project's source that is running now.
function placeOfCaller() {
  const frame = withoutOwnFrames(stackBy(mapStack)).split("\n").find((line) => /^\s+at /.test(line)) ?? "";
  const [, file, line] = /^\s+at (?:.*? \((?=.*\)$))?(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
  return file && { file: file.startsWith("file:") ? fileURLToPath(file) : resolvePath(file), line };
}`;
