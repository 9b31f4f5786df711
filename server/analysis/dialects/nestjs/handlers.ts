// Which of the methods that have a pattern does Nest register? Not one in a provider, not under any but its top
// pattern, and of two `@MessagePattern`s for one pattern only the later.

import * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import { decorationsOf } from "../../sites/decorations.js";
import { type DialectFault, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { keyText, nameNode, namesIn } from "../../syntax/nodes.js";
import { nestjs } from "./dialect.js";

const patternDecorators: readonly string[] = ["MessagePattern", "EventPattern", "SubscribeMessage"];

function methodOf({ name: { handler } }: Entry): ts.Node | undefined {
  return handler?.value?.kind === "function" ? handler.value.node : undefined;
}

/** Why Nest does not see an entry's pattern. Nothing where it may. */
export function whyUnregistered(snapshot: Snapshot, entry: Entry): string | undefined {
  const { evaluation, files } = snapshot;
  const method = entry.site.rule.decorator && methodOf(entry);
  // A program that reads Nest's metadata itself may register whatever it likes.
  if (!method || files.holding("PATTERN_METADATA").length > 0) return undefined;
  const top = decorationsOf(evaluation, method).find(
    ({ name, specifier }) => patternDecorators.includes(name) && specifier?.startsWith("@nestjs/"),
  );
  const isSameKind = (top?.name === "SubscribeMessage") === (entry.site.method === "SubscribeMessage");
  if (top && isSameKind && top.node.end <= entry.site.call.pos) return "only the top one of a method's patterns counts";
  if (entry.site.dialect.name !== nestjs.name) return undefined;
  const keys = listingsOf(snapshot, method.parent).map((listing) => listing?.key);
  const isOnlyProvided = keys.includes("providers") && keys.every((key) => key === "providers" || key === "exports");
  return isOnlyProvided ? "its class is a provider, and Nest reads patterns only in controllers" : undefined;
}

/** A class as an item of one of a module's lists, as in `controllers: [Books]`. */
interface Listing {
  readonly key: string | undefined;
  readonly item: ts.Node;
}

/** Each use of a class as a value, with `undefined` for one that is no item of such a list. */
function listingsOf({ files, evaluation }: Snapshot, owner: ts.Node): (Listing | undefined)[] {
  const name = keyText(nameNode(owner));
  const uses = (name === undefined ? [] : files.holding(name)).flatMap((file) => {
    const tree = files.isTest(file) ? undefined : files.tree(file);
    return tree ? namesIn(tree, name ?? "") : [];
  });
  return uses.flatMap((item): (Listing | undefined)[] => {
    const { parent } = item;
    // Under another name, its uses are out of sight.
    if (ts.isImportOrExportSpecifier(parent)) return parent.propertyName ? [undefined] : [];
    if (ts.isClassLikeDeclaration(parent) || ts.isTypeReferenceNode(parent) || ts.isImportClause(parent)) return [];
    if (ts.isPropertyAccessExpression(parent) && parent.expression === item) return [];
    const value = evaluate(evaluation, item, topScope);
    if (value.kind === "class" && value.node !== owner) return [];
    const isListed = ts.isArrayLiteralExpression(parent) && ts.isPropertyAssignment(parent.parent);
    return [isListed ? { key: keyText(nameNode(parent.parent)), item } : undefined];
  });
}

/** The entries that Nest may call. */
export function registeredEntries(snapshot: Snapshot, entries: readonly Entry[]): Entry[] {
  const seen = entries.filter((entry) => whyUnregistered(snapshot, entry) === undefined);
  return seen.filter((entry) => !seen.some((other) => replaces(snapshot, other, entry)));
}

function replaces(snapshot: Snapshot, later: Entry, earlier: Entry): boolean {
  // A second argument ties a handler to one transport.
  const isPlain = ({ site, name }: Entry): boolean =>
    site.method === "MessagePattern" && name.args.items.length === 1 && name.certainty === "certain";
  const [second, first] = [methodOf(later), methodOf(earlier)];
  if (!first || !second || first === second || !isPlain(later) || !isPlain(earlier)) return false;
  if (first.parent === second.parent) return first.pos < second.pos;
  const [before, after] = [listingsOf(snapshot, first.parent), listingsOf(snapshot, second.parent)];
  const isFollowed = (listing: Listing | undefined): boolean =>
    listing?.key === "controllers" &&
    after.some((other) => other?.item.parent === listing.item.parent && other.item.pos > listing.item.pos);
  return before.length > 0 && before.every(isFollowed);
}

export function duplicatePatterns(snapshot: Snapshot, file: string): DialectFault[] {
  const { names } = snapshot;
  return names.sitesIn(file).flatMap((site) => {
    const view = site.dialect.name === nestjs.name && site.role === "registration" ? names.viewOf(site) : undefined;
    return site.names.flatMap((name): DialectFault[] => {
      const all = view ? names.entriesNamed(view, name.text) : [];
      const rivals = all.length > 1 ? all.filter((entry) => whyUnregistered(snapshot, entry) === undefined) : [];
      const own = rivals.find((entry) => entry.name === name);
      const earlier = own && rivals.find((entry) => replaces(snapshot, own, entry));
      const message = `${JSON.stringify(name.text)} already has a handler, which this one replaces`;
      return earlier ? [{ code: "duplicate-name", place: name.place, message, related: registeredHere(earlier) }] : [];
    });
  });
}
