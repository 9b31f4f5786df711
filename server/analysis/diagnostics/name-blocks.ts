import * as ts from "typescript/ast";
import { mentionsOfWord } from "../flow/callers.js";
import type { Lookup } from "../flow/conditions.js";
import { alsoGoesElsewhere, type Gate, gatesBefore, type Passage } from "../flow/gates.js";
import { isChange } from "../flow/values/tables.js";
import type { Name, Site } from "../index/records.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { fileOf, writtenPath } from "../syntax/nodes.js";

export type Block = Extract<Gate, { kind: "blocks" }>;

/** The list that stops a name, if it certainly gets as far as that list and no further. */
export function blockOf(snapshot: Snapshot, site: Site, name: Name): Block | undefined {
  const { way } = name;
  if (!way || way.uncertain || (name.certainty !== "certain" && (!name.skipped || site.names.length > 1)))
    return undefined;
  const passage: Passage = { evaluation: snapshot.evaluation, name: unframed(site, name), lookups: [] };
  const steps = site.steps.flatMap(({ call }, at) => (way.scopes[at] ? [{ call, scope: way.scopes[at] }] : []));
  for (const [at, { call, scope }] of steps.entries()) {
    const gate = gatesBefore(passage, call, scope).find(({ kind }) => kind !== "open");
    if (!gate) continue;
    // A caller that tests the name itself knows that it may be left out.
    if (gate.kind !== "blocks" || at === 0 || gate.lacking.some((each) => isFilledElsewhere(snapshot, each)))
      return undefined;
    const isFilter =
      !gate.throws &&
      steps.slice(1, at + 1).some((step) => alsoGoesElsewhere(passage, step.call, step.scope, gate.test));
    return isFilter ? undefined : gate;
  }
  return undefined;
}

/** The name as the caller writes it, without what a wrapper puts around it. */
export function unframed({ framing }: Site, { text }: Name): string {
  return framing ? text.slice(framing.prefix.length, text.length - framing.suffix.length) : text;
}

/** Evaluation sees only the changes to a list that stand in its own file. */
function isFilledElsewhere({ evaluation }: Snapshot, { written, list }: Lookup): boolean {
  const home = list.kind === "list" ? list.literal : list.kind === "object" ? list.node : undefined;
  const variable = home && ts.findAncestor(home, ts.isVariableDeclaration)?.name;
  const words = [
    ...writtenPath(written).slice(0, 1),
    ...(variable && ts.isIdentifier(variable) ? [variable.text] : []),
  ];
  return words.some((word) =>
    mentionsOfWord(evaluation, word)?.some((use) => fileOf(use) !== fileOf(home ?? written) && isChange(use)),
  );
}
