import { relative } from "node:path";
import { parseArgs } from "node:util";
import { Analysis } from "../analysis/analysis.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { createdRegistries, typesFilePaths } from "../typed-results/registries.js";
import { carryOut, type Plan, planTypesFile } from "../typed-results/types-file.js";
import { isInside } from "../workspace/paths.js";
import { exitCodes } from "./command.js";
import { withPath } from "./path-command.js";
import { printable, printableLines } from "./terminal-text.js";

export function main(args: string[]): number {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { check: { type: "boolean" } } });
  const plans: Plan[] = withPath("types", positionals, (workspace, path) =>
    new Analysis(workspace).read((snapshot) => plansFor(snapshot, path)),
  );
  if (plans.length === 0)
    throw new Error(`Found no createRegistry or createTree in ${positionals[0] ?? "this folder"}.`);
  const labelOf = ({ path }: Plan): string => printable(relative(process.cwd(), path));
  const refusals = plans.flatMap((plan) => (plan.kind === "refused" ? `${labelOf(plan)} ${plan.reason}.` : []));
  if (refusals.length > 0 && !values.check) throw new Error(`Nothing was written: ${refusals.join("\n")}`);
  for (const plan of plans) {
    if (!values.check) carryOut(plan);
    process.stdout.write(`${printableLines(`${labelOf(plan)} ${stateOf(plan, values.check === true)}.`)}\n`);
  }
  return values.check && plans.some(({ kind }) => kind !== "current") ? exitCodes.failure : exitCodes.success;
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
