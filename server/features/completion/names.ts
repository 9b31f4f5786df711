import * as ts from "typescript/ast";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { textInPart } from "../../analysis/sites/structured-names.js";
import { carriersOf, nodeBefore, sitesAround } from "../../analysis/snapshot/cursor.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { isUnterminated, placeOf } from "../../analysis/syntax/nodes.js";
import { isWithin, type Place } from "../../analysis/syntax/place.js";

export interface NamesOnOffer {
  /** By the text that has to be written, so without what a wrapper adds. A path that is only implied has no entry. */
  readonly names: ReadonlyMap<string, Entry | undefined>;
  /** Empty where names are no paths. */
  readonly separators: string;
  /** Those of the names that the host registers. */
  readonly fromHost: ReadonlySet<string>;
  /** Where the name is only a part of the string: the characters that it takes up. */
  readonly stretch: Place | undefined;
}

/** The names that the string at an offset could be. Nothing where it is not a name that is being used. */
export function namesOnOffer(snapshot: Snapshot, file: string, offset: number): NamesOnOffer | undefined {
  const node = nodeBefore(snapshot, file, offset);
  if (!node || !ts.isStringLiteralLikeNode(node)) return undefined;
  const inObject = partsOnOffer(snapshot, node);
  if (inObject) return inObject;
  const uses = sitesAround(snapshot, file, node).filter(
    ({ site }) =>
      site.role !== "registration" &&
      (site.stretch ? isWithin({ file, start: offset, end: offset }, site.stretch) : givesName(node, site)),
  );
  if (uses.length === 0) return undefined;
  const names = new Map<string, Entry | undefined>();
  const fromHost = new Set<string>();
  let separators = "";
  for (const { site, view } of uses) {
    const { prefix = "", suffix = "" } = site.framing ?? {};
    const add = (name: string, entry: Entry | undefined): void => {
      if (name.length < prefix.length + suffix.length || !name.startsWith(prefix) || !name.endsWith(suffix)) return;
      const written = name.slice(prefix.length, name.length - suffix.length);
      names.set(written, entry ?? names.get(written));
    };
    for (const entry of snapshot.names.entries(view)) if (!entry.name.parts) add(entry.name.text, entry);
    for (const path of impliedPaths(snapshot, view)) add(path, undefined);
    // What a `package.json` declares is nearly always the application's own.
    const host = site.framing || site.listing?.declares ? undefined : snapshot.codeOf(view.dialect).hostNames?.();
    for (const name of host?.all ?? []) {
      if (!names.has(name)) fromHost.add(name);
      add(name, undefined);
    }
    separators += view.dialect.tables?.[view.table]?.separators ?? "";
  }
  return { names, separators, fromHost, stretch: uses[0]?.site.stretch };
}

/** What a string inside an object name could be, given the rest of that object. */
function partsOnOffer(snapshot: Snapshot, node: ts.StringLiteralLikeNode): NamesOnOffer | undefined {
  const place = placeOf(node);
  const names = new Map<string, Entry>();
  for (const site of snapshot.names.indexOf(place.file)?.sites ?? []) {
    const parts = site.role === "registration" ? [] : site.names.flatMap((name) => name.parts ?? []);
    const part = parts.find(({ spelling }) => spelling && isWithin(spelling, place));
    const view = part && snapshot.names.viewOf(site);
    if (!part || !view) continue;
    for (const entry of snapshot.names.entries(view)) {
      const text = textInPart(part, entry.name.text);
      if (text) names.set(text, entry);
    }
  }
  return names.size > 0 ? { names, separators: "", fromHost: new Set(), stretch: undefined } : undefined;
}

function givesName(node: ts.StringLiteralLikeNode, site: Site): boolean {
  const isAt = (each: ts.Node, { start, end }: Place): boolean => each.end === end && placeOf(each).start === start;
  if (!isAt(node, site.namePlace)) {
    return (
      carriersOf(node).some((each) => isAt(each, site.namePlace)) || site.names.some(({ place }) => isAt(node, place))
    );
  }
  // A wrapper may join this argument with another, and then no whole name belongs here.
  const whole = `${site.framing?.prefix ?? ""}${node.text}${site.framing?.suffix ?? ""}`;
  return isUnterminated(node) || site.names.length === 0 || site.names.some(({ text }) => text === whole);
}

/** The paths that a table gains because longer ones start with them. */
function impliedPaths(snapshot: Snapshot, view: View): Set<string> {
  const paths = new Set<string>();
  for (const [table, { parentsIn, separators = "" }] of Object.entries(view.dialect.tables ?? {})) {
    if (parentsIn !== view.table) continue;
    for (const { name } of snapshot.names.entries({ ...view, table })) {
      for (let end = 1; end < name.text.length; end++) {
        if (separators.includes(name.text.charAt(end))) paths.add(name.text.slice(0, end));
      }
    }
  }
  return paths;
}
