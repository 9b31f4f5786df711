import { type Checker, type Type as DeclaredType, SymbolFlags, TypeFlags } from "typescript/sync";
import {
  alternativesOf,
  annotationsOf,
  describeShape,
  describeType,
  inputOfSchema,
  isOptional,
  keysOf,
  type Parameter,
  type Type,
  t,
} from "../../../shared/analysis.js";
import { formsOf, type Key, partsUnder, propertiesOf } from "../../analysis/checker/members.js";
import { isStandardLibrary } from "../../analysis/checker/type-shapes.js";
import { type Demand, isDemand } from "../../analysis/signatures/demands.js";
import { typeText } from "../../analysis/signatures/plain-signatures.js";

/** One form that a value may take, for a converting function and a plain one alike. Its parts are read on demand. */
export interface Expected {
  /** Present where it is one of these values and nothing else. */
  readonly constants?: readonly unknown[];
  readonly fields?: ReadonlyMap<string, ExpectedField>;
  /** What goes under a key that is no field. */
  readonly other?: (key: string) => Expected[];
  readonly item?: (index: number) => Expected[];
}

export interface ExpectedField {
  readonly optional: boolean;
  readonly aliases: readonly string[];
  readonly documentation: string | undefined;
  readonly label: () => string;
  readonly expected: () => Expected[];
}

export function expectedOfType(root: Type | undefined): Expected[] {
  return (root ? alternativesOf(root) : []).flatMap((type): Expected[] => {
    switch (type.kind) {
      case "literal":
        return [{ constants: [type.value] }];
      case "enum":
        return [{ constants: type.values }];
      case "schema":
        return expectedOfType(inputOfSchema(type));
      case "rest":
        return expectedOfType(type.element);
      case "array":
      case "set":
        return [{ item: () => expectedOfType(type.element) }];
      case "tuple": {
        const last = type.elements.at(-1);
        return [
          { item: (index) => expectedOfType(type.elements[index] ?? (last?.kind === "rest" ? last : undefined)) },
        ];
      }
      case "record":
        return [{ other: () => expectedOfType(type.value) }];
      case "map": {
        const field = { ...fieldOfType(type.value), optional: true };
        const fields = new Map(stringsOf(expectedOfType(type.key)).map((key) => [key, field]));
        return [{ fields, other: field.expected }];
      }
      case "object":
        return [{ fields: new Map([...type.fields].map(([key, field]) => [key, fieldOfType(field)])) }];
      default:
        return "inner" in type || type.kind === "union" || type.kind === "lazy" ? [] : [{}];
    }
  });
}

/** Arguments by name. A function whose only parameter is an object takes that object's own keys. */
export function expectedOfParameters(parameters: readonly Pick<Parameter, "name" | "type">[]): Expected[] {
  const own = parameters.length === 1 ? expectedOfType(parameters[0]?.type).filter(({ fields }) => fields) : [];
  const keys = keysOf(parameters);
  const fields = new Map(
    parameters.map(({ type }, index) => {
      const field = fieldOfType(type.kind === "rest" ? t.array(type.element).optional() : type);
      return [keys[index] as string, field];
    }),
  );
  const under = (key: string): Expected[] => expectedUnder({ fields }, key);
  return own.length > 0 ? own.map((form) => ({ ...form, other: under })) : [{ fields }];
}

function fieldOfType(type: Type): ExpectedField {
  const { aliases, doc } = annotationsOf(type);
  return {
    optional: isOptional(type),
    aliases,
    documentation: doc,
    label: () => describeType(type),
    expected: () => expectedOfType(type),
  };
}

/** The keys that a destructuring pattern reads. */
export function expectedOfDemand({ demand, fields }: Demand): Expected[] {
  if (demand !== "keys") return [];
  const expected = [...fields].map(([key, { shape, optional }]): [string, ExpectedField] => [
    key,
    {
      optional,
      aliases: [],
      documentation: undefined,
      label: () => describeShape(shape),
      expected: () => (isDemand(shape) ? expectedOfDemand(shape) : []),
    },
  ]);
  return [{ fields: new Map(expected) }];
}

/** Puts a question to the checker. One that fails has no answer. */
export type Ask = <Answer>(question: (checker: Checker) => Answer) => Answer | undefined;

/** Reads the checker's type itself, because a shape ends after a few levels. */
export function expectedOfDeclared(ask: Ask, declared: (checker: Checker) => readonly DeclaredType[]): Expected[] {
  const read = (checker: Checker, type: DeclaredType): Expected => {
    if (type.isLiteralType()) return { constants: [type.value] };
    if (type.flags & TypeFlags.Primitive) return {};
    const under = (key: Key): Expected[] => expectedOfDeclared(ask, (again) => partsUnder(again, type, key));
    // A list, a date or a map has properties too, but nobody writes one as an object.
    const isList = type.isTupleType() || checker.isArrayLikeType(type);
    if (isList) return { item: under };
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & SymbolFlags.Variable && isStandardLibrary(symbol)) return {};
    const fields = propertiesOf(checker, type).map((property): [string, ExpectedField] => [
      property.name,
      {
        optional: (property.flags & SymbolFlags.Optional) !== 0,
        aliases: [],
        documentation: undefined,
        label: () => ask((again) => typeText(again, again.getTypeOfSymbol(property))) ?? "",
        expected: () => under(property.name),
      },
    ]);
    return { fields: new Map(fields), other: under };
  };
  return (
    ask((checker) => declared(checker).flatMap((type) => formsOf(checker, type).map((form) => read(checker, form)))) ??
    []
  );
}

export function stringsOf(forms: readonly Expected[]): string[] {
  return [...new Set(forms.flatMap(({ constants = [] }) => constants.filter((each) => typeof each === "string")))];
}

export function expectedUnder({ fields, other }: Expected, key: string): Expected[] {
  const field = fields?.get(key) ?? [...(fields?.values() ?? [])].find(({ aliases }) => aliases.includes(key));
  return field?.expected() ?? other?.(key) ?? [];
}
