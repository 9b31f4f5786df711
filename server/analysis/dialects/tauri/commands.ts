import type { Remark } from "../../index/records.js";
import type { Place } from "../../syntax/place.js";
import { type Crates, moduleOf, preferring } from "./crates.js";
import { markPattern } from "./outline.js";
import {
  type Attribute,
  ancestorsOf,
  attributesOf,
  fieldOf,
  type Item,
  isComment,
  itemsOf,
  nameOf,
  placeIn,
  placeInString,
  plainName,
  type RustNode,
  segmentsOf,
  stringOf,
} from "./rust-syntax.js";

/** A function with the command attribute. */
export interface Command extends Item {
  readonly name: string;
  readonly place: Place;
  readonly attribute: Attribute;
  /** Whether the attribute gives it another name than the function's. */
  readonly isRenamed: boolean;
}

/** One path in a `generate_handler!`. */
export interface Listing {
  readonly name: string;
  readonly place: Place;
  readonly isOfPlugin: boolean;
  /** Several where each is for one target, and none where the function cannot be found. */
  readonly commands: readonly Command[];
}

export interface Commands {
  readonly declared: readonly Command[];
  readonly listings: readonly Listing[];
  /** What may register commands that no list shows. */
  readonly openings: readonly Remark[];
}

export function isCommandAttribute({ path }: Attribute): boolean {
  return /^(?:tauri(?:_macros)?::)?command$/.test(path);
}

