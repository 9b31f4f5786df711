import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { BuildStep } from "../build/build-step.js";
import { classicEmitter } from "../build/tsc/classic-emitter.js";
import { isBuildMode, jobsFor } from "../build/tsc/jobs.js";
import { nativeEmitter } from "../build/tsc/native-emitter.js";
import { rewriteOutput } from "../build/tsc/rewrite-output.js";
import { exitCodes, UsageError } from "./command.js";
import { printableLines } from "./terminal-text.js";

const require: NodeJS.Require = createRequire(import.meta.url);

export function main(args: string[]): number {
  if (args.some((each) => /^--?(?:w|watch)$/i.test(each)))
    throw new UsageError('"callsight tsc" cannot watch. Use "node --watch --import callsight/register" instead.');
  const manifest = require.resolve("typescript/package.json", { paths: [resolve(), import.meta.dirname] });
  const { bin, version }: { bin: { tsc: string }; version: string } = require(manifest);
  const started = Date.now();
  const tsc = spawnSync(process.execPath, [join(dirname(manifest), bin.tsc), ...args], { stdio: "inherit" });
  if (tsc.error) throw tsc.error;
  if (tsc.status === null) throw new Error(`tsc was ended by ${tsc.signal}.`);
  const hasFailed = tsc.status !== 0;
  // tsc has this code for a build that it wrote despite its errors.
  const hasWritten = !hasFailed || tsc.status === 2 || isBuildMode(args);
  if (!hasWritten || compilesNothing(args)) return hasFailed ? exitCodes.failure : exitCodes.success;

  const emitter = Number.parseInt(version, 10) < 7 ? classicEmitter(require(dirname(manifest))) : nativeEmitter();
  const step = new BuildStep();
  try {
    const problems = jobsFor(emitter, args)
      .filter(({ options }) => !options.noEmit && !options.emitDeclarationOnly && !(hasFailed && options.noEmitOnError))
      .flatMap((job) => rewriteOutput(emitter, step, job, hasFailed ? started : undefined));
    for (const problem of new Set(problems)) process.stderr.write(`${printableLines(problem)}\n`);
    return hasFailed || problems.length > 0 ? exitCodes.failure : exitCodes.success;
  } finally {
    step.dispose();
    emitter.dispose();
  }
}

function compilesNothing(args: readonly string[]): boolean {
  const flags = isBuildMode(args) ? /^--?(?:clean|dry|d)$/i : /^--?(?:v|version|all|init|showConfig|listFilesOnly)$/i;
  return args.some((each) => flags.test(each));
}
