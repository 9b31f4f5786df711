import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { kindOf } from "../../workspace/discover.js";
import { foldersAtOrAbove, withForwardSlashes } from "../../workspace/paths.js";
import type { Emitter, Job } from "./emitter.js";

export function isBuildMode(args: readonly string[]): boolean {
  return /^--?(?:b|build)$/i.test(args[0] ?? "");
}

/** What tsc compiles when it is given these arguments. */
export function jobsFor(emitter: Emitter, args: readonly string[]): Job[] {
  if (isBuildMode(args)) return jobsOfBuild(emitter, args.slice(1));
  const given = emitter.parseCommandLine(args);
  if (given.fileNames.length > 0) return [{ ...given, fileNames: given.fileNames.map(absolute) }];
  const { project } = given.options;
  const candidates = [...foldersAtOrAbove(absolute("."))].map(configAt);
  const config = project === undefined ? candidates.find((each) => existsSync(each)) : configAt(project);
  return config !== undefined && existsSync(config) ? [emitter.parseConfig(config, given.options)] : [];
}

/** The projects that `tsc --build` names, and all that they refer to. */
function jobsOfBuild(emitter: Emitter, args: readonly string[]): Job[] {
  const shared = args.filter((each) => !/^--?(?:v|verbose|f|force|stopBuildOnErrors)$/i.test(each));
  const { fileNames, options } = emitter.parseCommandLine(shared);
  const configs = new Set((fileNames.length > 0 ? fileNames : ["."]).map(configAt));
  const jobs: Job[] = [];
  for (const config of configs) {
    if (!existsSync(config)) continue;
    const job = emitter.parseConfig(config, options);
    jobs.push(job);
    for (const { path } of job.projectReferences ?? []) configs.add(configAt(path));
  }
  return jobs;
}

function absolute(path: string): string {
  return withForwardSlashes(resolve(path));
}

function configAt(path: string): string {
  return kindOf(path) === "folder" ? absolute(`${path}/tsconfig.json`) : absolute(path);
}
