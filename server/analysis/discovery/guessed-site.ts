import type { Guess, RegistryOrigin, Site } from "../index/records.js";
import { type Dialect, defaultTable, type SiteRule } from "../sites/dialect.js";
import { placeOf } from "../syntax/nodes.js";
import type { Candidate } from "./found.js";

/** A candidate as an ordinary site, which the editor's features serve like any other. */
export function guessedSite(
  { node, nameNode, word, names, unknowns, args, prefix }: Candidate,
  dialect: Dialect,
  rule: SiteRule,
  origins: readonly RegistryOrigin[],
  guess: Guess,
): Site {
  const namePlace = placeOf(nameNode);
  return {
    dialect,
    rule,
    method: word,
    steps: node.expression && node.arguments ? [{ call: node, via: undefined }] : [],
    tentative: false,
    key: `${namePlace.file}:${namePlace.start}`,
    call: node,
    role: rule.role,
    table: rule.table ?? defaultTable,
    place: placeOf(node),
    namePlace,
    names,
    framing: prefix ? { prefix, suffix: "" } : undefined,
    receiver: { origins, untraced: false },
    args,
    partial: unknowns.length > 0,
    forward: undefined,
    guess,
  };
}
