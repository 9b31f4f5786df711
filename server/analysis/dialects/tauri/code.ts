import { NamePattern } from "../../index/name-pattern.js";
import { type Entry, emptyIndex, type FileIndex } from "../../index/records.js";
import type { ScanContext } from "../../sites/context.js";
import { defaultTable } from "../../sites/dialect.js";
import { foreignSite } from "../../sites/foreign-site.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import type { Files } from "../../store/files.js";
import { Query } from "../../store/query.js";
import { commandCallable } from "./command-callable.js";
import { type Command, type Commands, readCommands } from "./commands.js";
import { Crates } from "./crates.js";
import { tauri } from "./dialect.js";
import { commandEdits } from "./registration.js";
import { nameRefusal, usesInRust } from "./rename.js";

interface RustSide {
  readonly crates: Crates;
  readonly commands: Query<Commands>;
}

const sides = new WeakMap<Files, RustSide>();

function rustSideOf(files: Files): RustSide {
  const known = sides.get(files);
  if (known) return known;
  const crates = new Crates(files);
  const side = { crates, commands: new Query(files.store, () => readCommands(crates)) };
  sides.set(files, side);
  return side;
}

export const tauriCode: DialectCode = {
  foreign: { files: (files) => rustSideOf(files).crates.all(), indexOf },

  callableOf({ files }, entry) {
    if (entry.site.dialect.name !== tauri.name || !entry.site.isForeign) return undefined;
    const command = commandOf(files, entry);
    if (!command) return { kind: "unknown" };
    const { crates, commands } = rustSideOf(files);
    const twins = commands
      .get()
      .declared.filter((each) => each !== command && each.name === command.name)
      .filter((each) => crates.crateOf(each.file) === crates.crateOf(command.file));
    return commandCallable(crates, command, twins);
  },

  // A later version of Tauri may drop the `r#` of a raw identifier, so a call without it is only a warning.
  whyOpen({ names }, view, name) {
    const suggestion = `r#${name}`;
    if (names.entriesNamed(view, suggestion).length === 0) return undefined;
    return { reason: "the platform itself registers it", quiet: false, suspicion: { suggestion } };
  },

  explainUnknown({ files }, name) {
    const { crates, commands } = rustSideOf(files);
    const { declared, listings } = commands.get();
    const command = declared.find((each) => each.name === name);
    const listing = listings.find((each) => command && each.commands.includes(command));
    // A command that is listed and still unknown is another application's.
    if (!command || (listing && !listing.isOfPlugin)) return undefined;
    const lack = listing
      ? "belongs to a plugin, so its name starts with plugin:"
      : crates.isIncluded(command.file)
        ? "is missing from generate_handler!"
        : "stands in a file that the crate does not include";
    const related = [{ place: command.place, message: "the command is declared here" }];
    return { message: `the command ${JSON.stringify(name)} ${lack}`, related };
  },

  registration: {
    foreignEdits(snapshot, use, name) {
      const { crates, commands } = rustSideOf(snapshot.files);
      return commandEdits(snapshot, use, name, crates, commands.get());
    },
  },

  nameRefusal: (_table, name) => nameRefusal(name),

  furtherSpellings({ files }, family, newName) {
    const entries = family.filter(({ site }) => site.role === "registration");
    const unread = entries.find((entry) => !commandOf(files, entry));
    if (unread) return { reason: "its Rust function cannot be found", place: unread.name.place };
    const commands = entries.flatMap((entry) => commandOf(files, entry) ?? []);
    const known = family.flatMap(({ name }) => name.spelling ?? []);
    return usesInRust(rustSideOf(files).crates, commands, known, newName);
  },
};

function commandOf(files: Files, { name: { place } }: Entry): Command | undefined {
  const { declared } = rustSideOf(files).commands.get();
  return declared.find((each) => each.file === place.file && each.place.start === place.start);
}

function indexOf(context: ScanContext, file: string): FileIndex | undefined {
  const dialect = context.rules.dialects.find(({ name }) => name === tauri.name);
  if (!dialect || !file.endsWith(".rs")) return undefined;
  const { crates, commands } = rustSideOf(context.files);
  const { declared, listings, openings } = commands.get();
  const index = emptyIndex();
  const origins = context.applicationsOf(dialect, file);
  for (const command of declared.filter((each) => each.file === file)) {
    const lists = listings.filter((each) => each.commands.includes(command));
    // Where a list cannot be read, any command that no other list claims may be on it.
    const listers =
      lists.length > 0 ? lists.filter(({ isOfPlugin }) => !isOfPlugin) : crates.isIncluded(file) ? openings : [];
    if (listers.length === 0) continue;
    // A crate's commands belong to the applications that list them, wherever the crate lies.
    const owners = new Set(listers.flatMap(({ place }) => context.applicationsOf(dialect, place.file)));
    const site = foreignSite(context, dialect, "registration", command.name, command.place);
    index.sites.push({ ...site, receiver: { origins: [...owners], untraced: false } });
  }
  for (const { name, place, isOfPlugin, commands: listed } of listings) {
    if (place.file !== file || isOfPlugin || listed.some(({ isRenamed }) => isRenamed)) continue;
    index.sites.push(foreignSite(context, dialect, listed.length > 0 ? "mention" : "registration", name, place));
  }
  const opening = {
    dialect,
    table: defaultTable,
    receiver: { origins, untraced: false },
    pattern: NamePattern.any,
    quiet: true,
  };
  index.openings.push(...openings.filter(({ place }) => place.file === file).map((each) => ({ ...opening, ...each })));
  return index.sites.length + index.openings.length > 0 ? index : undefined;
}
