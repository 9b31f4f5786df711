import type * as ts from "typescript/ast";
import { duplicateNameMessage } from "../../../shared/analysis.js";
import { isTest } from "../../workspace/paths.js";
import { importsKey } from "../indexer.js";
import type { Diagnostic } from "../model.js";
import { byPlace, type Reach, type View } from "../name-index.js";
import { termAtPosition } from "../sites/positions.js";
import type { IndexedEntry } from "../sites/records.js";
import { areExclusive, commonAncestor, isUnconditional } from "../syntax/control-flow.js";
import { enclosingFunction, fileOf, hasSyntaxError } from "../syntax/nodes.js";
import { valueOfTerm } from "../values/expressions.js";
import { truthOf } from "../values/operators.js";
import { type CheckContext, diagnostic } from "./context.js";

/** With more registrations of one name than this, only the first ones are compared with the others. */
const maximumRivals = 20;

export function checkDuplicate(context: CheckContext, entry: IndexedEntry, view: View): Diagnostic | undefined {
  const { names, workspace } = context.indexer;
  const { text, certainty } = entry.name;
  if (!view.definition.tables?.[view.table]?.unique || certainty !== "certain" || mayReplace(context, entry))
    return undefined;
  const rivals = names
    .entriesNamed(view, text)
    .filter(
      (other) =>
        other.site.call !== entry.site.call &&
        other.name.certainty === "certain" &&
        !workspace.isSilent(other.site.place.file),
    );
  if (rivals.length === 0 || hasSyntaxError(entry.site.call)) return undefined;
  const guards = [
    ...names.uses(view, "removal", text),
    ...names.uses(view, "removal", undefined),
    ...names.uses(view, "mention", text).filter(({ rule }) => rule.probe),
  ];
  const isGuarded = (other: IndexedEntry): boolean =>
    guards.some(
      ({ role, place }) =>
        role === "removal" || place.file === entry.site.place.file || place.file === other.site.place.file,
    );
  const clashes = rivals.slice(0, maximumRivals).flatMap((earlier) => {
    const isCertain = isGuarded(earlier) ? undefined : clash(context, view.reach, earlier, entry);
    return isCertain === undefined ? [] : [{ earlier, isCertain }];
  });
  const worst = clashes.find(({ isCertain }) => isCertain) ?? clashes[0];
  if (!worst) return undefined;
  const message =
    entry.site.rule.replace === undefined
      ? `${JSON.stringify(text)} is already registered`
      : duplicateNameMessage(text);
  return diagnostic("duplicate-name", worst.isCertain ? "error" : "warning", entry.name.place, message, worst.earlier);
}

function mayReplace({ indexer: { evaluation } }: CheckContext, { site, name }: IndexedEntry): boolean {
  if (site.rule.replace === true) return true;
  const term = site.rule.replace === undefined ? undefined : termAtPosition(evaluation, name.args, site.rule.replace);
  return term !== undefined && truthOf(valueOfTerm(evaluation, term)) !== false;
}

/** Whether `later` surely runs after `earlier` in one registry, or only may; nothing where it does not. */
function clash(context: CheckContext, reach: Reach, earlier: IndexedEntry, later: IndexedEntry): boolean | undefined {
  const { names, imports, evaluation, workspace } = context.indexer;
  const theirs = names.reachOf(earlier.site);
  if (!theirs || identityOf(reach) === undefined || identityOf(reach) !== identityOf(theirs)) return undefined;
  const [a, b] = [earlier.site.call, later.site.call];
  const isSameFunction = enclosingFunction(a) === enclosingFunction(b) && fileOf(a) === fileOf(b);
  // A function that makes a registry makes a new one each time, as a test's set-up does.
  const isRemade = reach.origins.some(({ creation }) => creation && enclosingFunction(creation.node));
  if (isRemade && !isSameFunction) return undefined;
  // A host's registrations are undone in ways that leave no site: by disposing of them, or with a test's mock.
  const isSurelyKept = (call: ts.Node): boolean =>
    !enclosingFunction(call) && !isTest(workspace.relative(fileOf(call)));
  if (!later.site.definition.registry && !isSameFunction && !(isSurelyKept(a) && isSurelyKept(b))) return undefined;
  if (!isSameFunction && mayReplace(context, earlier)) return undefined;
  const isDirect = [earlier, later].every(({ site }) =>
    site.steps.slice(1).every(({ call }) => isUnconditional(call, enclosingFunction(call))),
  );
  if (fileOf(a) === fileOf(b)) {
    const ancestor = commonAncestor(a, b);
    if (a.end > b.end || areExclusive(a, b, ancestor)) return undefined;
    return isDirect && isUnconditional(a, ancestor) && isUnconditional(b, ancestor);
  }
  evaluation.read(importsKey);
  const [loadA, loadB] = [imports.importersOf(fileOf(a), "eager"), imports.importersOf(fileOf(b), "eager")];
  // A file runs after those that it imports.
  const isImported = loadA.has(fileOf(b));
  const isLater = isImported === loadB.has(fileOf(a)) ? byPlace(earlier.site.place, later.site.place) < 0 : isImported;
  if (!isLater) return undefined;
  const runsOnLoad = (call: ts.Node): boolean => isUnconditional(call, undefined);
  return isDirect && runsOnLoad(a) && runsOnLoad(b) && [...loadA].some((file) => loadB.has(file));
}

/** The same for two sites only if they surely get the same objects. */
function identityOf({ origins, untraced, loose }: Reach): string | undefined {
  if (untraced || loose) return undefined;
  return origins
    .map(({ id, creation }) =>
      [id, ...(creation?.scope.calls ?? []).map((call) => `${fileOf(call)}:${call.pos}`)].join(">"),
    )
    .sort()
    .join();
}
