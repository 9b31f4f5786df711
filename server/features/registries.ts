import * as ts from "typescript/ast";
import type { Entry, RegistryOrigin } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { placeOf } from "../analysis/syntax/nodes.js";
import type { Place } from "../analysis/syntax/place.js";

export interface ListedRegistry {
  /** Stays the same through edits that leave the registry's name and file alone. */
  readonly id: string;
  /** What holds the registry, or else its dialect. */
  readonly label: string;
  /** Where it is made, if in the workspace. */
  readonly place: Place | undefined;
  readonly entries: Entry[];
}

/** The registries that hold anything. An entry that may be in several is listed in each. */
export function listRegistries(snapshot: Snapshot): ListedRegistry[] {
  const entries = snapshot.names.allEntries();
  const { names } = snapshot;
  const registries: Map<string, ListedRegistry> = new Map();
  const namesakes: Map<string, number> = new Map();
  const describe = (dialect: string, origin: RegistryOrigin | undefined): ListedRegistry => {
    const node: ts.Node | undefined = origin?.creation?.node;
    const label: string = (node && holderOf(node)) ?? dialect;
    const place: Place | undefined = node && placeOf(node);
    const key: string = `${label}:${place?.file ?? ""}`;
    namesakes.set(key, (namesakes.get(key) ?? 0) + 1);
    return { id: `${key}:${namesakes.get(key)}`, label, place, entries: [] };
  };
  for (const entry of entries) {
    const dialect: string = entry.site.dialect.name;
    const traced: readonly RegistryOrigin[] = names.reachOf(entry.site)?.origins ?? [];
    const origins: readonly RegistryOrigin[] = traced.length > 0 ? traced : names.registries(entry.site.dialect);
    for (const origin of traced.length > 0 || origins.length === 1 ? origins : [undefined]) {
      const key: string = `${dialect}\0${origin?.id ?? ""}`;
      const registry: ListedRegistry = registries.get(key) ?? describe(dialect, origin);
      registries.set(key, registry);
      // The registries that one factory makes are listed as one.
      if (registry.entries.at(-1) !== entry) registry.entries.push(entry);
    }
  }
  return [...registries.values()];
}

/** The name of the variable, property or function that a creation stands in. */
function holderOf(creation: ts.Node): string | undefined {
  for (let node: ts.Node | undefined = creation.parent; node; node = node.parent) {
    const isHolder: boolean =
      ts.isVariableDeclaration(node) ||
      ts.isPropertyDeclaration(node) ||
      ts.isPropertyAssignment(node) ||
      ts.isFunctionDeclaration(node);
    const name: ts.Node | undefined = isHolder ? (node as { name?: ts.Node }).name : undefined;
    if (name && ts.isIdentifier(name)) return name.text;
  }
  return undefined;
}
