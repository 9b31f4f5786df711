import type { ArgumentShapes, Problem } from "../../../shared/analysis.js";
import { valueOfTerm } from "../../analysis/flow/values/expressions.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { judgeEntries } from "../../analysis/signatures/judge.js";
import { calleesOf, defaultTable } from "../../analysis/sites/dialect.js";
import { afterName, termAtPosition } from "../../analysis/sites/positions.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { placeOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import { needsOnlyModuleScope } from "./top-level.js";

/** How a run goes through a registry. */
export interface RunRoute {
  /** The registry's method, which takes the name and then the arguments. */
  readonly method: string;
  /** Whether those are references to provided values. */
  readonly takesReferences: boolean;
  /** Whether all of them come as one piece of JSON. */
  readonly takesJson?: boolean;
  /** The type or the instance that the method takes before the name. */
  readonly leading?: Place | undefined;
}

/** Nothing where what stands before the name exists only while a function or a block runs. */
export function routeOfCall({ rule, method, args }: Site): RunRoute | undefined {
  const nameIndex = rule.name ?? 0;
  if (nameIndex !== 0 && nameIndex !== 1) return undefined;
  if ((rule.argumentList ?? rule.arguments ?? afterName(rule)) !== afterName(rule)) return undefined;
  const route: RunRoute = {
    method,
    takesReferences: rule.references !== undefined,
    takesJson: rule.argumentList !== undefined,
  };
  if (nameIndex === 0) return route;
  const node = args.items[0]?.node;
  return node && needsOnlyModuleScope(node) ? { ...route, leading: placeOf(node) } : undefined;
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
  return (view && judgeEntries(snapshot, view, [entry], args)?.problems) ?? [];
}
