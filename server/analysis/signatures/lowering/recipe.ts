import type * as ts from "typescript/ast";
import { convert, opaqueType, type Primitive, type Type, t, validator } from "../../../../shared/analysis.js";
import { standardClass, standInFor } from "../stand-ins.js";

/** An expression over the engine's builders. The server builds it; the build step and the quick fix write it out. */
export type Recipe =
  | { readonly kind: "member"; readonly name: string }
  | {
      readonly kind: "call";
      readonly on: Recipe | undefined;
      readonly method: string;
      readonly args: readonly Recipe[];
    }
  | { readonly kind: "import"; readonly name: "validator" | "convert"; readonly args: readonly Recipe[] }
  | { readonly kind: "constant"; readonly value: Primitive }
  | { readonly kind: "list"; readonly items: readonly Recipe[] }
  | { readonly kind: "fields"; readonly fields: readonly (readonly [string, Recipe])[] }
  | { readonly kind: "class"; readonly class: ClassReference }
  | { readonly kind: "lazy"; readonly target: Recipe }
  | Shared;

/** A type that may be used in several places, itself among them. */
export interface Shared {
  readonly kind: "shared";
  target: Recipe | undefined;
}

export interface ClassReference {
  readonly name: string;
  /** Where it is in the workspace. */
  readonly declaration: ts.ClassLikeDeclaration | undefined;
  /** How the module at hand gets it: by its name, by an import of a file or a package, or as a global. */
  readonly access:
    | { readonly kind: "name" | "global" }
    | { readonly kind: "import"; readonly specifier: string; readonly exported: string };
}

export const member = (name: string): Recipe => ({ kind: "member", name });
export const constant = (value: Primitive): Recipe => ({ kind: "constant", value });
export const list = (items: readonly Recipe[]): Recipe => ({ kind: "list", items });
export const build = (method: string, ...args: Recipe[]): Recipe => ({ kind: "call", on: undefined, method, args });
export const modify = (on: Recipe, method: string, ...args: Recipe[]): Recipe => ({ kind: "call", on, method, args });

export function optional(recipe: Recipe): Recipe {
  return modify(required(recipe), "optional");
}

export function required(recipe: Recipe): Recipe {
  return recipe.kind === "call" && recipe.method === "optional" && recipe.on ? recipe.on : recipe;
}

const longestShownPath = 6;

/** A type has no run-time form. */
export class Unreflectable extends Error {
  /** The parameter and the fields that lead to it. */
  readonly path: string[] = [];

  /** What a message calls the part that cannot be reflected. A type that expands without end has a very long path. */
  get subject(): string {
    const shown: string = this.path.slice(0, longestShownPath).join(".");
    return this.path.length > longestShownPath ? `${shown}…` : shown || "it";
  }
}

/** What `JSON.parse` gives, or a constant. */
export function data(value: unknown): Recipe {
  if (Array.isArray(value)) return list(value.map(data));
  if (typeof value !== "object" || value === null) return constant(value as Primitive);
  return { kind: "fields", fields: Object.entries(value).map(([key, part]) => [key, data(part)]) };
}

/** The type that the written-out recipe makes at run time, with stand-ins for classes. */
export function typeFrom(root: Recipe): Type {
  const made = new Map<Shared, unknown>();
  const make = (recipe: Recipe): unknown => {
    switch (recipe.kind) {
      case "member":
        return t[recipe.name as keyof typeof t];
      case "call": {
        const target = (recipe.on ? make(recipe.on) : t) as Record<string, (...args: unknown[]) => unknown>;
        return target[recipe.method]?.(...recipe.args.map(make));
      }
      case "import":
        return Reflect.apply(recipe.name === "convert" ? convert : validator, undefined, recipe.args.map(make));
      case "constant":
        return recipe.value;
      case "list":
        return recipe.items.map(make);
      case "fields":
        return Object.fromEntries(recipe.fields.map(([key, part]) => [key, make(part)]));
      case "class":
        return (
          standardClass(recipe.class.access.kind === "global" ? recipe.class.name : "") ??
          standInFor(recipe.class.declaration, recipe.class.name)
        );
      case "lazy":
        return t.lazy(() => make(recipe.target) as Type);
      case "shared":
        if (!made.has(recipe)) made.set(recipe, recipe.target ? make(recipe.target) : opaqueType("unknown"));
        return made.get(recipe);
    }
  };
  return make(root) as Type;
}
