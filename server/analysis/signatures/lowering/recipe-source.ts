import type { Primitive } from "../../../../shared/analysis.js";
import { keySource } from "../../syntax/source-text.js";
import type { ClassReference, Recipe, Shared } from "./recipe.js";

/** How the code at hand spells what a recipe needs from outside. */
export interface Spelling {
  callsight(name: "t" | "validator" | "convert"): string;
  class(reference: ClassReference): string;
}

export function literalSource(value: Primitive): string {
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "string" ? JSON.stringify(value) : Object.is(value, -0) ? "-0" : String(value);
}

/** One expression, on one line. A type that is used twice is declared once, inside a function that is called at once. */
export function recipeSource(root: Recipe, spelling: Spelling): string {
  const uses = new Map<Shared, number>();
  const count = (recipe: Recipe): void => {
    if (recipe.kind === "shared") uses.set(recipe, (uses.get(recipe) ?? 0) + 1);
    if (recipe.kind !== "shared" || uses.get(recipe) === 1) partsOf(recipe).forEach(count);
  };
  count(root);

  const names = new Map<Shared, string>();
  const declarations: string[] = [];
  const all = (recipes: readonly Recipe[]): string => recipes.map(write).join(", ");
  function write(recipe: Recipe): string {
    switch (recipe.kind) {
      case "member":
        return `${spelling.callsight("t")}.${recipe.name}`;
      case "call":
        return `${recipe.on ? write(recipe.on) : spelling.callsight("t")}.${recipe.method}(${all(recipe.args)})`;
      case "import":
        return `${spelling.callsight(recipe.name)}(${all(recipe.args)})`;
      case "constant":
        return literalSource(recipe.value);
      case "list":
        return `[${all(recipe.items)}]`;
      case "fields":
        return recipe.fields.length === 0
          ? "{}"
          : `{ ${recipe.fields.map(([key, part]) => `${keySource(key)}: ${write(part)}`).join(", ")} }`;
      case "class":
        return spelling.class(recipe.class);
      case "lazy":
        return `${spelling.callsight("t")}.lazy(() => ${write(recipe.target)})`;
      case "shared":
        return writeShared(recipe);
    }
  }
  function writeShared(recipe: Shared): string {
    const target = recipe.target as Recipe;
    if (uses.get(recipe) === 1) return write(target);
    const known = names.get(recipe);
    if (known) return known;
    const name = `$type${names.size}`;
    names.set(recipe, name);
    const source = write(target);
    declarations.push(`const ${name} = ${source};`);
    return name;
  }
  const source = write(root);
  return declarations.length === 0 ? source : `(() => { ${declarations.join(" ")} return ${source}; })()`;
}

function partsOf(recipe: Recipe): readonly Recipe[] {
  switch (recipe.kind) {
    case "call":
      return recipe.on ? [recipe.on, ...recipe.args] : recipe.args;
    case "import":
      return recipe.args;
    case "list":
      return recipe.items;
    case "fields":
      return recipe.fields.map(([, part]) => part);
    case "lazy":
    case "shared":
      return recipe.target ? [recipe.target] : [];
    default:
      return [];
  }
}
