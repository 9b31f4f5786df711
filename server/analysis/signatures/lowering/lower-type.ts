import * as ts from "typescript/ast";
import {
  type Checker,
  ElementFlags,
  IndexKind,
  SymbolFlags,
  type Type,
  TypeFlags,
  type Symbol as TypeScriptSymbol,
} from "typescript/sync";
import { t } from "../../../../shared/analysis.js";
import { isHidden } from "../../checker/members.js";
import { isStandardLibrary } from "../../checker/type-shapes.js";
import { type Documentation, documentationOf, undocumented } from "../../syntax/documentation.js";
import { hasModifier } from "../../syntax/nodes.js";
import { typeText } from "../plain-signatures.js";
import { annotate } from "./annotate.js";
import {
  build,
  type ClassReference,
  constant,
  list,
  member,
  modify,
  optional,
  type Recipe,
  type Shared,
  Unreflectable,
} from "./recipe.js";

export interface LoweringHost {
  readonly checker: Checker;
  /** Nothing where the module at hand cannot get at the class. */
  classReference(symbol: TypeScriptSymbol): ClassReference | undefined;
  isCallsight(symbol: TypeScriptSymbol): boolean;
  /** Notes a declaration that the result depends on. */
  visit(symbol: TypeScriptSymbol): void;
}

/** A generic type can make new types without end. */
const maximumDepth = 60;
const maximumTypes = 5000;

const scalars: readonly [TypeFlags, string][] = [
  [TypeFlags.String, "string"],
  [TypeFlags.Number | TypeFlags.Enum, "number"],
  [TypeFlags.Boolean, "boolean"],
  [TypeFlags.BigInt, "bigint"],
  [TypeFlags.Unknown, "unknown"],
];

/** Turns the checker's types into recipes. It is the one lowering: the server and the build step both use it. */
export class Lowering {
  readonly #host: LoweringHost;
  #shared = new Map<Type, Shared>();
  #depth = 0;
  #count = 0;

  constructor(host: LoweringHost) {
    this.#host = host;
  }

  lower(type: Type): Recipe {
    const { flags } = type;
    const scalar = scalars.find(([mask]) => flags & mask && !(flags & TypeFlags.Union && flags & TypeFlags.EnumLike));
    if (scalar) return member(scalar[1]);
    if (type.isErrorType()) throw new Unreflectable("its type cannot be resolved");
    if (flags & TypeFlags.Any) return member("unknown");
    if (type.isLiteralType()) return build("literal", constant(type.value));
    if (flags & TypeFlags.Null) return build("literal", constant(null));
    if (flags & TypeFlags.VoidLike) return modify(build("literal", constant(undefined)), "optional");
    if (type.isUnionType()) return this.#union(type.getTypes());
    if (flags & TypeFlags.TypeParameter) return this.#constraint(type);
    const primitive = type.isIntersectionType()
      ? type.getTypes().find((part) => part.flags & TypeFlags.Primitive)
      : undefined;
    if (primitive && type.isIntersectionType()) return this.#marked(primitive, type.getTypes());
    if (!(flags & (TypeFlags.Object | TypeFlags.Intersection))) throw this.#refuse(type, "has no run-time form");
    return this.#structured(type);
  }

  /** Runs a part, and says where in the whole it lies if it fails. */
  within(step: string, lower: () => Recipe): Recipe {
    try {
      return lower();
    } catch (error) {
      if (error instanceof Unreflectable) error.path.unshift(step);
      throw error;
    }
  }

