import { opaqueType, type Type, t } from "../../../../shared/analysis.js";
import { fieldKey, variantKey } from "./key-case.js";
import { type Attribute, attributesOf, docCommentOf, fieldOf, isInert, nameOf, type RustNode } from "./rust-syntax.js";

type Lower = (type: RustNode | undefined) => Type;

/** The settings of serde's attributes on one item, each with the strings that it is given. */
type Settings = ReadonlyMap<string, readonly string[]>;

const harmless = ["bound", "borrow", "crate", "expecting", "into", "deny_unknown_fields", "serialize_with"];
const naming = ["rename", "rename_all", "alias", "skip_serializing", "skip_serializing_if"];
const skipping = ["skip", "skip_deserializing"];

/** The type of a struct or an enum that derives `Deserialize`. Nothing where its attributes leave that unclear. */
export function lowerDerived(node: RustNode, lower: Lower): Type | undefined {
  const derives = attributesOf(node).flatMap(({ path, settings }) => (path === "derive" ? settings : []));
  if (node.hasError || !derives.some(({ path }) => /^(?:serde(?:_derive)?::)?Deserialize$/.test(path)))
    return undefined;
  const body = fieldOf(node, "body");
  if (node.type === "enum_item") return lowerEnum(node, lower);
  const settings = settingsOf(node, ["default", "transparent"]);
  if (!settings || !body) return undefined;
  if (body.type === "ordered_field_declaration_list") return lowerNewtype(body, lower);
  const fields = settings.has("transparent") ? undefined : fieldsOf(body, settings, lower);
  return fields && t.object(fields).named(nameOf(node));
}

/** Nothing where an attribute has a setting that is not among those understood. */
function settingsOf(node: RustNode, understood: readonly string[]): Settings | undefined {
  const attributes = attributesOf(node).filter((each) => !isInert(each));
  if (attributes.some(({ path, isConditional }) => path !== "serde" || isConditional)) return undefined;
  const settings = new Map<string, string[]>();
  for (const setting of attributes.flatMap((each) => each.settings)) {
    if (![...harmless, ...naming, ...understood].includes(setting.path)) return undefined;
    settings.set(setting.path, [...(settings.get(setting.path) ?? []), ...valueOnReading(setting)]);
  }
  return settings;
}

function valueOnReading({ value, settings }: Attribute): string[] {
  const string = value ?? settings.find(({ path }) => path === "deserialize")?.value;
  return string ? [string.text] : [];
}

function lowerNewtype(body: RustNode, lower: Lower): Type | undefined {
  const [only, second] = body.children.filter(({ field }) => field === "type");
  return second || body.children.some(({ type }) => type === "attribute_item") ? undefined : lower(only);
}

function fieldsOf(body: RustNode | undefined, container: Settings, lower: Lower): Record<string, Type> | undefined {
  const fields = new Map<string, Type>();
  for (const field of body?.children.filter(({ type }) => type === "field_declaration") ?? []) {
    const settings = settingsOf(field, ["default", "with", "deserialize_with", ...skipping]);
    if (!settings) return undefined;
    const key = settings.get("rename")?.[0] ?? fieldKey(nameOf(field), container.get("rename_all")?.[0]);
    const isCustom = ["with", "deserialize_with", ...skipping].some((each) => settings.has(each)) || fields.has(key);
    const read = isCustom ? opaqueType(fieldOf(field, "type")?.text ?? "") : lower(fieldOf(field, "type"));
    const mayLack = settings.has("default") || container.has("default") || isConditional(field);
    const type = mayLack ? read.optional() : read;
    const [aliases, doc] = [settings.get("alias"), docCommentOf(field)];
    const aliased = aliases ? type.alias(...aliases) : type;
    fields.set(key, doc ? aliased.doc(doc) : aliased);
  }
  return Object.fromEntries(fields);
}

export function isConditional(node: RustNode): boolean {
  return attributesOf(node).some(({ path }) => path === "cfg");
}

function lowerEnum(node: RustNode, lower: Lower): Type | undefined {
  const container = settingsOf(node, ["tag"]);
  if (!container) return undefined;
  const [tag] = container.get("tag") ?? [];
  const names: string[] = [];
  const members: Type[] = [];
  for (const variant of fieldOf(node, "body")?.children.filter(({ type }) => type === "enum_variant") ?? []) {
    const settings = settingsOf(variant, skipping);
    if (!settings) return undefined;
    const name = settings.get("rename")?.[0] ?? variantKey(nameOf(variant), container.get("rename_all")?.[0]);
    const keys = [name, ...(settings.get("alias") ?? [])];
    const body = fieldOf(variant, "body");
    const fields = body?.type === "ordered_field_declaration_list" ? undefined : fieldsOf(body, settings, lower);
    if (tag !== undefined) {
      if (!fields) return undefined;
      members.push(t.object({ ...fields, [tag]: t.enum(keys) }));
    } else if (body) {
      const content = fields ? t.object(fields) : (lowerNewtype(body, lower) ?? t.unknown);
      members.push(...keys.map((key) => t.object({ [key]: content })));
    } else names.push(...keys);
  }
  const all = names.length > 0 ? [t.enum(names), ...members] : members;
  return all.length > 1 ? t.union(all) : all[0];
}
