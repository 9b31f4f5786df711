import { isIdentifier } from "./source-text.js";

/** The names that a generated file uses itself, for its tables and its type parameters. */
const reserved = /^(?:RegistryTable|TreeTable|T\d+|default|__\w+)$/;

/** The declarations that a generated file holds in place of types that it cannot import. */
export class LocalTypes {
  readonly #declarations = new Map<string, string>();

  /** Takes a free name that is near to the wanted one. */
  reserve(wanted: string, isGlobal: (name: string) => boolean): string {
    const stem = isIdentifier(wanted) && !reserved.test(wanted) ? wanted : "Local";
    let name = stem;
    for (let count = 2; this.#declarations.has(name) || isGlobal(name); count++) name = `${stem}_${count}`;
    // This stands if the checker fails before the type is written out.
    this.#declarations.set(name, `type ${name} = unknown;`);
    return name;
  }

  define(name: string, declaration: string): void {
    this.#declarations.set(name, declaration);
  }

  lines(): string[] {
    return [...this.#declarations.keys()].sort().map((name) => this.#declarations.get(name) as string);
  }
}
