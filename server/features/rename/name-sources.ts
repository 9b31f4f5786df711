import type * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { placeOf, unwrap } from "../../analysis/syntax/nodes.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { isInstalled } from "../../workspace/paths.js";

/** The argument of a site's own call that is the name. */
export function writtenName({ site, name }: Entry): ts.Node | undefined {
  return site.call.arguments?.find((argument) => isWithin(placeOf(argument), name.place));
}

/** The source of an installed package is not read, so only the checker knows that a constant is declared there. */
export function isFromPackage({ types }: Snapshot, occurrence: Entry): boolean {
  const written = writtenName(occurrence);
  if (!written) return false;
  const answer = types.ask([unwrap(written)], (checker, [node]) => {
    const symbol = checker.getSymbolAtLocation(node as ts.Node);
    const target = symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return target?.declarations.some(({ path }) => isInstalled(path));
  });
  return answer === true;
}
