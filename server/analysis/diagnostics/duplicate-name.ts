import type * as ts from "typescript/ast";
import { duplicateNameMessage } from "../../../shared/analysis.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { truthOf } from "../flow/values/operators.js";
import type { Reach, View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import { termAtPosition } from "../sites/positions.js";
import { refusal, registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { areExclusive, commonAncestor, isUnconditional } from "../syntax/control-flow.js";
import { enclosingFunction, fileOf, hasSyntaxError } from "../syntax/nodes.js";
import { byPlace } from "../syntax/place.js";
import { withRegistry } from "./example.js";
import { clashInFactory, identityOf } from "./installers.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

/** With more registrations of one name than this, only the first ones are compared with the others. */
const maximumRivals = 20;

export const duplicateName: DiagnosticKind = {
  code: "duplicate-name",
  severity: "error",
  summary: "A name is registered twice.",
  explanation: `It underlines the name of the later registration, in a table where registering a name again throws. Where
the two may not both run, it is a warning. So is one registration that can run twice, as in a function that
Electron's \`activate\` event calls. The message then gives the path that repeats it.`,
  example: {
    files: withRegistry("createRegistry", 'registry.register("save", () => 1);\nregistry.register("save", () => 2);'),
    fix: { from: "() => 2", to: "() => 2, { replace: true }" },
  },
  check(file) {
    const clashes = file.entries.flatMap(({ entry, view }) => checkDuplicate(file.snapshot, entry, view) ?? []);
    const taken = new Set(clashes.map(startOf));
    return [...clashes, ...file.dialectFaults("duplicate-name").filter((finding) => !taken.has(startOf(finding)))];
  },
};

function startOf(finding: Finding): number | undefined {
  return finding.kind === "reported" ? finding.fault.place.start : undefined;
}

function checkDuplicate(snapshot: Snapshot, entry: Entry, view: View): Finding | undefined {
  const { names, files } = snapshot;
  const { text, certainty } = entry.name;
  if (!view.dialect.tables?.[view.table]?.unique || certainty !== "certain" || mayReplace(snapshot, entry))
    return undefined;
  const rivals = names
    .entriesNamed(view, text)
    .filter(
      (other) =>
        other.site.call !== entry.site.call &&
        other.name.certainty === "certain" &&
        !files.isSilent(other.site.place.file),
    );
  if (rivals.length === 0 || hasSyntaxError(entry.site.call)) return undefined;
  const guards = [
    ...names.uses(view, "removal", text),
    ...names.uses(view, "removal", undefined),
    ...names.uses(view, "mention", text).filter(({ rule }) => rule.probe),
  ];
  const isGuarded = (other: Entry): boolean =>
    guards.some(
      ({ role, place }) =>
        role === "removal" || place.file === entry.site.place.file || place.file === other.site.place.file,
    );
  const clashes = rivals.slice(0, maximumRivals).flatMap((earlier) => {
    const isCertain = isGuarded(earlier) ? undefined : clash(snapshot, view.reach, earlier, entry);
    return isCertain === undefined ? [] : [{ earlier, isCertain }];
  });
  const worst = clashes.find(({ isCertain }) => isCertain) ?? clashes[0];
  if (!worst) return undefined;
  const message =
    (entry.site.rule.replace ?? false) === false
      ? `${JSON.stringify(text)} is already registered`
      : duplicateNameMessage(text);
  const proof = refusal("platform", { isDirect: worst.isCertain });
  return reported({ place: entry.name.place, proof, message, related: registeredHere(worst.earlier) });
}

function mayReplace({ evaluation }: Snapshot, { site, name }: Entry): boolean {
  const { replace = false } = site.rule;
  if (typeof replace === "boolean") return replace;
  const term = termAtPosition(evaluation, name.args, replace);
  return term !== undefined && truthOf(valueOfTerm(evaluation, term)) !== false;
}

/** Whether `later` surely runs after `earlier` in one registry, or only may; nothing where it does not. */
function clash(snapshot: Snapshot, reach: Reach, earlier: Entry, later: Entry): boolean | undefined {
  const { names, files } = snapshot;
  const theirs = names.reachOf(earlier.site);
  const isHanded = earlier.site.receiver.passed || later.site.receiver.passed;
  const inFactory = isHanded ? clashInFactory(snapshot, earlier.site, later.site) : undefined;
  if (inFactory !== undefined) return inFactory;
  if (!theirs || identitiesOf(reach) === undefined || identitiesOf(reach) !== identitiesOf(theirs)) return undefined;
  if (snapshot.codeOf(later.site.dialect).mayCoexist?.(earlier.site, later.site)) return undefined;
  const [a, b] = [earlier.site.call, later.site.call];
  const isSameFunction = enclosingFunction(a) === enclosingFunction(b) && fileOf(a) === fileOf(b);
  // A function that makes a registry makes a new one each time, as a test's set-up does.
  const isRemade = reach.origins.some(({ creation }) => creation && enclosingFunction(creation.node));
  if (isRemade && !isSameFunction) return undefined;
  // A host's registrations are undone in ways that leave no site: by disposing of them, or with a test's mock.
  const isSurelyKept = (call: ts.Node): boolean => !enclosingFunction(call) && !files.isTest(fileOf(call));
  if (!later.site.dialect.registry && !isSameFunction && !(isSurelyKept(a) && isSurelyKept(b))) return undefined;
  if (!isSameFunction && mayReplace(snapshot, earlier)) return undefined;
  const isDirect = [earlier, later].every(({ site }) =>
    site.steps.slice(1).every(({ call }) => isUnconditional(call, enclosingFunction(call))),
  );
  if (fileOf(a) === fileOf(b)) {
    const ancestor = commonAncestor(a, b);
    if (a.end > b.end || areExclusive(a, b, ancestor)) return undefined;
    return isDirect && isUnconditional(a, ancestor) && isUnconditional(b, ancestor);
  }
  const [loadA, loadB] = [files.loadersOf(fileOf(a)), files.loadersOf(fileOf(b))];
  // A file runs after those that it imports.
  const isImported = loadA.has(fileOf(b));
  const isLater = isImported === loadB.has(fileOf(a)) ? byPlace(earlier.site.place, later.site.place) < 0 : isImported;
  if (!isLater) return undefined;
  const runsOnLoad = (call: ts.Node): boolean => isUnconditional(call, undefined);
  return isDirect && runsOnLoad(a) && runsOnLoad(b) && [...loadA].some((file) => loadB.has(file));
}

/** The same for two sites only if they surely get the same objects. */
function identitiesOf({ origins, untraced, varies }: Reach): string | undefined {
  return untraced || varies ? undefined : origins.map(identityOf).sort().join();
}
