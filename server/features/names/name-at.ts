import * as ts from "typescript/ast";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry, Name, Site } from "../../analysis/index/records.js";
import { spellingsOf } from "../../analysis/sites/structured-names.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { contains, nodeAt, placeOf, spellingOf, withWrapping } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { isScript } from "../../workspace/paths.js";

/** One name at one site. */
export interface Occurrence {
  readonly site: Site;
  readonly name: Name;
}

export interface NameAtPosition {
  /** The characters at the position that give the name. */
  readonly place: Place;
  /** Whether they are an identifier that means something to TypeScript, such as a constant. */
  readonly isSymbol: boolean;
  /** The sites that these characters give a name to. Those that reach an entry come first. */
  readonly occurrences: readonly [Occurrence, ...Occurrence[]];
  readonly entries: readonly Entry[];
}

/** The name whose own characters hold a position: at a site, or in the constant that a site takes it from. */
export function nameAt(snapshot: Snapshot, file: string, offset: number): NameAtPosition | undefined {
  const cursor: Place = { file, start: offset, end: offset };
  const spelled = occurrencesWhere(snapshot, (name) => spellingsOf(name).some((place) => isWithin(cursor, place)));
  const around = occurrencesWhere(snapshot, ({ place }) => isWithin(cursor, place), [file]);
  const hits =
    spelled.length > 0
      ? spelled.map((occurrence) => ({ occurrence, ...inSpelling(snapshot, occurrence, cursor) }))
      : around.flatMap((occurrence) => {
          const found = inExpression(snapshot, occurrence, cursor);
          return found ? [{ occurrence, ...found }] : [];
        });
  const reaching = hits.filter(({ occurrence }) => entriesOf(snapshot, occurrence).length > 0);
  const [first, ...others] = reaching.length > 0 ? reaching : hits;
  if (!first) return undefined;
  const occurrences = [first.occurrence, ...others.map(({ occurrence }) => occurrence)] as const;
  const entries = [...new Set(occurrences.flatMap((occurrence) => entriesOf(snapshot, occurrence)))];
  return { place: first.place, isSymbol: first.isSymbol, occurrences, entries };
}

export function occurrencesWhere(
  snapshot: Snapshot,
  test: (name: Name) => boolean,
  files: Iterable<string> = snapshot.names.indexedFiles(),
): Entry[] {
  const found: Entry[] = [];
  for (const file of files) {
    for (const site of snapshot.names.indexOf(file)?.sites ?? []) {
      for (const name of site.names) if (test(name) && snapshot.names.reachOf(site)) found.push({ site, name });
    }
  }
  return found;
}

export function viewsOf({ names }: Snapshot, occurrences: readonly Occurrence[]): View[] {
  return occurrences.flatMap(({ site }) => names.viewOf(site) ?? []);
}

export function entriesOf(snapshot: Snapshot, occurrence: Occurrence): Entry[] {
  return viewsOf(snapshot, [occurrence]).flatMap((view) => snapshot.names.entriesNamed(view, occurrence.name.text));
}

/** The innermost node at the start of a place. A file that holds no code has none. */
export function tokenAt({ files }: Snapshot, { file, start }: Place): ts.Node | undefined {
  const tree = isScript(file) || files.embedded(file) ? files.tree(file) : undefined;
  return tree && nodeAt(tree, start);
}

export function isObjectKey(node: ts.Node): boolean {
  const { parent } = node;
  return (
    parent?.parent !== undefined &&
    ts.isObjectLiteralExpression(parent.parent) &&
    !ts.isSpreadAssignment(parent) &&
    (parent as ts.PropertyAssignment).name === node
  );
}

type Characters = Pick<NameAtPosition, "place" | "isSymbol">;

function inSpelling(snapshot: Snapshot, { site, name }: Entry, cursor: Place): Characters {
  const place = spellingsOf(name).find((each) => isWithin(cursor, each)) as Place;
  const token = tokenAt(snapshot, place);
  if (!token || !ts.isIdentifier(token)) return { place, isSymbol: false };
  // A key that is written in the registration itself is nothing but a name. A shorthand is also a variable.
  const isOnlyName =
    isObjectKey(token) && contains(site.call, token) && !ts.isShorthandPropertyAssignment(token.parent);
  return { place, isSymbol: !isOnlyName };
}

/** The place of a name may be a whole function or call. Only its strings, or its last identifier, give the name. */
function inExpression(snapshot: Snapshot, { name, site }: Entry, cursor: Place): Characters | undefined {
  for (const start of [cursor.start, cursor.start - 1]) {
    const token = start < 0 ? undefined : tokenAt(snapshot, { ...cursor, start });
    if (!token) continue;
    // A number can be looked up, but it is no text to rename.
    if (ts.isNumericLiteral(token) && isWithin(name.place, placeOf(token)))
      return { place: name.place, isSymbol: true };
    const isSymbol = ts.isIdentifier(token);
    const place = isSymbol ? placeOf(token) : textOf(token);
    if (!place || !isWithin(cursor, place) || (ts.isStringLiteralLikeNode(token) && name.spelling)) continue;
    if (site.isRelayed) return { place, isSymbol: true };
    let whole = withWrapping(token);
    while (isSymbol ? isLastName(whole) : isPiece(whole)) whole = withWrapping(whole.parent);
    const isCallee = ts.isCallExpression(whole.parent) && whole.parent.expression === whole;
    if (!isCallee && isWithin(name.place, placeOf(whole))) return { place, isSymbol };
  }
  return undefined;
}

function textOf(token: ts.Node): Place | undefined {
  if (ts.isStringLiteralLikeNode(token)) return spellingOf(token);
  const isTail = token.kind === ts.SyntaxKind.TemplateTail;
  if (!isTail && token.kind !== ts.SyntaxKind.TemplateHead && token.kind !== ts.SyntaxKind.TemplateMiddle)
    return undefined;
  const { file, start, end } = placeOf(token);
  return { file, start: start + 1, end: end - (isTail ? "`" : "${").length };
}

function isLastName(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
}

/** Whether a node is joined with others into a longer string. */
export function isPiece({ parent }: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return ts.isTemplateExpression(parent) || ts.isTemplateSpan(parent);
}
