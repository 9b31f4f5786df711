import { accepts, createBinder, lengthReason, parameterAt, valueType } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import {
  conversionError,
  FAILED,
  type Failed,
  type Fault,
  latestFault,
  prependFaultPath,
  refuse,
  refuseAgain,
} from "../convert/fault.js";
import { entriesOf, keyedOf } from "../convert/keyed.js";
import { fieldMatcher, hasKey, missingKeyReason, unknownKeyReason } from "../convert/objects.js";
import { type Settings, settingsFor } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { likeliestFault } from "../convert/union.js";
import { isInstance } from "../errors/built-ins.js";
import { isOptional, type Type } from "../types/type.js";
import { labelledMembersOf } from "./members.js";
import { attempt, type Notation } from "./options.js";
import { NO_TEXT_FORM, Reader } from "./reader.js";
import { writeScalar } from "./scalars.js";
import { type Entry, isKeyword, MAX_NESTING, type Piece, type Place, render, TOO_DEEP, wordAt } from "./syntax.js";
import { guess, labelledType, labelOf } from "./untyped.js";

type Written = Piece | Failed;

/** Turns values into the pieces that {@link Reader} reads as equal values. One writer serves one value. */
export class Writer {
  private readonly notation: Notation;
  private readonly strict: Settings;
  private readonly reader: Reader;
  /** Without this, the members of a recursive union would each write the same part again, at every level. */
  private readonly results: Map<unknown, { type: Type; place: Place; piece: Written; fault: Fault }[]> = new Map();
  private depth: number = 0;

  constructor(notation: Notation) {
    this.notation = notation;
    this.strict = settingsFor(notation.settings, { mode: "strict", unknownKeys: "drop" });
    this.reader = new Reader(notation);
  }

  write(value: unknown, type: Type, place: Place): Written {
    const pair = this.notation.pairFor(type);
    if (pair) {
      if (compile(type, this.strict)(value) === FAILED) return FAILED;
      const text = attempt(type, value, () => pair.stringify(value));
      if (typeof text === "string") return wordAt(text, place, this.notation);
      return text === FAILED ? FAILED : refuse(type, value, "its format gave no text");
    }
    if (labelledMembersOf(type)) return this.writeMember(value, type, place);
    if ("inner" in type) {
      const absent = type.kind === "nullable" ? null : undefined;
      const keyword = (type.kind === "nullable" || type.kind === "optional" || type.kind === "default") && `${absent}`;
      if (keyword && value === absent) return wordAt(keyword, place, this.notation);
      const piece = this.write(value, type.inner, place);
      if (piece === FAILED || this.reader.validate(value, type) === FAILED) return FAILED;
      return keyword && isKeyword(piece, keyword) ? { ...piece, quoted: true } : piece;
    }
    switch (type.kind) {
      case "lazy":
        return this.writeOnce(value, type.resolve(), place);
      case "array":
      case "set":
      case "rest":
      case "tuple":
        return this.nested(value, type, () => this.writeList(value, type));
      case "map":
      case "record":
        return this.nested(value, type, () => this.writeDictionary(value, type));
      case "object":
        return this.nested(value, type, () => this.writeObject(value, type));
      case "schema":
        return compile(type, this.strict)(value) === FAILED ? FAILED : this.writeUntyped(value, place);
      case "unknown":
      case "opaque":
        return this.writeUntyped(value, place);
      case "instance":
      case "context":
        return refuse(type, value, NO_TEXT_FORM);
      default: {
        const text = writeScalar(value, type);
        return text === FAILED ? text : wordAt(text, place, this.notation);
      }
    }
  }

  /** Writes the plainest form that leads back to the same member: as it is, in quotes, or with a label. */
  private writeMember(value: unknown, type: Type, place: Place): Written {
    const faults: Fault[] = [];
    for (const member of labelledMembersOf(type) ?? []) {
      const piece = this.write(value, member.type, place);
      if (piece === FAILED) {
        faults.push({ ...latestFault });
        continue;
      }
      // Quotes are no choice for a keyword: under `nullable`, they are what tells text from null.
      const forms = piece.form === "word" && typeof value === "string" ? [piece, { ...piece, quoted: true }] : [piece];
      const plain = piece.form !== "labelled" && forms.find((form) => this.reader.choose(form, type).member === member);
      return plain || { form: "labelled", label: member.label, inner: piece };
    }
    const fault = likeliestFault(faults);
    return fault ? refuseAgain(fault) : refuse(type, value);
  }