export function readCommands(crates: Crates): Commands {
  const holding = (pattern: RegExp): string[] => crates.all().filter((file) => crates.text(file).search(pattern) >= 0);
  const declared = holding(/(?:#\[|tauri(?:_macros)?::)command\b/).flatMap((file) =>
    crates.outline(file).functions.flatMap((node) => commandOf({ file, node })),
  );
  const marked = holding(markPattern).filter((file) => crates.isIncluded(file));
  const marks = marked
    .flatMap((file) => crates.outline(file).marks.map((node) => ({ file, node })))
    .filter(({ node }) => node.text !== "invoke_handler" || isMethod(node));
  const words = marks.map(({ node }) => node);
  const listings: Listing[] = [];
  const openings: Remark[] = marked
    .filter((file) => crates.outline(file).isBroken)
    .map((file) => ({ place: { file, start: 0, end: 0 }, reason: "the file has a syntax error" }));
  for (const mark of marks) {
    const isOfPlugin = belongsToPlugin(mark.node);
    const paths =
      mark.node.text !== "invoke_handler" ? pathsIn(mark.node) : installsList(mark.node, words) ? [] : undefined;
    if (!paths && !isOfPlugin) {
      openings.push({ place: placeIn(mark.file, mark.node), reason: "the list of commands cannot be read" });
    }
    for (const path of paths ?? []) {
      const last = path.at(-1) as RustNode;
      const commands = commandsAt(crates, declared, mark.file, path.map(plainName));
      listings.push({ name: last.text, place: placeIn(mark.file, last), isOfPlugin, commands });
    }
  }
  return { declared, listings, openings };
}

function commandOf({ file, node }: Item): Command[] {
  const attribute = attributesOf(node).find(isCommandAttribute);
  const renamed = attribute?.settings.find(({ path }) => path === "rename")?.value;
  const own = fieldOf(node, "name");
  if (!attribute || !own) return [];
  // Tauri takes the identifier as it is written, so `fn r#move` is called as "r#move".
  const [name, place] = renamed ? [stringOf(renamed), placeInString(file, renamed)] : [own.text, placeIn(file, own)];
  return [{ file, node, attribute, name, place, isRenamed: renamed !== undefined }];
}

/** The segments of each path in a list. Nothing where it holds anything else, such as a macro's variable. */
function pathsIn(mark: RustNode): RustNode[][] | undefined {
  const call = mark.parent?.type === "scoped_identifier" ? mark.parent.parent : mark.parent;
  // Inside another macro, the list is just the next group of tokens.
  const tokens = call?.children.find(({ type, start }) => type === "token_tree" && start >= mark.end);
  if (!call || !tokens || call.hasError) return undefined;
  const paths: RustNode[][] = [];
  for (const item of itemsOf(tokens)) {
    const path = item.slice(item.findLastIndex(({ text }) => text.startsWith("[")) + 1);
    const generics = path.findIndex(({ text }) => text.includes("<"));
    const plain = generics < 0 ? path : path.slice(0, generics);
    const written = plain.map(({ text }) => text).join(" ");
    if (!/^(?::: )?(?:\$crate|[\w#]+)(?: :: [\w#]+)*(?: ::)?$/.test(written)) return undefined;
    paths.push(plain.filter(({ text }) => text !== "::"));
  }
  return paths;
}

/** The word `invoke_handler` installs a handler where it is a method, and may also name a variable or a function. */
function isMethod({ type, parent, start }: RustNode): boolean {
  return (
    type === "field_identifier" || parent?.children.some(({ text, end }) => text === "." && end === start) === true
  );
}

function argumentsOf(method: RustNode): RustNode[] | undefined {
  return fieldOf(method.parent?.parent, "arguments")?.children.filter((each) => !isComment(each));
}

/** Whether an `invoke_handler` is given a list that is read: itself, or through a variable, a function or a macro. */
function installsList(mark: RustNode, marks: readonly RustNode[]): boolean {
  // Without an argument, it is the method of tauri-specta's builder that gives the handler of the collected commands.
  const isCollected = marks.some(({ text }) => text === "collect_commands");
  const givesList = (node: RustNode): boolean =>
    node.text !== "invoke_handler" || (isCollected && argumentsOf(node)?.length === 0);
  const text = argumentsOf(mark)?.[0]?.text ?? "";
  if (givesList(mark) || (isCollected && /^[\w:()]+\.invoke_handler\(\)$/.test(text))) return true;
  const name = segmentsOf(/^[\w:]+(?=$|(?:<\w+>)?\(\)$|!)/.exec(text)?.[0] ?? "").at(-1);
  // A closure beside the list may answer further commands.
  const isNamed = (holder: RustNode): boolean =>
    holder.type !== "mod_item" &&
    (fieldOf(holder, "pattern")?.text ?? nameOf(holder)) === name &&
    !/\|\s*\w+\s*(?::[^|]*)?\|/.test(holder.text);
  return name === "generate_handler" || marks.some((node) => givesList(node) && ancestorsOf(node).some(isNamed));
}

/** A plugin's builder takes the plugin's name, and its commands are called with that in front. */
function belongsToPlugin(mark: RustNode): boolean {
  const above = ancestorsOf(mark);
  const result = fieldOf(
    above.find(({ type }) => type === "function_item"),
    "return_type",
  );
  const chain = above.find((each) => /\binvoke_handler$/.test(fieldOf(each, "function")?.text ?? ""));
  return (
    /\bTauriPlugin\b/.test(result?.text ?? "") || /^[\w:]*Builder(?:::<[^(]*>)?::new\(\s*"/.test(chain?.text ?? "")
  );
}

/** The functions that a path in a list may stand for. */
function commandsAt(crates: Crates, declared: readonly Command[], file: string, written: string[]): readonly Command[] {
  const imported = crates.outline(file).imports.find(({ name }) => name === written[0]);
  const path = imported ? [...imported.path, ...written.slice(1)] : written;
  const [name, module] = path.toReversed();
  const named = declared.filter((each) => nameOf(each.node) === name && crates.isIncluded(each.file));
  if (named.length < 2) return named;
  const crate = (module && crates.named(path[0] ?? "", file)) || crates.crateOf(file);
  const inCrate = preferring(named, (each) => crates.crateOf(each.file) === crate);
  return preferring(inCrate, (each) => (module ? moduleOf(each) === module : each.file === file));
}
