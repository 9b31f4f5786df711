import * as ts from "typescript/ast";
import { emptyIndex, type FileIndex, type Site } from "../index/records.js";
import { isNameAt, visitAt } from "../syntax/nodes.js";
import { offsetsOf } from "../syntax/words.js";
import type { ScanContext } from "./context.js";
import type { Dialect } from "./dialect.js";
import { linkSite } from "./link-sites.js";
import { propertySite } from "./property-sites.js";

/** Adds the sites that are no calls to a file's index: the properties and links that hold a name. */
export function withWrittenSites(context: ScanContext, file: string, index?: FileIndex): FileIndex | undefined {
  const listed = new Set(index?.sites.flatMap(({ listing, namePlace }) => (listing ? namePlace.start : [])));
  const sites = context.rules.dialects
    .flatMap((dialect) => sitesOf(context, dialect, file))
    .filter(({ namePlace }) => !listed.has(namePlace.start));
  if (sites.length === 0) return index;
  return { ...(index ?? emptyIndex()), sites: [...(index?.sites ?? []), ...sites] };
}

function sitesOf(context: ScanContext, dialect: Dialect, file: string): Site[] {
  const { properties = [], links = [] } = dialect;
  const words = new Set([...properties.map(({ key }) => key), ...links.map(({ scheme }) => scheme)]);
  const offsets = words.size > 0 ? offsetsOf(words, context.files.code(file)) : [];
  const tree = offsets.length > 0 ? context.files.tree(file) : undefined;
  if (!tree) return [];
  const sites: Site[] = [];
  visitAt(tree, offsets, (node, offset) => {
    const isKey = isNameAt(node, offset) || (ts.isStringLiteral(node) && node.getStart() === offset - 1);
    for (const rule of isKey ? properties : []) sites.push(...propertySite(context, dialect, rule, node));
    for (const rule of links) sites.push(...linkSite(context, dialect, rule, node, offset));
  });
  return sites;
}
