// Writes discovered registries into a `callsight.json`, so that they no longer depend on a guess.

import { applyEdits, modify, type ParseError, parse } from "jsonc-parser";
import type { Dialect } from "../analysis/sites/dialect.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import type { Edit } from "../analysis/syntax/edits.js";
import { lineBreakOf } from "../analysis/syntax/edits.js";

/** The discovered registries that have an entry in one of some files. */
export function discoveredDialects({ names }: Snapshot, isWanted: (file: string) => boolean): Dialect[] {
  const sites = names.allEntries().map(({ site }) => site);
  return [
    ...new Set(sites.flatMap(({ dialect, place }) => (dialect.isDiscovered && isWanted(place.file) ? dialect : []))),
  ];
}

/** The text of a config with further dialects, and with its comments. Nothing where it is too broken to add to. */
export function withDialects(text: string, dialects: readonly Dialect[]): string | undefined {
  const errors: ParseError[] = [];
  const content: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || typeof content !== "object" || content === null || Array.isArray(content)) return undefined;
  const listed: unknown = Reflect.get(content, "dialects") ?? [];
  if (!Array.isArray(listed)) return undefined;
  const taken = new Set<unknown>(listed.map((each) => each?.name));
  const formattingOptions = {
    insertSpaces: !/^\t/m.test(text),
    tabSize: /^ +(?=")/m.exec(text)?.[0].length ?? 2,
    eol: lineBreakOf(text),
  };
  return dialects.reduce((before, dialect) => {
    // A dialect with the name of a built-in one would extend that.
    let name = `own ${dialect.name}`;
    for (let count = 2; taken.has(name); count++) name = `own ${dialect.name} ${count}`;
    taken.add(name);
    return applyEdits(before, modify(before, ["dialects", -1], { ...dialect, name }, { formattingOptions }));
  }, text);
}

/** The edit of the governing config that declares the discovered registry at a position. */
export function pinningAt(
  { names, files }: Snapshot,
  file: string,
  offset: number,
): { title: string; edits: Edit[] }[] {
  const site = names.siteAt(file, offset);
  const declaration =
    site && site.namePlace.start <= offset && offset <= site.namePlace.end && site.dialect.declaration;
  const path = files.configOf(file)?.path;
  const text = declaration && path !== undefined ? files.text(path) : undefined;
  const pinned = declaration && text !== undefined ? withDialects(text, [declaration]) : undefined;
  if (!declaration || path === undefined || text === undefined || pinned === undefined) return [];
  const title = `Declare the registry ${JSON.stringify(declaration.name)} in callsight.json`;
  return [{ title, edits: [{ place: { file: path, start: 0, end: text.length }, text: pinned }] }];
}