  private writeList(value: unknown, type: Extract<Type, { kind: "array" | "set" | "rest" | "tuple" }>): Written {
    if (!(type.kind === "set" ? isInstance(value, Set) : Array.isArray(value))) return refuse(type, value);
    const values = Array.from(value as Iterable<unknown>);
    if (type.kind === "tuple") {
      const binder = createBinder(type.elements, (element) => compile(element, this.strict));
      if (!accepts(binder, values.length)) return refuse(type, value, lengthReason(binder));
    }
    const items: Piece[] = [];
    for (const [index, item] of values.entries()) {
      const element = type.kind === "tuple" ? valueType(parameterAt(type.elements, index)) : type.element;
      const piece = this.write(item, element, "item");
      if (piece === FAILED) {
        prependFaultPath(index);
        return FAILED;
      }
      items.push(piece);
    }
    return { form: "list", items };
  }

  private writeDictionary(value: unknown, type: Extract<Type, { kind: "map" | "record" }>): Written {
    const source = keyedOf(value, type, this.strict);
    if (!source) return refuse(type, value);
    const sortable: { order: string; entry: Entry }[] = [];
    for (const [key, item] of entriesOf(source)) {
      if (type.kind === "record" && key === "__proto__") continue;
      const keyPiece = this.write(key, type.kind === "map" ? type.key : t.string, "key");
      const piece = keyPiece === FAILED ? keyPiece : this.write(item, type.value, "item");
      if (keyPiece === FAILED || piece === FAILED) {
        prependFaultPath(key);
        return FAILED;
      }
      const order = keyPiece.form === "word" ? keyPiece.text : render(keyPiece, this.notation);
      sortable.push({ order, entry: [keyPiece, piece] });
    }
    sortable.sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
    return { form: "dictionary", entries: sortable.map(({ entry }) => entry) };
  }

  private writeObject(value: unknown, type: Extract<Type, { kind: "object" }>): Written {
    const source = keyedOf(value, type, this.strict) as Record<string, unknown> | undefined;
    if (!source) return refuse(type, value);
    if (this.notation.settings.unknownKeys === "error" && !type.class) {
      const unknown = Object.keys(source).find((key) => !type.fields.has(key));
      if (unknown !== undefined) return refuse(type, value, unknownKeyReason(unknown, type.fields), [unknown]);
    }
    const entries: Entry[] = [];
    for (const [key, field] of type.fields) {
      const present = hasKey(source, key);
      if (!present && isOptional(field)) continue;
      const piece = present
        ? this.write(source[key], field, "item")
        : refuse(field, undefined, missingKeyReason(key, source, fieldMatcher(type.fields, this.strict)));
      if (piece === FAILED) {
        prependFaultPath(key);
        return FAILED;
      }
      entries.push([this.write(key, t.string, "key") as Piece, piece]);
    }
    return { form: "dictionary", entries };
  }

  private writeUntyped(value: unknown, place: Place): Written {
    if (value == null || ["string", "boolean", "number"].includes(typeof value)) {
      const word = wordAt(String(value), place, this.notation);
      if (Object.is(guess(word), value)) return word;
      if (typeof value === "string") return { ...word, quoted: true };
    }
    const label = labelOf(value);
    const type = labelledType(label);
    const piece = type ? this.write(value, type, place) : refuse(t.unknown, value, NO_TEXT_FORM);
    return piece === FAILED || label === "array" || label === "record"
      ? piece
      : { form: "labelled", label, inner: piece };
  }

  private writeOnce(value: unknown, type: Type, place: Place): Written {
    const results = this.results.get(value) ?? [];
    // A map takes 0 and -0 for one key, and a scalar is quickly written again.
    const kept = typeof value === "object";
    const known = results.find((result) => result.type === type && result.place === place);
    if (known) return known.piece === FAILED ? refuseAgain(known.fault) : known.piece;
    if (kept) this.results.set(value, results);
    const piece = this.nested(value, type, () => this.write(value, type, place));
    results.push({ type, place, piece, fault: { ...latestFault } });
    return piece;
  }

  /** Throws rather than refuses, since no other member of a union would get out of a cycle. */
  private nested(value: unknown, type: Type, write: () => Written): Written {
    // A level of a recursive type takes two steps: its `lazy` and its container.
    if (++this.depth > 2 * MAX_NESTING + 2) {
      refuse(type, value, `circular, or ${TOO_DEEP}`);
      throw conversionError();
    }
    const piece = write();
    this.depth--;
    return piece;
  }
}
