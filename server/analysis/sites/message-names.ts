import { valueOfTerm } from "../flow/values/expressions.js";
import { propertiesOf } from "../flow/values/members.js";
import { alternatives, derivedFrom, type Term } from "../flow/values/value.js";
import type { Route, Step } from "../index/records.js";
import { fileOf } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { defaultTable, nameKeysOf } from "./dialect.js";
import { anyName } from "./dispatch-tables.js";
import type { Naming } from "./names.js";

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
    const found = terms.map((term) => ({ ...anyName, value: valueOfTerm(evaluation, term), term }));
    if (found.length === 0) return [{ ...anyName, value: derivedFrom(rest) }];
    // Where listeners go by different properties, it is enough that one of them knows the message.
    return found.length === 1 ? found : found.map((naming) => ({ ...naming, isOneOfSeveral: true }));
  });
  const isUncertain = sent.kind === "union" && sent.uncertain;
  return namings.length === 0
    ? [anyName]
    : namings.map((naming) => (isUncertain ? { ...naming, isOneOfSeveral: true } : naming));
}
