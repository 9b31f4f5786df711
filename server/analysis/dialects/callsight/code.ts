import type { NamingMethod } from "../../../../shared/analysis.js";
import { nameRefusal } from "../../../../shared/analysis.js";
import { evaluate } from "../../flow/values/expressions.js";
import { unknown } from "../../flow/values/value.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { unreflectable } from "./build-edits.js";
import { resultAt } from "./call-results.js";
import { inspectingWords } from "./inspection/calls.js";
import { checkInspections } from "./inspection/check.js";
import { inspectionChoices } from "./inspection/choices.js";
import { judgeJsonCall } from "./json-calls.js";
import { mayHaveMiddleware } from "./middleware.js";
import { whyOpen } from "./openness.js";
import { referenceChoices } from "./reference-choices.js";
import { embeddedSites, referenceTables } from "./reference-sites.js";
import { builtInOptions, followAll, referenceParts } from "./references.js";
import { reflectCallOf, reflectedCallables } from "./reflected-callables.js";
import { reflectingWords } from "./reflecting-names.js";
import { reflectionsOf } from "./reflections.js";
import { checkGottenCalls, resultFaults } from "./registry-calls.js";
import { serviceFaults } from "./service-faults.js";
import { serviceNamings } from "./service-names.js";
import { instanceFaults, judgeFetch } from "./tree-calls.js";
import { unboundMethods } from "./unbound-methods.js";
import { unknownValidators } from "./unknown-validators.js";
import { writtenTypesEdits } from "./write-out-types.js";

/** The tables whose names have a form, by the engine's method that knows it. */
function refusalsBy(methods: Readonly<Record<string, NamingMethod>>): NonNullable<DialectCode["nameRefusal"]> {
  return (table, name) =>
    Object.hasOwn(methods, table) ? nameRefusal(methods[table] as NamingMethod, name) : undefined;
}

export const callsightCode: DialectCode = {
  words: [...reflectingWords, ...inspectingWords],
  canRun: true,
  mayDeferResults: mayHaveMiddleware,
  serviceNamings,
  resultAt,
  sitesInside: embeddedSites,
  followReferences: followAll,
  partsOf: referenceParts,
  nameRefusal: refusalsBy({ arguments: "provide", options: "option" }),
  callableOf: (snapshot, entry, handler) => reflectedCallables(snapshot).read(entry, handler),
  describeBuiltIn: (site, name) =>
    site.embedded && site.table === referenceTables.options ? builtInOptions.get(name) : undefined,
  choicesAt: (...position) => [...referenceChoices(...position), ...inspectionChoices(...position)],

  whyOpen,

  judgeName(snapshot, site, ...use) {
    if (site.method === "callAs" && !site.isRelayed) return { faults: resultFaults(snapshot, site, ...use) };
    const judged = site.rule.argumentList === undefined ? undefined : judgeJsonCall(snapshot, site, ...use);
    // The fault of a wrapper with a fixed name would be found again at each of its callers.
    return judged && { ...(site.isRelayed ? { gap: "the JSON passes through a wrapper" } : judged), isWhole: true };
  },

  unwrapHandler(evaluation, handler) {
    const call = reflectCallOf(handler);
    const fn = call?.node.arguments?.[0];
    return call && (fn ? evaluate(evaluation, fn, call.scope) : unknown);
  },

  checkFile(snapshot, file) {
    const reflections = reflectionsOf(snapshot);
    const unlowered = reflections.in(file).flatMap(({ subject }) => unreflectable(subject, reflections.lower(subject)));
    const { faults, calls } = checkInspections(snapshot, file);
    const gotten = checkGottenCalls(snapshot, file);
    return {
      faults: [
        ...unlowered,
        ...faults,
        ...gotten.faults,
        ...unboundMethods(snapshot, file),
        ...serviceFaults(snapshot, file),
        ...unknownValidators(snapshot, file),
      ],
      calls: [...calls, ...gotten.calls],
    };
  },

  refactoringsAt(snapshot, file, offset) {
    const edits = writtenTypesEdits(snapshot, file, offset);
    return edits ? [{ title: "Write out the types as reflect(fn, [t.…])", edits }] : [];
  },
};

export const callsightTreeCode: DialectCode = {
  canRun: true,
  mayDeferResults: mayHaveMiddleware,
  nameRefusal: refusalsBy({ names: "method", objects: "define" }),
  whyOpen,

  judgeName(snapshot, site, ...use) {
    if (site.isRelayed) return undefined;
    if (site.method === "fetch") return judgeFetch(snapshot, site, ...use);
    return site.role === "call" ? { faults: instanceFaults(snapshot, site, ...use) } : undefined;
  },
};
