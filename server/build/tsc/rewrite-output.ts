import { statSync } from "node:fs";
import { normalizePath } from "../../workspace/paths.js";
import { readText } from "../../workspace/read-text.js";
import { replaceFile } from "../../workspace/write-text.js";
import { BuildStep, type Transformed } from "../build-step.js";
import type { Emitter, Job } from "./emitter.js";
import { withMapToSources } from "./source-maps.js";

/** Some file systems round the time of a change down by this many milliseconds. */
const coarsestFileTime = 2000;

/**
 * Replaces the JavaScript that tsc wrote for each source that needs the build step. It starts from the sources every
 * time, so it also follows a changed type where an incremental build saw no reason to write. Declarations stay.
 *
 * @param since after tsc has failed, the time at which it started. An older file may not be tsc's, and is left alone.
 * @returns the messages about types that have no run-time form.
 */
export function rewriteOutput(emitter: Emitter, step: BuildStep, job: Job, since?: number): string[] {
  const problems = new Set<string>();
  const sources = new Set<string>();
  const transformed = new Map<string, Transformed>();
  const outputs = emitter.emit(job, (path) => {
    const text = BuildStep.appliesTo(path) ? readText(path) : undefined;
    if (text === undefined) return undefined;
    sources.add(normalizePath(path));
    try {
      const result = step.transform(path, text);
      if (result) transformed.set(normalizePath(path), result);
      return result?.code;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "unreflectable-type") throw error;
      problems.add((error as Error).message);
      return undefined;
    }
  });
  // Under `sourceRoot`, a map names its sources from their common folder, which makes the shortest such path the one.
  const byLength = [...transformed.keys()].sort((a, b) => a.length - b.length);
  const transformOf = (source: string, path: string): Transformed | undefined => {
    const file = job.options.sourceRoot ? byLength.find((each) => each.endsWith(`/${source}`)) : normalizePath(path);
    return file === undefined ? undefined : transformed.get(file);
  };
  for (const output of outputs) {
    const stats = statSync(output.path, { throwIfNoEntry: false });
    if (!stats || (since !== undefined && stats.mtimeMs < since - coarsestFileTime)) continue;
    // With `allowJs` and no `outDir`, the output of a script is the script itself, and tsc has refused to write it.
    if (sources.has(normalizePath(output.path.replace(/\.map$/, "")))) continue;
    const text = withMapToSources(output, transformOf);
    if (text !== readText(output.path)) replaceFile(output.path, text);
  }
  return [...problems];
}
