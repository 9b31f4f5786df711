import { createBinder } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import {
  type Converter,
  FAILED,
  type Fault,
  latestFault,
  prependFaultPath,
  refuse,
  refuseAgain,
} from "../convert/fault.js";
import { refuseKey, sameKeyReason } from "../convert/keyed.js";
import { listConverter, tupleConverter } from "../convert/lists.js";
import { objectConverter } from "../convert/objects.js";
import { t } from "../convert/t.js";
import { likeliestFault } from "../convert/union.js";
import { shorten, stepFor } from "../errors/describe-value.js";
import { define, type Type } from "../types/type.js";
import { labelledMembersOf, type Member } from "./members.js";
import { attempt, type Notation } from "./options.js";
import { readScalar } from "./scalars.js";
import { type Entry, isKeyword, type Piece } from "./syntax.js";
import { guess, labelledType } from "./untyped.js";

export const NO_TEXT_FORM = 'it has no text form; give one in the option "formats"';

/** Gives pieces their meaning under types. Each method gives a value or `FAILED`. One reader serves one text. */
export class Reader {
  private readonly notation: Notation;
  private readonly converters: Map<Type, Converter> = new Map();
  /** Without this, the members of a recursive union would each read the same piece again, at every level. */
  private readonly results: Map<Piece, Map<Type, { value: unknown; fault?: Fault }>> = new Map();

  constructor(notation: Notation) {
    this.notation = notation;
  }

  read(piece: Piece, type: Type): unknown {
    const { settings } = this.notation;
    const pair = this.notation.pairFor(type);
    if (pair) {
      if (piece.form !== "word") return this.refuse(type, piece);
      const value = attempt(type, piece.text, () => pair.parse(piece.text));
      return value === FAILED || compile(type, settings)(value) !== FAILED ? value : this.refuse(type, piece);
    }
    if (labelledMembersOf(type)) return this.choose(piece, type).value;
    if (type.kind === "nullable" && isKeyword(piece, "null")) return null;
    if ((type.kind === "optional" || type.kind === "default") && isKeyword(piece, "undefined")) {
      return compile(type, settings)(undefined);
    }
    if ("inner" in type) {
      const value = this.read(piece, type.inner);
      return value === FAILED ? value : this.validate(value, type);
    }
    switch (type.kind) {
      case "lazy":
        return this.readOnce(piece, type.resolve());
      case "array":
      case "set":
      case "rest":
      case "tuple":
        return piece.form === "list" ? this.readParts(piece, piece.items, type) : this.refuse(type, piece);
      case "map":
      case "record":
      case "object":
        return piece.form === "dictionary" ? this.readEntries(piece.entries, type) : this.refuse(type, piece);
      case "unknown":
      case "opaque":
        return this.readUntyped(piece);
      case "schema": {
        const value = this.readUntyped(piece);
        const checked = value === FAILED ? value : compile(type, settings)(value);
        return checked === FAILED && piece.form === "word" ? compile(type, settings)(piece.text) : checked;
      }
      case "instance":
      case "context":
        return this.refuse(type, piece, NO_TEXT_FORM);
      default:
        return piece.form === "word" ? readScalar(piece.text, type, settings) : this.refuse(type, piece);
    }
  }

  /** The member of a union that reads a piece, and what it reads. */
  choose(piece: Piece, type: Type): { member?: Member; value: unknown } {
    const members = labelledMembersOf(type) ?? [];
    if (piece.form === "labelled") {
      const member = members.find(({ label }) => label === piece.label);
      if (member) return { member, value: this.read(piece.inner, member.type) };
      return { value: this.refuse(type, piece, `no member is labelled ${shorten(piece.label, 60)}`) };
    }
    const quoted = piece.form === "word" && piece.quoted;
    const faults: Fault[] = [];
    for (const text of [quoted, !quoted]) {
      for (const member of members) {
        if (member.takesText !== text) continue;
        const value = this.read(piece, member.type);
        if (value !== FAILED) return { member, value };
        faults.push({ ...latestFault });
      }
    }
    const fault = likeliestFault(faults);
    return { value: fault ? refuseAgain(fault) : this.refuse(type, piece) };
  }

