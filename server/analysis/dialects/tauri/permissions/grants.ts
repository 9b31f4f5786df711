// A capability holds for some windows and platforms, which a call does not show. So all that is certain is that no
// capability grants a command, and this reads the grants of all of them as one set.

import { getNodeValue } from "jsonc-parser";
import { parseDocument } from "../../../../workspace/json-document.js";
import { valueAt } from "../../../../workspace/packages.js";
import { parseToml } from "../../../../workspace/rust/cargo.js";
import type { Crates } from "../crates.js";
import { ownPlugins } from "../dialect.js";

export interface Capability {
  readonly file: string;
  readonly identifier: string;
  readonly permissions: readonly string[];
  /** Whether it is in force on every platform, and only for the application's own pages. */
  readonly isGeneral: boolean;
}

export interface Grants {
  readonly capabilities: readonly Capability[];
  /** The permissions of all capabilities, with the members of the application's own sets. */
  readonly identifiers: ReadonlySet<string>;
  /** The commands that the application's own permissions among those allow. */
  readonly commands: ReadonlySet<string>;
  /** An application's own commands need a permission only once it defines any. */
  readonly guardsOwnCommands: boolean;
  /** Whether a set that is not at hand, such as the default of another's plugin, may grant more. */
  readonly isOpen: boolean;
}

/** Rust code with one of these words may grant commands, or read its capabilities from another place. */
const grantingWords =
  /add_capability|CapabilityBuilder|_path_pattern|runtime_authority_mut|InlinedPlugin|generate_context!\s*\(\s*[^\s)]/;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const textsOf = (value: unknown): string[] => listOf(value).filter((each) => typeof each === "string");

/** Nothing for Tauri 1, for an application without capabilities, and where some of them cannot be read. */
export function readGrants(crates: Crates, crate: string): Grants | undefined {
  const build = crates.text(`${crate}/build.rs`);
  if (crates.tauriVersionOf(`${crate}/Cargo.toml`) !== 2 || build.includes("capabilities")) return undefined;
  if (crates.all().some((file) => grantingWords.test(crates.text(file)))) return undefined;
  const documentsAt = (pattern: RegExp): { file: string; value: unknown }[] =>
    crates.files
      .rust()
      .filter(
        (file) => file.startsWith(crate) && pattern.test(file.slice(crate.length)) && !/\.rs$|\/schemas\//.test(file),
      )
      .map((file) => ({ file, value: documentIn(file, crates.text(file)) }));
  const settings = documentsAt(/^\/[^/]*tauri[^/]*$/i);
  const listed = documentsAt(/^\/capabilities\//);
  const defined = documentsAt(/^\/permissions\//);
  if ([...settings, ...listed, ...defined].some(({ value }) => value === undefined)) return undefined;

  const chosen = settings.map(({ file, value }) => ({
    file,
    items: listOf(valueAt(value, "app.security.capabilities")),
  }));
  // Where the settings list capabilities, the others in the folder are not in force.
  const isChosen = (identifier: string): boolean =>
    chosen.every(({ items }) => items.length === 0 || items.includes(identifier));
  const capabilities = [
    ...listed.flatMap(({ file, value }) =>
      [valueAt(value, "capabilities") ?? value].flat().map((each) => capabilityOf(file, each, isChosen)),
    ),
    ...chosen.flatMap(({ file, items }) =>
      items.filter((each) => typeof each !== "string").map((each) => capabilityOf(file, each, () => true)),
    ),
  ];
  if (capabilities.length === 0) return undefined;

  const definitions = defined.flatMap(({ value }) => [
    ...listOf(valueAt(value, "permission")),
    ...listOf(valueAt(value, "set")),
  ]);
  const defaults = defined.flatMap(({ value }) => textsOf(valueAt(value, "default.permissions")));
  const identifiers = new Set([...capabilities.flatMap(({ permissions }) => permissions), ...defaults]);
  const commands = new Set<string>();
  let isOpen = false;
  for (const identifier of identifiers) {
    const own = definitions.filter((each) => valueAt(each, "identifier") === identifier);
    for (const member of own.flatMap((each) => textsOf(valueAt(each, "permissions")))) identifiers.add(member);
    for (const command of own.flatMap((each) => textsOf(valueAt(each, "commands.allow")))) commands.add(command);
    const isOfTauri = identifier.startsWith("core:") || ownPlugins.has(identifier.split(":")[0] ?? "");
    isOpen ||= own.length === 0 && !isOfTauri && !/(?:^|:)(?:allow|deny)-|^default$/.test(identifier);
  }
  const listsCommands = /AppManifest::\w+\(\)\s*\.commands\((?!\s*&\[\s*\])/.test(
    build.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ""),
  );
  const guardsOwnCommands = definitions.length > 0 || listsCommands;
  return { capabilities, identifiers, commands, guardsOwnCommands, isOpen };
}

function documentIn(file: string, text: string): unknown {
  if (file.endsWith(".toml")) return parseToml(text);
  const { tree, problems } = parseDocument(text);
  return tree && problems.length === 0 ? getNodeValue(tree) : undefined;
}

function capabilityOf(file: string, value: unknown, isChosen: (identifier: string) => boolean): Capability {
  const identifier = String(valueAt(value, "identifier"));
  // A permission with a scope is an object.
  const permissions = textsOf(listOf(valueAt(value, "permissions")).map((each) => valueAt(each, "identifier") ?? each));
  const isGeneral = isChosen(identifier) && !valueAt(value, "platforms") && !valueAt(value, "remote");
  return { file, identifier, permissions, isGeneral };
}
