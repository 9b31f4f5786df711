import * as ts from "typescript/ast";
import type { Dialect, Role, SiteRule } from "../sites/dialect.js";
import { groupedBy } from "./company.js";
import type { Candidate, Found } from "./found.js";

/**
 * A registry as a dialect for `callsight.json`. It claims no more than was found: an unknown name is a warning, and the
 * arguments count only where the code showed how they arrive. Nothing where the format cannot say how names get in.
 */
export function declarationFor(found: Found, name: string): Dialect | undefined {
  const { registrations, calls } = found;
  const isPlainCall = ({ node, nameNode, position, isDescribed }: Candidate): boolean =>
    !isDescribed && node.arguments?.[position] === nameNode;
  if (found.foldsCase || ![...registrations, ...calls].every(isPlainCall)) return undefined;
  const registering = rulesFor("registration", registrations);
  const calling = rulesFor(found.passesArguments ? "call" : "mention", calls);
  if (registering.length === 0 || calling.length === 0) return undefined;
  const isClosed = found.reports === "all" && registrations.every((each) => calleeOf(each) !== undefined);
  return {
    name,
    ...(!isClosed && { open: true }),
    tables: { names: { silent: true } },
    sites: [...registering, ...calling],
  };
}

function rulesFor(role: Role, candidates: readonly Candidate[]): SiteRule[] {
  return groupedBy(candidates, ({ position }) => position).flatMap((group) => {
    const callee = [...new Set(group.flatMap((each) => calleeOf(each) ?? []))].sort();
    const position = group[0]?.position;
    return callee.length > 0 ? [{ role, callee, ...(position !== 0 && { name: position }) }] : [];
  });
}

/** A bare method would match that of any object, so one on `this` goes by its class. */
function calleeOf({ owner, word, node }: Candidate): string | undefined {
  if (owner === "") return word;
  const holder = owner.startsWith("this ") ? ts.findAncestor(node, ts.isClassDeclaration)?.name?.text : owner;
  return holder !== undefined && /^[\w$]+(?:\(\))?$/.test(holder) ? `${holder}.${word}` : undefined;
}
