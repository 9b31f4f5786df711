// Lowers a struct or an enum by the rules of serde's derive. Only the settings that are listed here are trusted. Any other
// setting or attribute leaves unread what it can touch: on a type or a variant the whole type, and on a field that field
// and the keys that no other field takes.

import { coreOf, opaqueType, type Type, t, unknownFunction } from "../../../../shared/analysis.js";
import { fieldKey, variantKey } from "./key-case.js";
import {
  type Attribute,
  attributesOf,
  docCommentOf,
  fieldOf,
  isInert,
  nameOf,
  type RustNode,
  stringOf,
} from "./rust-syntax.js";

/** Whether Rust reads the JSON, as for a parameter, or writes it, as for a result. These are serde's own words. */
export type Direction = "deserialize" | "serialize";

export interface Lowering {
  readonly direction: Direction;
  lower(type: RustNode | undefined): Type;
}

/** The settings of serde's attributes on one item, each with the strings that it is given. */
type Settings = ReadonlyMap<string, readonly string[]>;

const understoodEverywhere = [
  "bound",
  "borrow",
  "crate",
  "expecting",
  "rename",
  "rename_all",
  "alias",
  "default",
  "deny_unknown_fields",
];

/** The settings that only concern the other direction. */
const ofOtherDirection: Readonly<Record<Direction, readonly string[]>> = {
  deserialize: ["into", "getter", "serialize_with", "skip_serializing", "skip_serializing_if"],
  serialize: ["from", "try_from", "other", "deserialize_with", "skip_deserializing"],
};

const skipping = ["skip", "skip_deserializing", "skip_serializing"];
const converting = ["with", "deserialize_with", "serialize_with"];

/** What becomes of a key that no field takes, where it is not simply dropped. */
export type OtherKeys = "refused" | "unread";

const otherKeys = new WeakMap<Type, OtherKeys>();

export const otherKeysOf = (type: Type): OtherKeys | undefined => otherKeys.get(coreOf(type));

/** Nothing for a type that does not derive the direction's trait, or whose attributes leave its JSON unclear. */
export function lowerDerived(node: RustNode, lowering: Lowering): Type | undefined {
  const trait = lowering.direction === "serialize" ? "Serialize" : "Deserialize";
  const derives = attributesOf(node).flatMap(({ path, settings }) => (path === "derive" ? settings : []));
  if (node.hasError || !derives.some(({ path }) => path.replace(/^serde(?:_derive)?::/, "") === trait))
    return undefined;
  if (node.type === "enum_item") return lowerEnum(node, lowering);
  const body = fieldOf(node, "body");
  const settings = settingsOf(node, lowering, []);
  if (body?.type === "ordered_field_declaration_list")
    return settingsOf(node, lowering, ["transparent"]) && lowerNewtype(body, lowering);
  return settings && body && objectOf(fieldsOf(body, settings, lowering), nameOf(node));
}

/** Nothing where an attribute, or a setting of serde's, is not among those understood. */
function settingsOf(node: RustNode, { direction }: Lowering, understood: readonly string[]): Settings | undefined {
  const attributes = attributesOf(node).filter((each) => !isInert(each));
  if (attributes.some(({ path, isConditional }) => path !== "serde" || isConditional)) return undefined;
  const settings = new Map<string, string[]>();
  for (const setting of attributes.flatMap((each) => each.settings)) {
    if (ofOtherDirection[direction].includes(setting.path)) continue;
    if (![...understoodEverywhere, ...understood].includes(setting.path)) return undefined;
    settings.set(setting.path, [...(settings.get(setting.path) ?? []), ...stringsOf(setting, direction)]);
  }
  return settings;
}

/** `rename = "a"` holds for both directions, and `rename(serialize = "a")` for one. */
function stringsOf({ value, settings }: Attribute, direction: Direction): string[] {
  const string = value ?? settings.find(({ path }) => path === direction)?.value;
  return string ? [stringOf(string)] : [];
}

