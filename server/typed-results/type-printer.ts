import * as ts from "typescript/ast";
import {
  type Checker,
  ElementFlags,
  type Signature,
  SymbolFlags,
  type TupleTypeReference,
  type Type,
  TypeFlags,
  type Symbol as TypeSymbol,
} from "typescript/sync";
import { isHidden } from "../analysis/checker/members.js";
import type { LocalTypes } from "./local-types.js";
import { isIdentifier, quoted, unionText } from "./source-text.js";
import type { TypeNames } from "./type-names.js";

/** Past either bound, the rest of a result is `unknown`. Some types expand without end. */
const deepestNesting = 40;
const mostTypesInResult = 5000;

/** Where a type is being written. */
interface Within {
  /** The names of the type parameters in scope, by the ids of their types. */
  readonly parameters: ReadonlyMap<number, string>;
  /** The ids of the types that are being written out around it. */
  readonly open: readonly number[];
  readonly depth: number;
}

/** Writes the types of one program as source text that means the same in a generated file. */
export class TypePrinter {
  /** The names of the local declarations, by the ids of their types. */
  readonly #declared = new Map<number, string>();
  #remaining = 0;

  constructor(
    private readonly checker: Checker,
    readonly names: TypeNames,
    private readonly locals: LocalTypes,
  ) {}

  print(type: Type): string {
    this.#remaining = mostTypesInResult;
    return this.#print(type, { parameters: new Map(), open: [], depth: 0 });
  }

  #print(type: Type, outer: Within): string {
    if (type.isErrorType()) return "unknown";
    if (type.flags & TypeFlags.Boolean) return "boolean";
    if (type.isBooleanLiteralType()) return String(type.value);
    if (type.isIntrinsicType()) return type.flags & TypeFlags.Any ? "any" : type.intrinsicName;
    if (type.isUniqueESSymbolType()) return "symbol";
    if (outer.depth > deepestNesting || this.#remaining-- < 0) return "unknown";
    const within = { ...outer, depth: outer.depth + 1 };
    const named = this.#byName(type, within);
    if (named) return named;
    if (within.open.includes(type.id))
      return type.isTypeParameter() ? "any" : this.#declare(type, "Recursive", [], within);
    return this.#writeOut(type, { ...within, open: [...within.open, type.id] });
  }

  /** Refers to a type by its own name, or by that of a local declaration. */
  #byName(type: Type, within: Within): string | undefined {
    const { checker } = this;
    const applied = (name: string, args: readonly Type[]): string =>
      args.length > 0 ? `${name}<${args.map((each) => this.#print(each, within)).join(", ")}>` : name;
    if (type.isTypeParameter()) return within.parameters.get(type.id);
    if (type.flags & TypeFlags.EnumLike) {
      const symbol = type.getSymbol();
      return symbol && this.names.of(symbol);
    }
    const alias = type.getAliasSymbol();
    if (alias) {
      const args = type.getAliasTypeArguments();
      // This is what a `tryCall` by name gives while analysis hides the generated types. It may really be a promise.
      if (alias.name === "CallResult" && args[0] && args[0].flags & TypeFlags.Unknown) return "unknown";
      const name = this.names.of(alias);
      if (name) return applied(name, args);
      if (args.length === 0) return this.#declare(type, alias.name, [], within);
    }
    if (!type.isTypeReference() && !type.isClassOrInterface()) return undefined;
    if (type.isTupleType()) return undefined;
    const target = type.isTypeReference() ? type.getTarget() : type;
    const symbol = target.getSymbol();
    if (!symbol || target.getOuterTypeParameters().length > 0) return undefined;
    const parameters = target.getLocalTypeParameters();
    const args = parameters.length > 0 ? checker.getTypeArguments(type).slice(0, parameters.length) : [];
    return applied(this.names.of(symbol) ?? this.#declare(target, symbol.name, parameters, within), args);
  }

