import { t } from "../convert/t.js";
import { stepFor } from "../errors/describe-value.js";
import type { Path } from "../errors/error.js";
import { requireType, type Type } from "../types/type.js";
import { requireShallow } from "./faults.js";
import { type Field, type FieldsOptions, fieldAt, fieldsOf } from "./fields.js";
import { formOf, partsOf } from "./parts.js";
import { memberFor, objectTypeOf, partType, typeIn } from "./structure.js";

/**
 * Visits each field of a type, or each field, element and entry of a value, before its own parts. `visit` may return
 * `"skip"` to leave those out, or `"stop"`. What holds itself is visited again, but not entered again.
 *
 * @returns Whether the walk came to its end.
 */
export function walk(subject: unknown, visit: (field: Field) => unknown, options: FieldsOptions = {}): boolean {
  const root = typeIn(subject);
  const ancestors = new Set<unknown>();

  function enter(value: unknown, type: Type, path: Path): boolean {
    const node = root ? objectTypeOf(type) : value;
    if (formOf(node) === "scalar" || ancestors.has(node) || (!root && typeIn(node))) return true;
    requireShallow(path, value);
    ancestors.add(node);
    for (const child of childrenOf(node as object, type, options)) {
      const field = { ...child, path: [...path, ...child.path] };
      const verdict = visit(field);
      // In this view, the fields of an embedded one are listed beside it already.
      const isOpened = field.embedded && options.view === "all";
      if (verdict === "stop") return false;
      if (verdict !== "skip" && !isOpened && !enter(field.value, field.type, field.path)) return false;
    }
    ancestors.delete(node);
    return true;
  }

  return root ? enter(undefined, root, []) : enter(subject, requireType(options.type ?? t.unknown), []);
}

function childrenOf(node: object, type: Type, { view }: FieldsOptions): Field[] {
  if (formOf(node) === "object") return fieldsOf(node, { type, view });
  const member = memberFor(type, node) ?? t.unknown;
  return partsOf(node).map(([key, item]) => fieldAt([stepFor(key)], partType(member, stepFor(key)) ?? t.unknown, item));
}