const hasAny = (settings: Settings, names: readonly string[]): boolean => names.some((name) => settings.has(name));

function lowerNewtype(body: RustNode, { lower }: Lowering): Type | undefined {
  const [only, second] = body.children.filter(({ field }) => field === "type");
  return second || body.children.some(({ type }) => type === "attribute_item") ? undefined : lower(only);
}

interface Fields {
  readonly fields: ReadonlyMap<string, Type>;
  readonly others?: OtherKeys | undefined;
}

function objectOf({ fields, others }: Fields, name?: string): Type {
  const plain = t.object(Object.fromEntries(fields));
  const object = name === undefined ? plain : plain.named(name);
  if (others) otherKeys.set(coreOf(object), others);
  // A validator that cannot be read makes a call count as unchecked, and leaves the known fields checked.
  return others === "unread" ? object.validate(unknownFunction as never) : object;
}

function fieldsOf(body: RustNode | undefined, container: Settings, lowering: Lowering): Fields {
  const isRead = lowering.direction === "deserialize";
  const fields = new Map<string, Type>();
  let others: OtherKeys | undefined = isRead && container.has("deny_unknown_fields") ? "refused" : undefined;
  for (const field of body?.children.filter(({ type }) => type === "field_declaration") ?? []) {
    const settings = settingsOf(field, lowering, [...converting, ...skipping, "skip_serializing_if"]);
    if (!settings) others = "unread";
    if (!settings || (!isRead && hasAny(settings, skipping))) continue;
    const key = settings.get("rename")?.[0] ?? fieldKey(nameOf(field), container.get("rename_all")?.[0]);
    const isCustom = hasAny(settings, [...converting, ...skipping]) || fields.has(key);
    const written = fieldOf(field, "type");
    const lowered = isCustom ? opaqueType(written?.text ?? "") : lowering.lower(written);
    const mayLack = isRead ? settings.has("default") || container.has("default") : settings.has("skip_serializing_if");
    const type = mayLack || isConditional(field) ? lowered.optional() : lowered;
    const [aliases, doc] = [isRead && settings.get("alias"), docCommentOf(field)];
    const aliased = aliases ? type.alias(...aliases) : type;
    fields.set(key, doc ? aliased.doc(doc) : aliased);
  }
  return { fields, others };
}

export function isConditional(node: RustNode): boolean {
  return attributesOf(node).some(({ path }) => path === "cfg");
}

function lowerEnum(node: RustNode, lowering: Lowering): Type | undefined {
  const container = settingsOf(node, lowering, ["tag"]);
  if (!container) return undefined;
  const [tag] = container.get("tag") ?? [];
  const names: string[] = [];
  const members: Type[] = [];
  for (const variant of fieldOf(node, "body")?.children.filter(({ type }) => type === "enum_variant") ?? []) {
    const settings = settingsOf(variant, lowering, skipping);
    if (!settings) return undefined;
    if (hasAny(settings, skipping)) continue;
    const name = settings.get("rename")?.[0] ?? variantKey(nameOf(variant), container.get("rename_all")?.[0]);
    const keys = [name, ...((lowering.direction === "deserialize" && settings.get("alias")) || [])];
    const body = fieldOf(variant, "body");
    const own = body?.type === "ordered_field_declaration_list" ? undefined : fieldsOf(body, settings, lowering);
    if (tag !== undefined) {
      if (!own) return undefined;
      members.push(objectOf({ ...own, fields: new Map([...own.fields, [tag, t.enum(keys)]]) }));
    } else if (body) {
      const content = own ? objectOf(own) : (lowerNewtype(body, lowering) ?? t.unknown);
      // Without a tag, the variant's name is the only key that the object may have.
      members.push(...keys.map((key) => objectOf({ fields: new Map([[key, content]]), others: "refused" })));
    } else names.push(...keys);
  }
  const all = names.length > 0 ? [t.enum(names), ...members] : members;
  return all.length > 1 ? t.union(all) : all[0];
}
