import * as ts from "typescript/ast";
import { dependsOn, type Manifest, valueAt } from "../../workspace/packages.js";
import { NamePattern } from "../index/name-pattern.js";
import type { FileIndex, Receiver, Site } from "../index/records.js";
import { emptyIndex } from "../index/records.js";
import { hasSyntaxError, keyText, placeOf, spellingOf } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { type Dialect, defaultTable, type ManifestName } from "./dialect.js";
import { spelledName, writtenSite } from "./written-site.js";

/** Whether a dialect reads names from this `package.json`. */
export function readsManifest({ manifest: rule, application }: Dialect, { json }: Manifest): boolean {
  return (
    rule !== undefined && (application?.manifest === undefined || valueAt(json, application.manifest) !== undefined)
  );
}

/** A `package.json` and the files that hold its texts, whether or not those exist. */
export function filesOfManifest(dialects: readonly Dialect[], manifest: Manifest): string[] {
  const names = dialects.flatMap((each) => (readsManifest(each, manifest) && each.manifest?.textFiles) || []);
  return [manifest.path, ...names.map((name) => `${manifest.folder}/${name}`)];
}

/** Finds the names that a `package.json` mentions, and those that the host makes of it. */
export function scanManifest(context: ScanContext, manifest: Manifest, tree: ts.SourceFile): FileIndex {
  const index = emptyIndex();
  const root = tree.statements.find(ts.isExpressionStatement)?.expression;
  for (const dialect of context.rules.dialects) {
    if (!root || !dialect.manifest || !readsManifest(dialect, manifest)) continue;
    const receiver: Receiver = { origins: context.applicationsOf(dialect, manifest.path), untraced: false };
    const { names, implies = [], sharedWith = [] } = dialect.manifest;
    for (const listing of hasSyntaxError(tree) ? [] : names) {
      for (const node of stringsAt(root, listing.path.split("."))) {
        const prefix = listing.prefix ?? "";
        const hasOtherPrefix = names.some(
          (each) => each.path === listing.path && !prefix && each.prefix && node.text.startsWith(each.prefix),
        );
        if (node.text.startsWith(prefix) && !hasOtherPrefix)
          index.sites.push(...siteAt(context, node, dialect, listing));
      }
    }
    const opening = { dialect, table: defaultTable, receiver };
    for (const { path, names: templates } of implies) {
      for (const node of stringsAt(root, path.split("."))) {
        for (const template of templates) {
          const pattern = NamePattern.exactly(template.split("$").join(node.text));
          const reason = "the platform derives that name from the manifest";
          index.openings.push({ ...opening, pattern, place: placeOf(node), reason });
        }
      }
    }
    const partner = sharedWith.find((name) => dependsOn(manifest, [name]));
    if (partner !== undefined) {
      const [version] = stringsAt(root, ["*", partner]);
      const reason = `${partner} registers names too`;
      index.openings.push({
        ...opening,
        pattern: NamePattern.any,
        place: placeOf(version ?? root),
        reason,
        isPartner: true,
      });
    }
  }
  return index;
}

/** Arrays on the way are passed through, since one item may stand in place of a list. */
function stringsAt(node: ts.Node, path: readonly string[]): ts.StringLiteral[] {
  if (ts.isArrayLiteralExpression(node)) return [...node.elements].flatMap((item) => stringsAt(item, path));
  const [key, ...rest] = path;
  if (key === undefined) return ts.isStringLiteral(node) ? [node] : [];
  if (!ts.isObjectLiteralExpression(node)) return [];
  return [...node.properties]
    .filter(ts.isPropertyAssignment)
    .flatMap(({ name, initializer }) => (key === "*" || keyText(name) === key ? stringsAt(initializer, rest) : []));
}

function siteAt(context: ScanContext, node: ts.StringLiteral, dialect: Dialect, listing: ManifestName): Site[] {
  const prefix = listing.prefix ?? "";
  const namePlace = placeOf(node);
  const inside = spellingOf(node);
  const stretch = { ...inside, start: inside.start + prefix.length };
  const names = [spelledName(node.text.slice(prefix.length), stretch, namePlace)];
  const writing = { dialect, listing, node, namePlace, names, method: listing.path };
  return writtenSite(context, { ...writing, stretch: prefix ? stretch : undefined, evidence: "form" });
}
