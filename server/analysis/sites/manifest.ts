import * as ts from "typescript/ast";
import { dependsOn, type Manifest, valueAt } from "../../workspace/packages.js";
import { type Dialect, defaultTable, type ManifestName } from "../dialects/dialect.js";
import { hasSyntaxError, keyText, placeOf, spellingOf } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { emptyIndex, type FileIndex, type IndexedSite, type Receiver } from "./records.js";

/** Whether a dialect reads names from this `package.json`. */
export function readsManifest({ manifest: rule, application }: Dialect, { json }: Manifest): boolean {
  return rule !== undefined && valueAt(json, application?.manifest ?? "") !== undefined;
}

/** Finds the names that a `package.json` mentions, and those that the host makes of it. */
export function scanManifest(context: ScanContext, manifest: Manifest, tree: ts.SourceFile): FileIndex {
  const index = emptyIndex();
  const root = tree.statements.find(ts.isExpressionStatement)?.expression;
  for (const definition of context.rules.dialects) {
    if (!root || !definition.manifest || !readsManifest(definition, manifest)) continue;
    const receiver: Receiver = { origins: context.applicationsOf(definition, manifest.path), untraced: false };
    const { names, implies = [], sharedWith = [] } = definition.manifest;
    for (const listing of hasSyntaxError(tree) ? [] : names) {
      for (const node of stringsAt(root, listing.path.split("."))) {
        const prefix = listing.prefix ?? "";
        const hasOtherPrefix = names.some(
          (each) => each.path === listing.path && !prefix && each.prefix && node.text.startsWith(each.prefix),
        );
        if (node.text.startsWith(prefix) && node.text !== prefix && !hasOtherPrefix) {
          index.sites.push(siteAt(node, definition, listing, receiver));
        }
      }
    }
    const opening = { definition, table: defaultTable, receiver };
    for (const { path, names: templates } of implies) {
      for (const node of stringsAt(root, path.split("."))) {
        for (const template of templates) {
          const parts = [template.split("$").join(node.text)];
          index.openings.push({ ...opening, parts, place: placeOf(node), reason: "the host registers it" });
        }
      }
    }
    const partner = sharedWith.find((name) => dependsOn(manifest, [name]));
    if (partner !== undefined) {
      const [version] = stringsAt(root, ["*", partner]);
      const reason = `${partner} registers names too`;
      index.openings.push({ ...opening, parts: ["", ""], place: placeOf(version ?? root), reason });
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

function siteAt(node: ts.StringLiteral, definition: Dialect, listing: ManifestName, receiver: Receiver): IndexedSite {
  const prefix = listing.prefix ?? "";
  const place = placeOf(node);
  const inside = spellingOf(node);
  const args = { items: [], rest: undefined };
  const spelling = { ...inside, start: inside.start + prefix.length };
  return {
    definition,
    listing,
    receiver,
    place,
    args,
    rule: { role: "mention", callee: [] },
    role: "mention",
    dialect: definition.name,
    table: defaultTable,
    method: listing.path,
    key: `${place.file}:${place.start}`,
    call: node,
    steps: [],
    tentative: false,
    namePlace: place,
    names: [{ text: node.text.slice(prefix.length), place, spelling, certainty: "certain", args, handler: undefined }],
    framing: undefined,
    partial: false,
    forward: undefined,
  };
}
