import { relative } from "node:path";
import { parseArgs } from "node:util";
import { Analysis } from "../analysis/analysis.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { whyNotLoaded } from "../typed-results/reach.js";
import { createdRegistries, typesFilePaths } from "../typed-results/registries.js";
import { carryOut, type Plan, planTypesFile } from "../typed-results/types-file.js";
import { isInside } from "../workspace/paths.js";
import { exitCodes } from "./command.js";
import { note, print } from "./output.js";
import { withPath } from "./path-command.js";
import { printable, printableLines } from "./terminal-text.js";

export function main(args: string[]): number {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { check: { type: "boolean" } } });
  const onlyChecks: boolean = values.check === true;
  return withPath("types", positionals, (workspace, path) => {
    const plans: Plan[] = new Analysis(workspace).read((snapshot) => plansFor(snapshot, path));
    if (plans.length === 0)
      throw new Error(`Found no createRegistry or createTree in ${positionals[0] ?? "this folder"}.`);
    const labelOf = (plan: Plan): string => printable(relative(process.cwd(), plan.path));
    const refusals = plans.flatMap((plan) => (plan.kind === "refused" ? `${labelOf(plan)} ${plan.reason}.` : []));
    if (refusals.length > 0 && !onlyChecks) throw new Error(`Nothing was written: ${refusals.join("\n")}`);
    for (const plan of plans) {
      if (!onlyChecks) carryOut(plan);
      print(`${printableLines(`${labelOf(plan)} ${stateOf(plan, onlyChecks)}.`)}\n`);
    }
    const present: Plan[] = plans.filter(({ kind }) => !onlyChecks || kind === "current");
    workspace.filesChanged(present.map((plan) => plan.path));
    for (const plan of present) {
      const reason: string | undefined = whyNotLoaded(workspace, plan.path);
      if (reason) note(printable(`${labelOf(plan)} ${reason}.`));
    }
    return present.length === plans.length ? exitCodes.success : exitCodes.failure;
  });
}

function plansFor(snapshot: Snapshot, path: string): Plan[] {
  const created = createdRegistries(snapshot).filter(({ place }) => isInside(place.file, path));
  return typesFilePaths(snapshot)
    .filter((file) => isInside(file, path) || created.some(({ typesFile }) => typesFile === file))
    .flatMap((file) => planTypesFile(snapshot, file) ?? []);
}

function stateOf(plan: Plan, onlyChecks: boolean): string {
  if (plan.kind === "refused") return plan.reason;
  if (plan.kind === "current") return "is up to date";
  if (!onlyChecks) return "was written";
  return `is ${plan.kind === "missing" ? "missing" : "out of date"}. Run "callsight types"`;
}
