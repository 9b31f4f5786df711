import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { propertiesOf } from "../flow/values/members.js";
import { alternatives, derivedFrom, type Term, type Value } from "../flow/values/value.js";
import type { Names, View } from "../index/name-index.js";
import type { Route, Site, Step } from "../index/records.js";
import { fileOf } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { defaultTable, nameKeysOf } from "./dialect.js";
import { anyName } from "./dispatch-tables.js";
import type { Naming } from "./names.js";
import { termAtPosition } from "./positions.js";

/** The tables that a route reaches, one for each of its applications. Listeners list their name keys under these. */
export function messageTablesOf(context: ScanContext, { dialect, rule, steps }: Route): string[] {
  const applications = context.applicationsOf(dialect, fileOf((steps[0] as Step).call));
  return applications.map(({ id }) => `${id}>${rule.table ?? defaultTable}`);
}

/** The name of a message that is sent: the value of the property which the application's listeners compare. */
export function sentNames(context: ScanContext, route: Route, message: Term | undefined): Naming[] {
  const { evaluation } = context;
  if (!message) return [anyName];
  const compared = messageTablesOf(context, route).flatMap((table) => context.nameKeysIn(table));
  const keys = compared.length > 0 ? [...new Set(compared)].sort() : (nameKeysOf(route) ?? []);
  const sent = valueOfTerm(evaluation, message);
  const namings = alternatives(sent).flatMap((value): Naming[] => {
    if (value.kind === "constant")
      return typeof value.value !== "string"
        ? []
        : keys.includes("")
          ? [{ ...anyName, value, term: message }]
          : [anyName];
    if (value.kind !== "object") return [{ ...anyName, value: derivedFrom(value) }];
    const { known, rest } = propertiesOf(evaluation, value);
    const terms = keys.flatMap((key) => known.get(key)?.term ?? []);
    const all = terms.map((term) => ({ ...anyName, value: valueOfTerm(evaluation, term), term }));
    // Where no listener says which key counts, `{ type: "done", method }` goes by the one that is written out.
    const written = compared.length > 0 ? [] : all.filter((naming) => naming.value.kind === "constant");
    const found = written.length > 0 ? written : all;
    if (found.length === 0) return [{ ...anyName, value: derivedFrom(rest) }];
    // Where listeners go by different properties, it is enough that one of them knows the message.
    return found.length === 1 ? found : found.map((naming) => ({ ...naming, isOneOfSeveral: true }));
  });
  const isUncertain = sent.kind === "union" && sent.uncertain;
  return namings.length === 0
    ? [anyName]
    : namings.map((naming) => (isUncertain ? { ...naming, isOneOfSeveral: true } : naming));
}

const unreadable = "the message cannot be read";
const notText = "the name is missing or is not a string";

/** Why a call has no name, where that is not because the name is computed or comes from a caller. */
export function whyUnnamed(
  { evaluation, names }: { readonly evaluation: Evaluation; readonly names: Names },
  site: Site,
  view: View,
): string | undefined {
  if (site.names.length > 0 || site.forward || site.isTooComplex || site.steps.length === 0) return undefined;
  const term = termAtPosition(evaluation, site.args, site.rule.name ?? 0);
  if (!term) return site.partial && !site.args.rest ? notText : undefined;
  const given = alternatives(valueOfTerm(evaluation, term));
  const usual = nameKeysOf(site);
  if (!usual) return given.every(({ kind }) => kind === "constant") ? notText : undefined;
  const compared = comparedKeys(names, view);
  const reasons = given.map((message) => whyNameless(evaluation, message, compared, usual));
  return reasons.includes(unreadable) ? unreadable : reasons.includes(undefined) ? undefined : reasons[0];
}

/** The properties by which the listeners of a table tell messages apart. `""` stands for the message itself. */
function comparedKeys(names: Names, view: View): string[] {
  const tables = view.reach.origins.map(({ id }) => `${id}>${view.table}`);
  const files = new Set(names.entries(view).map(({ site }) => site.place.file));
  const listed = [...files].flatMap((file) => names.indexOf(file)?.nameKeys ?? []);
  return [...new Set(listed.flatMap(([table, key]) => (tables.includes(table) ? [key] : [])))].sort();
}

function whyNameless(
  evaluation: Evaluation,
  message: Value,
  compared: readonly string[],
  usual: readonly string[],
): string | undefined {
  const keys = compared.filter((key) => key !== "").map((key) => JSON.stringify(key));
  if (message.kind === "object") {
    const { known, rest } = propertiesOf(evaluation, message);
    const terms = (compared.length > 0 ? compared : usual).flatMap((key) => known.get(key)?.term ?? []);
    if (terms.length > 0)
      return terms.every((term) => valueOfTerm(evaluation, term).kind === "constant") ? notText : undefined;
    if (rest) return unreadable;
  } else if (message.kind !== "constant") return compared.length > 0 && keys.length === 0 ? undefined : unreadable;
  if (keys.length > 0) return `the message has no ${keys.join(" or ")}, which its listeners compare`;
  return compared.length > 0 ? notText : "the message has no key that names it";
}
