import { tryConvert } from "../convert/convert.js";
import { ranges } from "../types/ranges.js";
import { coreOf, type Literal, membersOf, type Type } from "../types/type.js";
import { anyOf, type JsonSchema } from "./schema.js";

/** Few enough digits that no two of these texts round to one number. */
const DOUBLE = "0|-?[1-9]\\d{0,14}|-?(?:0|[1-9]\\d{0,6})\\.\\d{0,7}[1-9]";
const SINGLE = "0|-?[1-9]\\d{0,6}|-?(?:0|[1-9]\\d{0,2})\\.\\d{0,2}[1-9]";

/**
 * The schema of a map's keys. Those of a JSON object are text, whatever they convert to. Each value has one spelling
 * here, since conversion refuses two keys that mean the same.
 */
export function keySchema(key: Type, part: (type: Type) => JsonSchema): JsonSchema {
  const core = coreOf(key);
  const members = core.kind === "union" ? membersOf(core) : [core];
  return anyOf(
    members.flatMap<JsonSchema>((member) => spellingsOf(member, member === core ? key : member, part) ?? []),
  );
}

/** `whole` is the member with its modifiers. A member such as an object has no spelling as a key. */
function spellingsOf(member: Type, whole: Type, part: (type: Type) => JsonSchema): JsonSchema | undefined {
  switch (member.kind) {
    case "string":
    case "date":
    case "schema":
    case "unknown":
    case "opaque":
      return part(whole);
    case "bytes":
      return {};
    case "boolean":
      return { enum: ["true", "false"] };
    case "literal":
      return choices([member.value], member);
    case "enum":
      return choices(member.values, member);
    case "number":
    case "duration":
      return matching(DOUBLE);
    case "float32":
      return matching(SINGLE);
    case "bigint":
      return matching("0|-?[1-9]\\d{0,9999}");
    default: {
      if (!(member.kind in ranges)) return undefined;
      const [min, max] = ranges[member.kind as keyof typeof ranges];
      return matching(`0|${oneUpTo(String(max))}${min < 0 ? `|-(?:${oneUpTo(String(min).slice(1))})` : ""}`);
    }
  }
}

function matching(pattern: string): JsonSchema {
  return { pattern: `^(?:${pattern})$` };
}

function choices(values: readonly Literal[], type: Type): JsonSchema | undefined {
  const texts = [...new Set(values.map(String))].filter((text) => tryConvert(text, type).ok);
  return texts.length ? { enum: texts } : undefined;
}

/** A pattern for the whole numbers from 1 to `limit`: the shorter ones, those that first fall below it at some digit, and itself. */
function oneUpTo(limit: string): string {
  const below = [...limit].flatMap((digit, index) => {
    const [lowest, highest, left] = [index ? 0 : 1, Number(digit) - 1, limit.length - index - 1];
    return highest < lowest ? [] : `${limit.slice(0, index)}[${lowest}-${highest}]${left ? `\\d{${left}}` : ""}`;
  });
  return [`[1-9]\\d{0,${limit.length - 2}}`, ...below, limit].join("|");
}