  #refuse(type: Type, why: string): Unreflectable {
    return new Unreflectable(`${typeText(this.#host.checker, type)} ${why}`);
  }

  #union(members: readonly Type[]): Recipe {
    const present = members.filter(({ flags }) => !(flags & (TypeFlags.VoidLike | TypeFlags.Null)));
    const isBoolean = present.filter(({ flags }) => flags & TypeFlags.BooleanLiteral).length === 2;
    const literals = present.flatMap((part) =>
      part.isLiteralType() && !(isBoolean && part.isBooleanLiteralType()) ? [constant(part.value)] : [],
    );
    const parts = [
      ...(literals.length > 0
        ? [
            literals.length === 1
              ? build("literal", ...literals)
              : build("enum", enumMembers(present) ?? list(literals)),
          ]
        : []),
      ...present.filter((part) => !part.isLiteralType()).map((part) => this.lower(part)),
      // Every number converts to a boolean, so that comes last.
      ...(isBoolean ? [member("boolean")] : []),
    ];
    let recipe = parts.length > 1 ? build("union", list(parts)) : (parts[0] ?? build("literal", constant(null)));
    if (parts.length > 0 && members.some(({ flags }) => flags & TypeFlags.Null)) recipe = modify(recipe, "nullable");
    return members.some(({ flags }) => flags & TypeFlags.VoidLike) ? modify(recipe, "optional") : recipe;
  }

  /** Converting to an object constraint would drop the keys that the caller's own type adds. */
  #constraint(type: Type): Recipe {
    const constraint = this.#host.checker.getBaseConstraintOfType(type);
    const parts = constraint?.isUnionType() ? constraint.getTypes() : constraint ? [constraint] : [];
    if (constraint && parts.every(({ flags }) => flags & TypeFlags.Primitive)) return this.lower(constraint);
    throw this.#refuse(type, "is a type parameter; give the function its type arguments, as in fn<string>");
  }

  /** A sized number, or a primitive with a brand, which does not exist at run time. */
  #marked(primitive: Type, parts: readonly Type[]): Recipe {
    const marks = parts.filter((part) => part !== primitive).flatMap((part) => part.getProperties());
    const name = marks.map((mark) => mark.name).find((key) => key.startsWith("~") && Object.hasOwn(t, key.slice(1)));
    return name ? member(name.slice(1)) : this.lower(primitive);
  }

  #structured(type: Type): Recipe {
    const known = this.#shared.get(type);
    if (known) return known.target ? known : { kind: "lazy", target: known };
    if (this.#depth >= maximumDepth || ++this.#count > maximumTypes) throw this.#refuse(type, "expands without end");
    const shared: Shared = { kind: "shared", target: undefined };
    this.#shared.set(type, shared);
    this.#depth++;
    try {
      shared.target = this.#container(type) ?? this.#object(type);
    } finally {
      this.#depth--;
    }
    if (shared.target.kind !== "member") return shared;
    this.#shared.delete(type);
    return shared.target;
  }

  #container(type: Type): Recipe | undefined {
    const { checker } = this.#host;
    const symbol = type.getSymbol();
    const argument = (index: number): Recipe =>
      this.lower((type.isTypeReference() && checker.getTypeArguments(type)[index]) || checker.getUnknownType());
    if (type.isTupleType()) return build("tuple", list(this.elements(type)));
    if (this.#isContext(type)) return member("context");
    switch (isStandardLibrary(symbol) ? symbol?.name.replace(/^Readonly/, "") : undefined) {
      case "Array":
        return build("array", argument(0));
      case "Set":
        return build("set", argument(0));
      case "Map":
        return build("map", argument(0), argument(1));
      case "Date":
        return member("date");
      case "Uint8Array":
        return member("bytes");
      default:
        return undefined;
    }
  }

  /** Callsight's `Context`, `interface AppContext extends Context`, or `Context & { user: User }`. */
  #isContext(type: Type): boolean {
    const symbol = type.getSymbol();
    if (symbol?.name === "Context" && this.#host.isCallsight(symbol)) return true;
    if (type.isIntersectionType()) return type.getTypes().some((part) => this.#isContext(part));
    if (!symbol || !(symbol.flags & SymbolFlags.Interface) || isStandardLibrary(symbol)) return false;
    const bases = this.#host.checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
    const isContext = bases.some((base) => this.#isContext(base));
    if (isContext) this.#host.visit(symbol);
    return isContext;
  }

  /** The elements of a tuple, which are written as parameters are. */
  elements(type: Type): Recipe[] {
    if (!type.isTupleType()) return [];
    const { elementFlags } = type.getTarget();
    const types = this.#host.checker.getTypeArguments(type);
    return elementFlags.map((flag, index) => {
      if (flag & ElementFlags.Variable && index < elementFlags.length - 1)
        throw this.#refuse(type, "has a rest element that is not its last");
      const element = this.within(`${index}`, () => this.lower(types[index] as Type));
      return flag & ElementFlags.Variable
        ? build("rest", element)
        : flag & ElementFlags.Optional
          ? optional(element)
          : element;
    });
  }

  #object(type: Type): Recipe {
    const symbol = type.getSymbol();
    if (
      type.getCallSignatures().length > 0 ||
      type.getConstructSignatures().length > 0 ||
      (symbol?.name === "Function" && isStandardLibrary(symbol))
    ) {
      throw this.#refuse(type, "is a function, which has no run-time form");
    }
    if (
      symbol &&
      (symbol.flags & SymbolFlags.Class ||
        (symbol.flags & SymbolFlags.Interface &&
          symbol.flags & SymbolFlags.Variable &&
          symbol.declarations.every(({ path }) => /\.d\.[cm]?ts$/.test(path))))
    ) {
      return this.#class(type, symbol);
    }
    const { checker } = this.#host;
    const properties = type.getProperties();
    const indexed =
      checker.getIndexTypeOfType(type, IndexKind.String) ?? checker.getIndexTypeOfType(type, IndexKind.Number);
    if (indexed && properties.length > 0) throw this.#refuse(type, "has both fields and an index signature");
    if (indexed) return build("record", this.lower(indexed));
    const name = [type.getAliasSymbol(), symbol].find(
      (each) => each && !each.name.startsWith("__") && !isStandardLibrary(each),
    );
    return this.#named(build("object", this.#fields(properties, false)), name);
  }

  #fields(properties: readonly TypeScriptSymbol[], inClass: boolean): Recipe {
    const types = properties.length > 0 ? this.#host.checker.getTypeOfSymbol(properties) : [];
    const fields = properties.map((property, index): [string, Recipe] => {
      this.#host.visit(property);
      const declaration = property.declarations[0]?.resolve();
      const isInitialized =
        inClass && declaration !== undefined && !(ts.isPropertyDeclaration(declaration) && !declaration.initializer);
      const recipe = this.within(property.name, () => {
        if (/^(?:__|\W)@/.test(property.escapedName)) throw new Unreflectable("a symbol as a key has no run-time form");
        const lowered = this.lower(types[index] as Type);
        const documentation: Documentation = declaration ? documentationOf(declaration) : undocumented;
        return annotate(
          property.flags & SymbolFlags.Optional || isInitialized ? optional(lowered) : lowered,
          documentation,
        );
      });
      return [property.name, recipe];
    });
    return { kind: "fields", fields };
  }

  #named(recipe: Recipe, symbol: TypeScriptSymbol | undefined): Recipe {
    if (!symbol) return recipe;
    this.#host.visit(symbol);
    const declaration = symbol.declarations[0]?.resolve();
    const text = declaration ? documentationOf(declaration).text : "";
    const named = modify(recipe, "named", constant(symbol.name));
    return text ? modify(named, "doc", constant(text)) : named;
  }

  /** A class of public data that `new` makes without arguments is converted to; of any other, only an instance passes. */
  #class(type: Type, symbol: TypeScriptSymbol): Recipe {
    this.#host.visit(symbol);
    const reference = this.#host.classReference(symbol);
    if (!reference) throw this.#refuse(type, "is a class that this module cannot import; export it");
    const named: Recipe = { kind: "class", class: reference };
    const properties = type.getProperties().filter(isPublicData);
    let recipe = build("instance", named);
    if (
      reference.declaration &&
      !hasModifier(reference.declaration, ts.SyntaxKind.AbstractKeyword) &&
      properties.length > 0 &&
      this.#needsNoArguments(symbol)
    ) {
      const before = new Map(this.#shared);
      try {
        recipe = this.#named(
          build("object", this.#fields(properties, true), { kind: "fields", fields: [["class", named]] }),
          symbol,
        );
      } catch (error) {
        if (!(error instanceof Unreflectable)) throw error;
        this.#shared = before;
      }
    }
    // The class may be declared further down, or in a module that is still loading.
    return reference.declaration ? { kind: "lazy", target: recipe } : recipe;
  }

  #needsNoArguments(symbol: TypeScriptSymbol): boolean {
    return this.#host.checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .some((signature) => {
        const node = signature.declaration?.resolve();
        if (!node || !ts.isConstructorDeclaration(node)) return signature.parameters.length === 0;
        return (
          !isHidden(node) &&
          node.parameters.every((each) => each.questionToken ?? each.initializer ?? each.dotDotDotToken)
        );
      });
  }
}

/** The members of a numeric enum by name, since its numbers alone tell a client nothing. */
function enumMembers(types: readonly Type[]): Recipe | undefined {
  const literals = types.filter((type) => type.isLiteralType());
  const members = new Map<string, Recipe>();
  for (const type of literals) {
    const name = type.flags & TypeFlags.EnumLiteral ? type.getSymbol()?.name : undefined;
    if (name && type.isNumberLiteralType()) members.set(name, constant(type.value));
  }
  return members.size === literals.length ? { kind: "fields", fields: [...members] } : undefined;
}

function isPublicData(property: TypeScriptSymbol): boolean {
  const declaration =
    property.flags & SymbolFlags.Property && !property.name.startsWith("#")
      ? property.declarations[0]?.resolve()
      : undefined;
  return declaration !== undefined && !isHidden(declaration);
}
