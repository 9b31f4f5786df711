// Rust infers the type of a payload. This reads it only where it is written: in a literal, a struct expression, a
// `json!`, or the declaration of a variable that is passed.

import { opaqueType, type Type, t } from "../../../../../shared/analysis.js";
import type { Crates } from "../crates.js";
import { TypeLowering } from "../lower-types.js";
import { ancestorsOf, fieldOf, type Item, innermostAt, itemsOf, type RustNode, stringOf } from "../rust-syntax.js";

const unread = opaqueType("unknown");

const literals: Readonly<Record<string, Type>> = {
  string_literal: t.string,
  raw_string_literal: t.string,
  integer_literal: t.int,
  float_literal: t.number,
  boolean_literal: t.boolean,
  unit_expression: t.literal(null),
};

export function payloadType(crates: Crates, { file, node }: Item): Type {
  // The tree of a file has only the branches that were asked for, so this one is read again down to its words.
  const start = ancestorsOf(node).find(({ type }) => type === "function_item")?.start ?? node.start;
  const words = [
    ...crates
      .text(file)
      .slice(start, node.end)
      .matchAll(/\w+|[({]/g),
  ].map(({ index }) => start + index);
  const inner = innermostAt(crates.files.rustTree(file, words), node.start);
  const whole = [inner, ...ancestorsOf(inner)].find((each) => each.type === node.type && each.end === node.end);
  return typeOf(new TypeLowering(crates, "serialize"), file, whole);
}

function typeOf(lowering: TypeLowering, file: string, node: RustNode | undefined): Type {
  const inner = (part: RustNode | undefined): Type => typeOf(lowering, file, part);
  switch (node?.type) {
    case undefined:
      return unread;
    case "reference_expression":
      return inner(fieldOf(node, "value"));
    case "struct_expression":
      return lowering.lower(file, fieldOf(node, "name"));
    case "call_expression": {
      const callee = fieldOf(node, "function");
      const method = fieldOf(callee, "field")?.text;
      return method === "clone" ? inner(fieldOf(callee, "value")) : method === "to_string" ? t.string : unread;
    }
    case "macro_invocation": {
      const macro = fieldOf(node, "macro")?.text ?? "";
      if (macro === "format") return t.string;
      return /^(?:serde_json::)?json$/.test(macro) ? jsonType(itemsOf(node.children.at(-1))[0] ?? []) : unread;
    }
    case "identifier": {
      const binding = bindingOf(node);
      const written = fieldOf(binding, "type");
      return written ? lowering.lower(file, written) : inner(fieldOf(binding, "value"));
    }
    default:
      return literals[node?.type ?? ""] ?? unread;
  }
}

/** The keys of `json!({ "id": id })`, where all of them are written out. */
function jsonType([object, further]: readonly RustNode[]): Type {
  if (!object?.text.startsWith("{") || further) return (!further && literals[object?.type ?? ""]) || unread;
  const entries = itemsOf(object);
  if (!entries.every(([key, colon]) => key?.type === "string_literal" && colon?.text === ":")) return unread;
  return t.object(Object.fromEntries(entries.map(([key, , ...value]) => [stringOf(key as RustNode), jsonType(value)])));
}

/** The `let` or the parameter that declares a variable by itself. Nothing for any other pattern, or where it may change. */
function bindingOf(variable: RustNode): RustNode | undefined {
  const binds = (node: RustNode | undefined): boolean => node?.text.split(/\W+/).includes(variable.text) === true;
  const declares = (node: RustNode): boolean => node.end <= variable.start && binds(fieldOf(node, "pattern"));
  for (const around of ancestorsOf(variable)) {
    const candidates = around.type === "block" ? around.children : (fieldOf(around, "parameters")?.children ?? []);
    const binding = candidates.findLast((each) => /^(?:let_declaration|parameter)$/.test(each.type) && declares(each));
    // `json!` makes a value to which a mutable variable may gain keys.
    if (binding)
      return fieldOf(binding, "pattern")?.text === variable.text && !/^let\s+mut\b/.test(binding.text)
        ? binding
        : undefined;
    if (["pattern", "condition", "parameters"].some((field) => binds(fieldOf(around, field)))) return undefined;
  }
  return undefined;
}
