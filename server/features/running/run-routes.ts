import type { ArgumentShapes, Problem } from "../../../shared/analysis.js";
import { valueOfTerm } from "../../analysis/evaluator/expressions.js";
import { calleesOf, defaultTable } from "../../analysis/index/dialect.js";
import { afterName, termAtPosition } from "../../analysis/index/positions.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { judgeEntries } from "../../analysis/signatures/judge.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";

/** How a run goes through a registry. */
export interface RunRoute {
  /** The registry's method, which takes the name and then the arguments. */
  readonly method: string;
  /** Whether those are references to provided values. */
  readonly takesReferences: boolean;
}

/** Nothing where the call takes more than a name and arguments, such as a type or an instance before the name. */
export function routeOfCall(site: Site): RunRoute | undefined {
  const { rule, method } = site;
  const isNameThenArguments: boolean = (rule.name ?? 0) === 0 && (rule.arguments ?? afterName(rule)) === 1;
  return isNameThenArguments && rule.argumentList === undefined
    ? { method, takesReferences: rule.references !== undefined }
    : undefined;
}

/** Nothing for an entry that is no function, that needs an instance, or whose registry the workspace does not make. */
export function routeToEntry(snapshot: Snapshot, entry: Entry): RunRoute | undefined {
  const { names } = snapshot;
  const { site } = entry;
  const view = names.viewOf(site);
  if (!view || !snapshot.codeOf(view.dialect).canRun || site.table !== defaultTable) return undefined;
  const origins = view.reach.origins.length > 0 ? view.reach.origins : names.registries(view.dialect);
  const isMadeHere: boolean = origins.some(({ creation }) => creation);
  const [method] = view.dialect.sites.filter(({ role }) => role === "call").flatMap(calleesOf);
  return method && isMadeHere && !needsInstance(snapshot, entry) ? { method, takesReferences: false } : undefined;
}

function needsInstance({ evaluation }: Snapshot, { name, site: { rule } }: Entry): boolean {
  const term = rule.needsInstance === undefined ? undefined : termAtPosition(evaluation, name.args, rule.needsInstance);
  const value = term && valueOfTerm(evaluation, term);
  return value?.kind === "constant" && value.value === true;
}

/** What the check of a call would say, were these its arguments. */
export function problemsOfRun(snapshot: Snapshot, site: Site, entry: Entry, args: ArgumentShapes): readonly Problem[] {
  const view = snapshot.names.viewOf(site);
  return (view && judgeEntries(snapshot, view, [entry as Entry], args)?.problems) ?? [];
}
