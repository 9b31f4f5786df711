import { CallsightError } from "../errors/error.js";
import type { JsonSchema } from "./schema.js";

/** A lazy type may make new types without end. */
const MAX_DEFINITIONS = 2000;

/** The `$defs` of one document. */
export interface Definitions {
  /** Refers to the one definition for `key`. `build` runs later, and is told the pointer to it. */
  refer(key: object, name: string | undefined, build: (pointer: string) => JsonSchema): JsonSchema;
  /** The root, with all that it refers to. */
  complete(root: JsonSchema): JsonSchema;
}

export function createDefinitions(): Definitions {
  const names = new Map<object, string>();
  const builders = new Map<string, (pointer: string) => JsonSchema>();
  return {
    refer(key, wanted, build) {
      let name = names.get(key);
      if (name === undefined) {
        if (names.size >= MAX_DEFINITIONS) {
          throw new CallsightError(
            "invalid-definition",
            `more than ${MAX_DEFINITIONS} lazy types; t.lazy has to give a constant, not a new type each time`,
          );
        }
        const stem = wanted?.replace(/[^A-Za-z\d]/g, "") || "Type";
        name = stem;
        for (let count = 2; builders.has(name); count++) name = `${stem}${count}`;
        names.set(key, name);
        builders.set(name, build);
      }
      return { $ref: `#/$defs/${name}` };
    },
    complete(root) {
      // Building a definition may add others, which the iteration then reaches.
      const built = Array.from(builders, ([name, build]) => [name, build(`#/$defs/${name}`)]);
      return built.length ? { ...root, $defs: Object.fromEntries(built) } : root;
    },
  };
}
