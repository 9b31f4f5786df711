// A command is a Rust function and its entry in `generate_handler!`. The function is written beside the list, where the
// entry needs neither a path nor an import.

import type { Shape } from "../../../../shared/analysis.js";
import { alternativesIn } from "../../checker/unions.js";
import type { Site } from "../../index/records.js";
import { argumentsAt } from "../../signatures/call-arguments.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { type Edit, indentationAt, lineBreakOf, lineUnder } from "../../syntax/edits.js";
import { isWithin } from "../../syntax/place.js";
import type { Command, Commands } from "./commands.js";
import type { Crates } from "./crates.js";
import { parameterKey } from "./key-case.js";
import { markPattern } from "./outline.js";
import { nameRefusal, takenIn } from "./rename.js";
import { RustPaths } from "./rust-paths.js";
import { ancestorsOf, attributesOf, type Item, nameOf, placeIn, type RustNode } from "./rust-syntax.js";

/** The edits that make a command known. */
export function commandEdits(
  snapshot: Snapshot,
  use: Site,
  name: string,
  crates: Crates,
  { declared, listings }: Commands,
): Edit[] | undefined {
  const lists = listsOf(crates, listings);
  const folders = snapshot.names.reachOf(use)?.origins.map(({ folder }) => folder) ?? [];
  const own = lists.filter(({ file }) =>
    folders.some((folder) => folder !== undefined && file.startsWith(`${folder}/`)),
  );
  // Of two lists, as for two targets, it is not known which one the call gets to.
  const [list, rival] = own.length > 0 || folders.length > 1 ? own : lists;
  if (!list || rival || nameRefusal(name) || snapshot.files.isSilent(list.file)) return undefined;
  const [command, namesake] = declared.filter(
    (each) => each.name === name && crates.crateOf(each.file) === crates.crateOf(list.file),
  );
  if (command) {
    const path = namesake ? undefined : pathTo(crates, command, list);
    return path === undefined ? undefined : [entryEdit(crates, list, path)];
  }
  const hasJson =
    crates.manifest(crates.crateOf(list.file))?.dependencies.some((each) => each.name === "serde_json") === true;
  const view = snapshot.names.viewOf(use);
  const calls = new Set([use, ...(view ? snapshot.names.uses(view, "call", name) : [])]);
  const signature = signatureFor(
    [...calls].map((each) => argumentsAt(snapshot, each).known[0]),
    hasJson,
  );
  const holder = ancestorsOf(list.node).find(
    ({ parent }) => parent && (!parent.parent || parent.parent.type === "mod_item"),
  );
  if (!signature || holder?.type !== "function_item" || takenIn(crates, list.file, name)) return undefined;
  const text = crates.text(list.file);
  const isCollected = /\bcollect_commands\s*!\s*$/.test(text.slice(holder.start, list.node.start));
  const lines = [
    signature.isSnakeCase ? '#[tauri::command(rename_all = "snake_case")]' : "#[tauri::command]",
    ...(isCollected ? ["#[specta::specta]"] : []),
    `fn ${name}(${signature.parameters}) -> Result<(), String> {`,
    '    Err("Not implemented".into())',
    "}",
  ];
  const newLine = lineBreakOf(text);
  const source = newLine + lines.map((line) => newLine + indentationAt(text, holder.start) + line).join("");
  return [{ place: { ...placeIn(list.file, holder), start: holder.end }, text: source }, entryEdit(crates, list, name)];
}

/** The brackets of each list of an application's own commands. */
function listsOf(crates: Crates, listings: Commands["listings"]): Item[] {
  return crates
    .all()
    .filter((file) => crates.text(file).search(markPattern) >= 0 && crates.isIncluded(file))
    .flatMap((file) =>
      crates.outline(file).marks.flatMap((mark) => {
        const call = mark.parent?.type === "scoped_identifier" ? mark.parent.parent : mark.parent;
        const node = call?.children.find(({ type, start }) => type === "token_tree" && start >= mark.end);
        if (!node || mark.text === "invoke_handler") return [];
        const isOfPlugin = listings.some((each) => each.isOfPlugin && isWithin(each.place, placeIn(file, node)));
        return isOfPlugin ? [] : [{ file, node }];
      }),
    );
}

