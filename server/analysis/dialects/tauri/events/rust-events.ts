// Without Rust's types, a call such as `app.emit("saved", id)` is known only by its method's name and its number of
// arguments. So an emit may be missed, and whoever relies on this list has to look for a name's text as well.

import { NamePattern } from "../../../index/name-pattern.js";
import type { Place } from "../../../syntax/place.js";
import type { Crates } from "../crates.js";
import {
  fieldOf,
  type Item,
  innermostAt,
  isComment,
  isProse,
  itemsOf,
  placeInString,
  type RustNode,
  stringOf,
} from "../rust-syntax.js";

export interface RustEvent {
  readonly isEmit: boolean;
  /** The expression that gives the name. */
  readonly place: Place;
  readonly name: NamePattern;
  /** The characters that spell a whole name, which may be those of a constant in another file. */
  readonly spelling: Place | undefined;
  readonly payload: RustNode | undefined;
}

interface Method {
  readonly isEmit: boolean;
  readonly count: number;
  /** The position of the name. The payload of an emit follows it. */
  readonly name: number;
}

const methodsLike = (names: string, method: Method): [string, Method][] =>
  names.split(" ").map((name) => [name, method]);

/** Those of Tauri 1 and 2. */
const methods: ReadonlyMap<string, Method> = new Map([
  ...methodsLike("emit emit_all emit_and_trigger", { isEmit: true, count: 2, name: 0 }),
  ...methodsLike("emit_filter", { isEmit: true, count: 3, name: 0 }),
  ...methodsLike("emit_to", { isEmit: true, count: 3, name: 1 }),
  ...methodsLike("listen listen_any listen_global once once_any once_global", { isEmit: false, count: 2, name: 0 }),
]);

const callPattern = /\.\s*((?:emit|listen|once)\w*)\s*(?:::<[^(]*>)?\(/dg;

export function eventsIn(crates: Crates, file: string): RustEvent[] {
  const text = crates.text(file);
  const calls = [...text.matchAll(callPattern)].filter(([, method = ""]) => methods.has(method));
  const usesTauri = (): boolean =>
    text.includes("tauri") || crates.dependenciesOf(file).some(({ name }) => name === "tauri");
  if (calls.length === 0 || !usesTauri() || !crates.isIncluded(file)) return [];
  const offsets = calls.map((match) => [match.indices?.[1]?.[0] ?? 0, match.index + match[0].length - 1] as const);
  const root = crates.files.rustTree(file, offsets.flat());
  return offsets.flatMap(([word, parenthesis]): RustEvent[] => {
    const callee = innermostAt(root, word);
    const method = methods.get(callee.text);
    const args = method && !isProse(callee) ? argumentsAt(innermostAt(root, parenthesis)) : [];
    const written = method && args.length === method.count ? args[method.name] : undefined;
    if (!method || !written) return [];
    const place = { file, start: written[0]?.start ?? 0, end: written.at(-1)?.end ?? 0 };
    const [payload, further] = args[method.name + 1] ?? [];
    const isExpression = method.isEmit && !further && payload?.parent?.type === "arguments";
    return [{ isEmit: method.isEmit, place, ...nameAt(crates, place), payload: isExpression ? payload : undefined }];
  });
}

/** Inside a macro such as `select!`, the arguments are bare tokens. */
function argumentsAt(parenthesis: RustNode): RustNode[][] {
  if (parenthesis.type !== "arguments")
    return parenthesis.parent?.type === "token_tree" ? itemsOf(parenthesis.parent) : [];
  return parenthesis.children.filter((each) => !isComment(each)).map((each) => [each]);
}

/** Reads a string, a constant or a `format!`. Anything else may be any name. */
function nameAt(crates: Crates, { file, start, end }: Place): Pick<RustEvent, "name" | "spelling"> {
  const whole = crates.text(file).slice(start, end);
  const plain = /^"([^"\\]*)"$/.exec(whole)?.[1];
  if (plain !== undefined)
    return { name: NamePattern.exactly(plain), spelling: { file, start: start + 1, end: end - 1 } };
  const template = /^&?\s*format!\s*\(\s*"([^"\\]*)"/.exec(whole)?.[1];
  if (template?.includes("{")) return { name: new NamePattern(template.split(/\{[^}]*\}/)), spelling: undefined };
  const constant = /^(?:\w+::)*([A-Z][A-Z\d_]*)$/.exec(whole)?.[1];
  return (constant && constantOf(crates, file, whole, constant)) || { name: NamePattern.any, spelling: undefined };
}

/** A bare name may be the file's own constant. Otherwise the crate has to have just one of that name. */
function constantOf(
  crates: Crates,
  file: string,
  path: string,
  name: string,
): Pick<RustEvent, "name" | "spelling"> | undefined {
  const pattern = new RegExp(`\\b(?:const|static)\\s+${name}\\s*:`, "g");
  const declaredIn = (each: string): Item[] => {
    const offsets = [...crates.text(each).matchAll(pattern)].map(({ index }) => index);
    const root = offsets.length > 0 ? crates.files.rustTree(each, offsets) : undefined;
    const nodes = root ? offsets.map((offset) => innermostAt(root, offset)) : [];
    return nodes.filter((node) => !isProse(node)).map((node) => ({ file: each, node }));
  };
  const own = path === name ? declaredIn(file) : [];
  const [only, rival] = own.length > 0 ? own : crates.sourcesOf(crates.crateOf(file)).flatMap(declaredIn);
  const value = fieldOf(only?.node, "value");
  if (!only || rival || !value?.type.endsWith("string_literal")) return undefined;
  return { name: NamePattern.exactly(stringOf(value)), spelling: placeInString(only.file, value) };
}
