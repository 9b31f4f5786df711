import type { Site } from "../model.js";

/** An argument by its index, or a property of one, as in `"0.name"`. */
export type Position = number | string;

/** What marks the registrations and calls of one kind of registry. It is plain data. */
export interface Dialect {
  readonly name: string;
  /** The packages whose use switches the dialect on. */
  readonly packages?: readonly string[];
  /** A word that the file which imports the package also has to hold. */
  readonly requires?: string;
  /**
   * Where each registry is an object of its own: the packages' function that makes one, and its type. A callee is
   * then a method of that object. Otherwise an application has one registry.
   */
  readonly registry?: {
    readonly factory: string;
    readonly type: string;
    /** The methods that return the same registry, beside those that register. */
    readonly views?: readonly string[];
  };
  /** Whether arguments are counted and typed as strictly as in a direct call. Otherwise a surplus is only a warning. */
  readonly strict?: boolean;
  readonly tables?: Readonly<Record<string, TableRule>>;
  readonly sites: readonly SiteRule[];
}

/** One set of names. A call reaches only the registrations of its own table. */
export interface TableRule {
  /** Whether registering a name twice throws. */
  readonly unique?: boolean;
  /** Where names are paths: the characters between their segments. */
  readonly separators?: string;
  /** The table that gains a path's leading segments when the path is registered. */
  readonly parentsIn?: string;
}

export interface SiteRule {
  readonly role: Site["role"];
  /**
   * The end of the path that is called: `bus.on` matches `this.bus.on(…)`, and `on` of anything declared as a `Bus`.
   * With a package in front, as in `vscode#commands.registerCommand`, it has to be that package's export.
   */
  readonly callee: string | readonly string[];
  /** `names` by default. */
  readonly table?: string;
  /** Where the name is; the first argument by default. */
  readonly name?: Position;
  /** Whether the name may be left out, so that the handler comes first and goes by its own name. */
  readonly ownName?: boolean;
  /** Where the function or value is that a registration stores; after the name by default. */
  readonly handler?: Position;
  /** Where a registration says that it may replace another. */
  readonly replace?: Position;
  /** Where a call's arguments start; after the name by default. */
  readonly arguments?: number;
  /** Where references to provided values stand in for the arguments: from an index on, or as an array. */
  readonly references?: Position;
  /** Whether a call's type argument says what it returns. */
  readonly typedResult?: boolean;
  /** Whether the site only asks about the name, so that an unknown one is no fault. */
  readonly probe?: boolean;
}

export const defaultTable = "names";

export function calleesOf(rule: SiteRule): readonly string[] {
  return typeof rule.callee === "string" ? [rule.callee] : rule.callee;
}

/** The last word of a callee, which has to stand in any file that holds such a site. */
export function wordOf(callee: string): string {
  return /[^.#]*$/.exec(callee)?.[0] ?? callee;
}

export function tableKey(dialect: Dialect, table: string): string {
  return `${dialect.name}/${table}`;
}
