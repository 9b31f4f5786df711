import type { ArgumentShapes, Problem } from "../../../shared/analysis.js";
import type { Analysis } from "../analysis.js";
import { judgeEntries } from "../checks/arguments.js";
import type { CheckContext } from "../checks/context.js";
import { calleesOf, defaultTable } from "../dialects/dialect.js";
import type { Entry, Site } from "../model.js";
import { afterName, termAtPosition } from "../sites/positions.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { valueOfTerm } from "../values/expressions.js";

/** How a run goes through a registry. */
export interface RunRoute {
  /** The registry's method, which takes the name and then the arguments. */
  readonly method: string;
  /** Whether those are references to provided values. */
  readonly takesReferences: boolean;
}

/** Nothing where the call takes more than a name and arguments, such as a type or an instance before the name. */
export function routeOfCall(site: Site): RunRoute | undefined {
  const { rule, method } = site as IndexedSite;
  const isNameThenArguments: boolean = (rule.name ?? 0) === 0 && (rule.arguments ?? afterName(rule)) === 1;
  return isNameThenArguments ? { method, takesReferences: rule.references !== undefined } : undefined;
}

/** Nothing for an entry that is no function, that needs an instance, or whose registry the workspace does not make. */
export function routeToEntry(analysis: Analysis, entry: Entry): RunRoute | undefined {
  return analysis.ask((context) => {
    const { names } = context.indexer;
    const { site } = entry as IndexedEntry;
    const view = names.viewOf(site);
    if (!view?.definition.registry || site.table !== defaultTable) return undefined;
    const origins = view.reach.origins.length > 0 ? view.reach.origins : names.registries(view.definition);
    const isMadeHere: boolean = origins.some(({ creation }) => creation);
    const [method] = view.definition.sites.filter(({ role }) => role === "call").flatMap(calleesOf);
    return method && isMadeHere && !needsInstance(context, entry as IndexedEntry)
      ? { method, takesReferences: false }
      : undefined;
  });
}

function needsInstance({ indexer: { evaluation } }: CheckContext, { name, site: { rule } }: IndexedEntry): boolean {
  const term = rule.needsInstance === undefined ? undefined : termAtPosition(evaluation, name.args, rule.needsInstance);
  const value = term && valueOfTerm(evaluation, term);
  return value?.kind === "constant" && value.value === true;
}

/** What the check of a call would say, were these its arguments. */
export function problemsOfRun(analysis: Analysis, site: Site, entry: Entry, args: ArgumentShapes): readonly Problem[] {
  return analysis.ask((context) => {
    const view = context.indexer.names.viewOf(site as IndexedSite);
    return (view && judgeEntries(context, view, [entry as IndexedEntry], args)?.problems) ?? [];
  });
}
