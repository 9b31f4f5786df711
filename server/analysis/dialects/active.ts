import type { Config } from "../../workspace/config.js";
import { dependsOn } from "../../workspace/packages.js";
import { calleesOf, type Dialect, isPackageOf, wordOf } from "../sites/dialect.js";
import type { DialectCode } from "../snapshot/dialect-code.js";
import type { Files } from "../store/files.js";
import { haveSameItems, Queries, Query } from "../store/query.js";
import { builtInDialects } from "./list.js";

/** Whether a file switches a dialect on. One that names no package is on wherever a callee of its own stands. */
function usesDialect(files: Files, dialect: Dialect, file: string): boolean {
  // The whole text is searched first, which spares most components their parser.
  return isMentionedIn(files.text(file) ?? "", dialect) && isUsedIn(files, dialect, file);
}

function isMentionedIn(text: string, { globals = [], packages, sites }: Dialect): boolean {
  return [...globals, ...(packages ?? sites.flatMap(calleesOf).map(wordOf))].some((word) => text.includes(word));
}

function isUsedIn(files: Files, dialect: Dialect, file: string): boolean {
  const text = files.code(file);
  if (dialect.globals?.some((path) => text.includes(path))) return true;
  if (!dialect.packages) return dialect.sites.flatMap(calleesOf).some((callee) => text.includes(wordOf(callee)));
  if (!dialect.packages.some((name) => text.includes(name))) return false;
  if (!text.includes(dialect.requiredText ?? "")) return false;
  return files.importsOf(file).some(({ specifier }) => isPackageOf(dialect, specifier));
}

/** A built-in dialect with what a `callsight.json` adds to it. A table or a receiver of the same name is replaced. */
function extended(base: Dialect, written: Dialect): Dialect {
  return {
    ...withListsJoined(base, written),
    ...(base.manifest && written.manifest && { manifest: withListsJoined(base.manifest, written.manifest) }),
    ...(base.receivers && { receivers: { ...base.receivers, ...written.receivers } }),
    tables: { ...base.tables, ...written.tables },
  };
}

/** The keys of both objects. Where both have a list, the two are joined, and otherwise the second one's value holds. */
function withListsJoined<Rule extends object>(first: Rule, second: Rule): Rule {
  const joined = Object.entries(first).flatMap(([key, list]) => {
    const added: unknown = Reflect.get(second, key);
    return Array.isArray(list) && Array.isArray(added) ? [[key, [...list, ...added]]] : [];
  });
  return { ...first, ...second, ...Object.fromEntries(joined) };
}

/** The built-in dialects as the configs change them, and the users' own. */
function configuredDialects(configs: readonly Config[]): Dialect[] {
  const builtIn = new Map(builtInDialects.map(({ dialect }) => [dialect.name, dialect]));
  const own: Dialect[] = [];
  for (const { folder, dialects = [] } of configs) {
    for (const { enabled = true, sites = [], ...written } of dialects as (Dialect & { enabled?: boolean })[]) {
      const base = builtIn.get(written.name);
      // Where a dialect says what makes its registries, a callee is a method of those, and no function of the workspace.
      const declared = sites.map((rule) => ({ ...rule, declared: written.registry === undefined && !rule.receiver }));
      if (!enabled) builtIn.delete(written.name);
      else if (base) builtIn.set(base.name, extended(base, { ...written, sites: declared }));
      else own.push({ ...written, sites: declared, folder });
    }
  }
  for (const { dialect, partOf } of builtInDialects)
    if (partOf && !builtIn.has(partOf.name)) builtIn.delete(dialect.name);
  return [...builtIn.values(), ...own];
}

/** Which dialects a workspace uses. The answer is the same list for as long as they are the same. */
export function activeDialects(files: Files): Query<readonly Dialect[]> {
  const questions = configuredDialects(files.configs()).map((dialect) => {
    const isUser = new Queries(files.store, (file: string) => usesDialect(files, dialect, file));
    // A bridge hides the import of a host's package, but nothing hides a factory that makes registries.
    const isDependency = !dialect.registry && files.manifests().some((each) => dependsOn(each, dialect.packages ?? []));
    return { dialect, isActive: () => isDependency || files.written().some((file) => isUser.get(file)) };
  });
  const list = (): Dialect[] => questions.flatMap(({ dialect, isActive }) => (isActive() ? [dialect] : []));
  return new Query<readonly Dialect[]>(files.store, list, haveSameItems);
}

/** The code that belongs to a dialect. One that a `callsight.json` declares has none. */
export function codeOf({ name, folder, isDiscovered }: Dialect): DialectCode {
  if (isDiscovered) return {};
  return (folder === undefined && builtInDialects.find(({ dialect }) => dialect.name === name)?.code) || {};
}
