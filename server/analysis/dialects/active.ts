import type { Config } from "../../workspace/config.js";
import { specifiersIn } from "../../workspace/import-graph.js";
import { dependsOn } from "../../workspace/packages.js";
import type { Workspace } from "../../workspace/workspace.js";
import { callsight, callsightTree } from "./callsight.js";
import { calleesOf, type Dialect, wordOf } from "./dialect.js";
import { electron } from "./electron.js";
import { meteor } from "./meteor.js";
import { vscode } from "./vscode.js";

const builtInDialects: readonly Dialect[] = [callsight, callsightTree, electron, vscode, meteor];

export function isPackageOf(dialect: Dialect, specifier: string): boolean {
  return dialect.packages?.some((name) => specifier === name || specifier.startsWith(`${name}/`)) === true;
}

/** Whether a file's text switches a dialect on. One that names no package is on wherever a callee of its own stands. */
function usesDialect(dialect: Dialect, text: string): boolean {
  if (dialect.globals?.some((path) => text.includes(path))) return true;
  if (!dialect.packages) return dialect.sites.flatMap(calleesOf).some((callee) => text.includes(wordOf(callee)));
  if (!dialect.packages.some((name) => text.includes(name)) || !text.includes(dialect.requires ?? "")) return false;
  return specifiersIn(text).some(({ specifier }) => isPackageOf(dialect, specifier));
}

/** The built-in dialects as the configs change them, and the users' own. */
function configuredDialects(configs: readonly Config[]): Dialect[] {
  const builtIn = new Map(builtInDialects.map((dialect) => [dialect.name, dialect]));
  const own: Dialect[] = [];
  for (const { folder, dialects = [] } of configs) {
    for (const { enabled = true, sites = [], ...written } of dialects as (Dialect & { enabled?: boolean })[]) {
      const declared = sites.map((rule) => ({ ...rule, declared: true }));
      const base = builtIn.get(written.name);
      if (!enabled) builtIn.delete(written.name);
      else if (base) {
        builtIn.set(base.name, {
          ...base,
          ...written,
          ...(base.packages && { packages: [...base.packages, ...(written.packages ?? [])] }),
          externalNames: [...(base.externalNames ?? []), ...(written.externalNames ?? [])],
          tables: { ...base.tables, ...written.tables },
          sites: [...base.sites, ...declared],
        });
      } else own.push({ ...written, sites: declared, folder });
    }
  }
  return [...builtIn.values(), ...own];
}

/** Which dialects a workspace uses, kept up to date through edits. */
export class ActiveDialects {
  readonly list: readonly Dialect[];
  readonly #workspace: Workspace;
  /** For each dialect that no `package.json` switches on, the files that do. */
  readonly #users = new Map<Dialect, Set<string>>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.list = configuredDialects(workspace.configs()).filter((dialect) => {
      // A bridge hides the import of a host's package, but nothing hides a factory that makes registries.
      if (!dialect.registry && workspace.manifests().some((each) => dependsOn(each, dialect.packages ?? [])))
        return true;
      const user = this.#findUser(dialect);
      this.#users.set(dialect, new Set(user === undefined ? [] : [user]));
      return user !== undefined;
    });
  }

  /** Whether the list still holds after an edit. */
  survives(file: string): boolean {
    const text = this.#workspace.text(file) ?? "";
    return [...this.#users].every(([dialect, users]) => {
      if (usesDialect(dialect, text)) return users.size > 0;
      if (!users.delete(file)) return true;
      const other = this.#findUser(dialect);
      return other !== undefined && users.add(other);
    });
  }

  #findUser(dialect: Dialect): string | undefined {
    return [...this.#workspace.scripts()].find((file) => usesDialect(dialect, this.#workspace.text(file) ?? ""));
  }
}