  /** Runs a type's own validators on a value that has its inner type. */
  validate(value: unknown, type: Type): unknown {
    if (type.kind !== "validated") return value;
    const checked = this.converterFor(type)(value);
    if (checked === FAILED && !latestFault.path.length && latestFault.type.kind === "validated")
      latestFault.type = type;
    return checked;
  }

  /** The engine's converter for one level of a type, which leaves the levels below it to this reader. */
  private converterFor(type: Type): Converter {
    let converter = this.converters.get(type);
    if (converter) return converter;
    const { settings } = this.notation;
    const part =
      (inner: Type): Converter =>
      (piece) =>
        piece === undefined ? compile(inner, settings)(piece) : this.read(piece as Piece, inner);
    if (type.kind === "object") converter = objectConverter(type, settings, part);
    else if (type.kind === "tuple") converter = tupleConverter(type, settings, createBinder(type.elements, part));
    else if ("element" in type) converter = listConverter(type, settings, part(type.element));
    else converter = compile("inner" in type ? define({ ...type, inner: t.unknown }) : type, settings);
    this.converters.set(type, converter);
    return converter;
  }

  private readEntries(entries: readonly Entry[], type: Extract<Type, { kind: "map" | "record" | "object" }>): unknown {
    const result = new Map<unknown, unknown>();
    for (const [keyPiece, piece] of entries) {
      const key = this.read(keyPiece, type.kind === "map" ? type.key : t.string);
      if (key === FAILED) return refuseKey(this.shown(keyPiece));
      if (result.has(key)) return refuse(type, this.shown(keyPiece), sameKeyReason, [stepFor(key)]);
      const value = type.kind === "object" ? piece : this.read(piece, type.value);
      if (value === FAILED) {
        prependFaultPath(key);
        return FAILED;
      }
      result.set(key, value);
    }
    if (type.kind === "map") return result;
    result.delete("__proto__");
    if (type.kind === "record") return Object.fromEntries(result);
    return this.readParts({ form: "dictionary", entries }, result, type);
  }

  private readParts(piece: Piece, parts: object, type: Type): unknown {
    const value = this.converterFor(type)(parts);
    // An error speaks of the text, and not of the pieces that it was taken apart into.
    if (value === FAILED && latestFault.received === parts) latestFault.received = this.shown(piece);
    return value;
  }

  private readUntyped(piece: Piece): unknown {
    if (piece.form === "word") return guess(piece);
    const labelled = piece.form === "labelled";
    const type = labelledType(labelled ? piece.label : piece.form === "list" ? "array" : "record");
    return type ? this.read(labelled ? piece.inner : piece, type) : this.refuse(t.unknown, piece, "an unknown label");
  }

  private readOnce(piece: Piece, type: Type): unknown {
    const results = this.results.get(piece) ?? new Map();
    this.results.set(piece, results);
    const known = results.get(type);
    if (known) return known.fault ? refuseAgain(known.fault) : known.value;
    // A type that reaches itself without going deeper into the text finds this refusal.
    results.set(type, { value: this.refuse(type, piece), fault: { ...latestFault } });
    const value = this.read(piece, type);
    results.set(type, value === FAILED ? { value, fault: { ...latestFault } } : { value });
    return value;
  }

  private refuse(type: Type, piece: Piece, reason?: string): unknown {
    return refuse(type, this.shown(piece), reason);
  }

  /** What an error shows of a piece. A union refuses many, so this must not grow with their size. */
  private shown(piece: Piece): string {
    if (piece.form === "word") return piece.text;
    return piece.form === "labelled" ? `(${piece.label})…` : piece.form === "list" ? "[…]" : "{…}";
  }
}