  #declare(type: Type, wanted: string, parameters: readonly Type[], { depth }: Within): string {
    const known = this.#declared.get(type.id);
    if (known) return known;
    const name = this.locals.reserve(wanted, (each) => this.names.isGlobal(each));
    this.#declared.set(type.id, name);
    const [list, within] = this.#withParameters(parameters, { parameters: new Map(), open: [], depth });
    this.locals.define(name, `type ${name}${list} = ${this.#writeOut(type, within)};`);
    return name;
  }

  #withParameters(types: readonly Type[], outer: Within): [list: string, within: Within] {
    const parameters = new Map(outer.parameters);
    for (const [index, { id }] of types.entries()) parameters.set(id, `T${outer.parameters.size + index + 1}`);
    const within = { ...outer, parameters };
    const declared = types.map((each) => {
      const constraint = each.isTypeParameter() ? each.getConstraint() : undefined;
      return `${parameters.get(each.id)}${constraint ? ` extends ${this.#print(constraint, within)}` : ""}`;
    });
    return [declared.length > 0 ? `<${declared.join(", ")}>` : "", within];
  }

  #writeOut(type: Type, within: Within): string {
    const print = (inner: Type): string => this.#print(inner, within);
    if (type.isStringLiteralType()) return quoted(type.value);
    if (type.isNumberLiteralType()) return Number.isFinite(type.value) ? String(type.value) : "number";
    if (type.isBigIntLiteralType()) return `${type.value}n`;
    if (type.isUnionType()) {
      // The origin keeps the names in `Status | undefined`, where the union itself has only the members of `Status`.
      const origin = type.getOrigin();
      return unionText((origin?.isUnionType() ? origin : type).getTypes().map(print));
    }
    if (type.isIntersectionType()) return type.getTypes().map(print).map(grouped).join(" & ");
    if (type.isTemplateLiteralType()) {
      const holes = type.getTypes().map((each) => `\${${each.isIntrinsicType() ? print(each) : "string"}}`);
      const inert = (text: string): string => quoted(text).slice(1, -1).replace(/[`$]/g, "\\$&");
      return `\`${type.texts.map((text, index) => inert(text) + (holes[index] ?? "")).join("")}\``;
    }
    if (type.isTupleType()) return this.#tuple(type, within);
    if (type.isObjectType()) return this.#object(type, within);
    const isInScope = (inner: Type): boolean => within.parameters.has(inner.id);
    if (type.isIndexType() && isInScope(type.getTarget())) return `keyof ${print(type.getTarget())}`;
    if (type.isIndexedAccessType() && isInScope(type.getObjectType())) {
      return `${print(type.getObjectType())}[${print(type.getIndexType())}]`;
    }
    // A call by name gives no type arguments, so all that is known of a generic result is its constraint.
    const constraint = this.checker.getBaseConstraintOfType(type);
    return constraint && constraint.id !== type.id ? print(constraint) : "unknown";
  }

  #tuple(type: TupleTypeReference, within: Within): string {
    const target = type.getTarget();
    const types = this.checker.getTypeArguments(type);
    const elements = target.elementFlags.map((flag, index) => {
      const text = this.#print(types[index] as Type, within);
      if (flag & ElementFlags.Variadic) return `...${text === "unknown" ? "unknown[]" : grouped(text)}`;
      if (flag & ElementFlags.Rest) return `...Array<${text}>`;
      return flag & ElementFlags.Optional ? `${grouped(text)}?` : text;
    });
    return `${target.readonly ? "readonly " : ""}[${elements.join(", ")}]`;
  }

  #object(type: Type, within: Within): string {
    const members = [
      ...type.getCallSignatures().map((each) => this.#signature(each, within)),
      ...type.getConstructSignatures().map((each) => `new ${this.#signature(each, within)}`),
      ...type.getIndexInfos().map(({ keyType, valueType, isReadonly }) => {
        const key = this.#print(keyType, within);
        return `${isReadonly ? "readonly " : ""}[key: ${key}]: ${this.#print(valueType, within)}`;
      }),
      ...type.getProperties().flatMap((each) => this.#property(each, within)),
    ];
    if (members.length > 0) return `{ ${members.join("; ")} }`;
    return type.isMappedType() && within.parameters.size > 0 ? "unknown" : "{}";
  }

  #property(symbol: TypeSymbol, within: Within): string[] {
    const key = keyOf(symbol);
    const declaration = symbol.valueDeclaration?.resolve();
    if (key === undefined || (declaration && isHidden(declaration))) return [];
    const optional = symbol.flags & SymbolFlags.Optional ? "?" : "";
    const type = optional ? this.checker.getNonMissingTypeOfSymbol(symbol) : this.checker.getTypeOfSymbol(symbol);
    const signatures = symbol.flags & SymbolFlags.Method ? type.getCallSignatures() : [];
    if (signatures.length > 0) return signatures.map((each) => `${key}${optional}${this.#signature(each, within)}`);
    const modifier = this.checker.isReadonlySymbol(symbol) ? "readonly " : "";
    return [`${modifier}${key}${optional}: ${this.#print(type, within)}`];
  }

  #signature(signature: Signature, outer: Within): string {
    const [list, within] = this.#withParameters(signature.getTypeParameters(), outer);
    const symbols = signature.getParameters();
    // A parameter with a default is optional only if all those after it are.
    const isRest = (index: number): boolean => signature.hasRestParameter && index === symbols.length - 1;
    const isOptional = (symbol: TypeSymbol, index: number): boolean => {
      const node = symbol.valueDeclaration?.resolve();
      return isRest(index) || (!!node && ts.isParameterDeclaration(node) && !!(node.questionToken ?? node.initializer));
    };
    const lastRequired = symbols.map(isOptional).lastIndexOf(false);
    const parameters = symbols.map((symbol, index) => {
      const name = isIdentifier(symbol.name) ? symbol.name : `argument${index}`;
      const text = this.#print(this.checker.getTypeOfSymbol(symbol), within);
      if (isRest(index)) return `...${name}: ${text === "unknown" ? "never" : text}`;
      return `${name}${index > lastRequired ? "?" : ""}: ${text}`;
    });
    return `${list}(${parameters.join(", ")}): ${this.#print(signature.getReturnType(), within)}`;
  }
}

function grouped(text: string): string {
  return text.includes(" ") ? `(${text})` : text;
}

/** Nothing for a `#private` name, and for a symbol other than those that the language defines. */
function keyOf({ name, escapedName }: TypeSymbol): string | undefined {
  if (/^__[@#]/.test(escapedName as string)) {
    const known = /^__@(iterator|asyncIterator|toPrimitive|toStringTag|dispose|asyncDispose)(?:@|$)/.exec(name);
    return known ? `[Symbol.${known[1]}]` : undefined;
  }
  return isIdentifier(name) && name !== "new" ? name : quoted(name);
}
