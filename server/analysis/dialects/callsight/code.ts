import type { NamingMethod } from "../../../../shared/analysis.js";
import { nameRefusal } from "../../../../shared/analysis.js";
import { evaluate } from "../../evaluator/expressions.js";
import { unknown } from "../../evaluator/value.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { oncePerSnapshot } from "../../snapshot/snapshot.js";
import { unreflectable } from "./build-edits.js";
import { inspectingWords } from "./inspection/calls.js";
import { checkInspections } from "./inspection/check.js";
import { inspectionChoices } from "./inspection/choices.js";
import { mayHaveMiddleware } from "./middleware.js";
import { referenceChoices } from "./reference-choices.js";
import { embeddedSites, referenceTables } from "./reference-sites.js";
import { builtInOptions, followAll, referenceParts } from "./references.js";
import { ReflectedCallables, reflectCallOf } from "./reflected-callables.js";
import { reflectingWords, reflectionsOf } from "./reflections.js";
import { writtenTypesEdits } from "./write-out-types.js";

const reflectedCallables = oncePerSnapshot((snapshot) => new ReflectedCallables(snapshot));

/** The tables whose names have a form, by the engine's method that knows it. */
function refusalsBy(methods: Readonly<Record<string, NamingMethod>>): NonNullable<DialectCode["nameRefusal"]> {
  return (table, name) =>
    Object.hasOwn(methods, table) ? nameRefusal(methods[table] as NamingMethod, name) : undefined;
}

export const callsightCode: DialectCode = {
  words: [...reflectingWords, ...inspectingWords],
  canRun: true,
  mayDeferResults: mayHaveMiddleware,
  sitesInside: embeddedSites,
  followReferences: followAll,
  partsOf: referenceParts,
  nameRefusal: refusalsBy({ arguments: "provide", options: "option" }),
  callableOf: (snapshot, entry, handler) => reflectedCallables(snapshot).read(entry, handler),
  describeBuiltIn: (site, name) =>
    site.embedded && site.table === referenceTables.options ? builtInOptions.get(name) : undefined,
  choicesAt: (...position) => [...referenceChoices(...position), ...inspectionChoices(...position)],

  unwrapHandler(evaluation, handler) {
    const call = reflectCallOf(handler);
    const fn = call?.node.arguments?.[0];
    return call && (fn ? evaluate(evaluation, fn, call.scope) : unknown);
  },

  checkFile(snapshot, file) {
    const reflections = reflectionsOf(snapshot);
    const unlowered = reflections.in(file).flatMap(({ subject }) => unreflectable(subject, reflections.lower(subject)));
    const { faults, calls } = checkInspections(snapshot, file);
    return { faults: [...unlowered, ...faults], calls };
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
};
