import { createHash } from "node:crypto";
import type { View } from "../analysis/index/name-index.js";
import type { Entry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { typesMarker } from "../workspace/generated-types.js";
import { folderOf, joinPath, relativePath } from "../workspace/paths.js";
import { candidatesFor } from "./candidates.js";
import { optionAt } from "./options.js";
import { type Created, createdRegistries } from "./registries.js";
import { ResultTypes } from "./result-types.js";
import { quoted, unionText } from "./source-text.js";

/** Each table of the generated file, and the interface of the library that it is added to. */
const kinds = [
  { isTree: false, table: "RegistryTable", extended: "Results" },
  { isTree: true, table: "TreeTable", extended: "TreeResults" },
] as const;

const header = [typesMarker, "// biome-ignore-all lint: generated", "/* eslint-disable */", "export {};"].join("\n");

/** The text of the generated file at a path. Nothing where no registry is created beside it. */
export function declarationsFor(snapshot: Snapshot, path: string): string | undefined {
  const created = createdRegistries(snapshot).filter(({ typesFile }) => typesFile === path);
  const creator = (created.find(({ place }) => !snapshot.files.isTest(place.file)) ?? created[0])?.place.file;
  if (!creator) return undefined;
  const results = new ResultTypes(snapshot, creator);
  const tables = kinds.flatMap((kind) => {
    const registries = created.filter(({ isTree }) => isTree === kind.isTree);
    return registries.length > 0 ? [{ ...kind, registries, rows: rowsOf(snapshot, registries, results, creator) }] : [];
  });
  const body = [
    ...tables.map(({ table, rows }) => [`interface ${table} {`, ...rows, "}"].join("\n")),
    results.locals.lines().join("\n"),
  ].filter(Boolean);
  const key = quoted(keyOf(snapshot, path, body.join("\n")));
  const augmentations = tables.flatMap(({ table, extended, registries }) =>
    [...new Set(registries.map(({ specifier }) => specifier))].map(
      (specifier) => `declare module ${quoted(specifier)} {\n  interface ${extended} {\n    ${key}: ${table};\n  }\n}`,
    ),
  );
  return `${[header, ...augmentations, ...body].join("\n\n")}\n`;
}

/** What is left of a generated file whose registries have gone. */
export const noDeclarations: string = `${header}\n`;

/** A name without a known result is listed too, so that another file's type for it is not taken for the whole truth. */
function rowsOf(snapshot: Snapshot, registries: readonly Created[], results: ResultTypes, creator: string): string[] {
  const [{ dialect, isTree }] = registries as [Created];
  const reach = { origins: registries.map(({ origin }) => origin), untraced: false, varies: false };
  return (isTree ? ["objects", "names"] : ["names"]).flatMap((table) => {
    const view: View = { dialect, table, reach };
    const functionsOf = (entries: readonly Entry[]): readonly Entry[] =>
      table === "objects" ? entries.flatMap((entry) => fetchOf(snapshot, entry)) : entries;
    const listed = new Set(functionsOf(snapshot.names.entries(view)).map(({ name }) => name.text));
    return [...listed].sort().map((name) => {
      const candidates = candidatesFor(snapshot, view, name, creator);
      const types = functionsOf(candidates ?? []).map((entry) => results.of(entry));
      return `  ${quoted(name)}: ${types.length > 0 ? unionText(types) : "unknown"};`;
    });
  });
}

/** An object's `fetch` action, as if it were registered under the object's path. */
function fetchOf(snapshot: Snapshot, { name, site }: Entry): Entry[] {
  const handler = optionAt(snapshot, name.args, 1, "fetch");
  return handler ? [{ site, name: { ...name, handler } }] : [];
}

/** Tells a file's tables from those of any other, and is the same wherever the project is checked out. */
function keyOf({ files }: Snapshot, path: string, body: string): string {
  const manifest = files.manifestOf(path);
  if (manifest?.name) return joinPath(manifest.name, relativePath(manifest.folder, folderOf(path)));
  return createHash("sha256").update(body).digest("hex").slice(0, 12);
}
