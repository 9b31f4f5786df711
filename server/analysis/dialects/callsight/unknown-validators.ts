import { unknownValidator } from "../../../../shared/analysis.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { defaultTable } from "../../sites/dialect.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { isEnginePackage } from "./packages.js";
import { reflectedCallables } from "./reflected-callables.js";

/** The entries of a file that throw on their first call, since no option gives a validator that their types name. */
export function unknownValidators(snapshot: Snapshot, file: string): DialectFault[] {
  const sites = snapshot.names
    .sitesIn(file)
    .filter(({ role, dialect }) => role === "registration" && dialect.packages?.some(isEnginePackage));
  return sites.flatMap((site) =>
    site.names.flatMap((name) => {
      const handler = name.handler && valueOfTerm(snapshot.evaluation, name.handler);
      const callable = handler && reflectedCallables(snapshot).read({ site, name }, handler);
      if (callable?.kind !== "converting" || site.table !== defaultTable) return [];
      const types = callable.parameters.map(({ type }) => type);
      const messages = callable
        .optionsInForce()
        .map(({ options, unsure }) => (unsure ? undefined : unknownValidator(types, options)));
      if (messages.includes(undefined)) return [];
      return { code: "unreflectable-type", place: name.place, message: `${name.text}: ${messages[0]}` };
    }),
  );
}