/** The path by which a list gets at a command that it lacks. Nothing where the command is private to another module. */
function pathTo(crates: Crates, command: Command, list: Item): string | undefined {
  const paths = new RustPaths(crates);
  const name = nameOf(command.node);
  if (attributesOf(command.node).some(({ path }) => path === "cfg")) return undefined;
  if (
    paths
      .functionsAt(list, [name])
      ?.some(({ file, node }) => file === command.file && node.start === command.node.start)
  )
    return name;
  const modules = paths.modulesAround(command);
  const isPublic = ({ node }: Item): boolean => /^pub(?:\s|\(crate\))/.test(node.text);
  const isAlwaysThere = ({ node }: Item): boolean => !attributesOf(node).some(({ path }) => path === "cfg");
  if (!modules?.every(isAlwaysThere) || ![...modules.slice(1), command].every(isPublic)) return undefined;
  const path = ["crate", ...modules.map(({ node }) => nameOf(node)), name];
  return paths.functionsAt(list, path)?.length === 1 ? path.join("::") : undefined;
}

/** The new entry comes first, where it needs no comma before it and gets no other entry's attribute. */
function entryEdit(crates: Crates, { file, node: tokens }: Item, path: string): Edit {
  const [first] = tokens.children.slice(1, -1) as (RustNode | undefined)[];
  const start = first?.start ?? tokens.start + 1;
  const gap = first ? `,${lineUnder(crates.text(file), start) ?? " "}` : "";
  return { place: { file, start, end: start }, text: path + gap };
}

/** Parameters that take each of the payloads. Nothing where Tauri would look for one of them under another key. */
function signatureFor(
  payloads: readonly (Shape | undefined)[],
  hasJson: boolean,
): { parameters: string; isSnakeCase: boolean } | undefined {
  if (payloads.some((payload) => payload && payload.kind !== "object" && payload.kind !== "any")) return undefined;
  const sent = payloads.map((payload) => (payload?.kind === "object" ? payload.fields : undefined));
  const keys = [...new Set(sent.flatMap((fields) => [...(fields?.keys() ?? [])]))];
  const style = ["camelCase", "snake_case"].find((each) => keys.every((key) => parameterKey(key, each) === key));
  const parameters = keys.map((key) => {
    const name = parameterKey(key, "snake_case");
    const fields = sent.map((each) => each?.get(key));
    const isOptional = fields.some((field) => !field || field.optional);
    const type = rustType(
      fields.flatMap((field) => field?.shape ?? []),
      isOptional,
      hasJson,
    );
    return type && !nameRefusal(name) && parameterKey(name, style) === key ? `${name}: ${type}` : undefined;
  });
  if (!style || parameters.includes(undefined)) return undefined;
  return { parameters: parameters.join(", "), isSnakeCase: style === "snake_case" };
}

const primitives: Readonly<Record<string, string>> = { string: "String", number: "f64", boolean: "bool" };

function rustType(shapes: readonly Shape[], isOptional: boolean, hasJson: boolean, depth = 0): string | undefined {
  const forms = shapes.flatMap((shape) => alternativesIn(shape));
  const given = forms.filter((each) => each.kind !== "constant" || (each.value !== null && each.value !== undefined));
  const types = new Set(
    given.map((each) => {
      if (each.kind === "constant") return primitives[typeof each.value];
      if (each.kind === "primitive") return primitives[each.name];
      const elements = each.kind === "array" ? [each.element] : each.kind === "tuple" ? each.elements : undefined;
      const element = elements && depth < 3 ? rustType(elements, false, hasJson, depth + 1) : undefined;
      return element && `Vec<${element}>`;
    }),
  );
  const type = (types.size === 1 ? [...types][0] : undefined) ?? (hasJson ? "serde_json::Value" : undefined);
  return type && (isOptional || given.length < forms.length) ? `Option<${type}>` : type;
}
