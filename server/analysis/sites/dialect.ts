import type { LinkRule, PropertyRule } from "./written-rules.js";

/** A mention uses a name without passing arguments to it. */
export type Role = "registration" | "call" | "mention" | "removal";

/** An argument by its index, or a property of one, as in `"0.name"`. */
export type Position = number | string;

/**
 * What marks the registrations and calls of one kind of registry. It is plain data, and a `callsight.json` can say all
 * of it but six keys: `folder` and `declared` record that it came from such a file, and `references`, `service`, `byName` and
 * `needsInstance` mean something only to the code of Callsight's own dialects.
 */
export interface Dialect {
  readonly name: string;
  /** The packages whose use switches the dialect on. */
  readonly packages?: readonly string[];
  /** Text that a file has to hold as well, for its import of a package to switch the dialect on. */
  readonly requiredText?: string;
  /** Text that switches the dialect on without an import, such as `Meteor.call`. */
  readonly globals?: readonly string[];
  /** What marks an application's folder: a key of its `package.json`, a file in it, or text in its package's code. */
  readonly application?: {
    readonly manifest?: string;
    readonly file?: string;
    /** Where `file` is JSON whose name other tools use too: one that has keys, and none of these, marks nothing. */
    readonly fileKeys?: readonly string[];
    readonly text?: readonly string[];
  };
  /** For a dialect that a `callsight.json` declares: the folder that it holds for. */
  readonly folder?: string;
  /** Whether discovery has made it, for a registry that nobody declared. */
  readonly isDiscovered?: boolean;
  /** For such a dialect: how a `callsight.json` would declare it, where the format can say that. */
  readonly declaration?: Dialect | undefined;
  /** Whether code outside the workspace registers names too, so that only near misses are reported. */
  readonly open?: boolean;
  /** Names that are registered elsewhere. `*` stands for any text. */
  readonly externalNames?: readonly string[];
  /** Added to the message for an unknown name that is near no other. */
  readonly hint?: string;
  /** The function that makes a value a global of another context, given the name and the value. */
  readonly exposes?: string;
  /** Part of a variable's name, in lower case, that makes it likely to be the registry where it cannot be traced. */
  readonly lookalike?: string;
  /** What a handler's parameter is usually called where the registry fills it in, in lower case. `*` is any text. */
  readonly injectedNames?: readonly string[];
  readonly manifest?: ManifestRule;
  readonly properties?: readonly PropertyRule[];
  readonly links?: readonly LinkRule[];
  /**
   * Where each registry is an object of its own: the packages' function that makes one, and its type. A callee is
   * then a method of that object. Otherwise an application has one registry.
   */
  readonly registry?: {
    readonly factory: string;
    readonly type: string;
    /** The methods that return the same registry, beside those that register. */
    readonly chainable?: readonly string[];
  };
  /** The kinds of object that are known by where they came from, for the rules that have a `receiver`. */
  readonly receivers?: Readonly<Record<string, ReceiverRule>>;
  /** Whether arguments are counted and typed as strictly as in a direct call. Otherwise a surplus is only a warning. */
  readonly strict?: boolean;
  /** Packages that neither register nor call its names, so that the same text in a call of theirs means nothing. */
  readonly unrelatedPackages?: readonly string[];
  /** Whether a name may also be a number, or an object whose keys' order does not matter. */
  readonly structuredNames?: boolean;
  readonly tables?: Readonly<Record<string, TableRule>>;
  readonly sites: readonly SiteRule[];
}

/** The names in an application's `package.json`. In a path, `*` is any key, and arrays are passed through. */
export interface ManifestRule {
  readonly names: readonly ManifestName[];
  /** Names that the host registers for each string at a path, which `$` stands for. */
  readonly implies?: readonly { readonly path: string; readonly names: readonly string[] }[];
  /**
   * Which names of an open registry are the application's own: those that start with the string at a path and a
   * separator. The rule lapses where one of the lists under `unless` has an item.
   */
  readonly ownPrefix?: { readonly path: string; readonly separator: string; readonly unless?: readonly string[] };
  /** Dependencies that register names on the application's behalf. */
  readonly sharedWith?: readonly string[];
  /** JSON files beside it that hold its texts, and so may hold links. */
  readonly textFiles?: readonly string[];
}

export interface ManifestName {
  readonly path: string;
  /** What stands before the name in the string. */
  readonly prefix?: string;
  /** Whether this says that the application registers the name. */
  readonly declares?: boolean;
  /** Whether one of the application's own names has to be declared to stand here. */
  readonly needsDeclaration?: boolean;
}

/** One kind of object, and how a program comes by it. */
export interface ReceiverRule {
  /**
   * The types, classes and functions that give one: `pkg#Name` is an export, `pkg#()` what calling the package returns,
   * `name()` what a global returns, and `*.name()` what a method of anything returns.
   */
  readonly from?: readonly string[];
  /**
   * For built-in dialects: the decorators that fill in one. On a method, that is its first parameter, unless any has a
   * decorator of its own. `Name.method` is a method of a class that has the decorator `Name`.
   */
  readonly injectedBy?: readonly string[];
  /** For each kind, the properties and methods of this one that give it. */
  readonly gives?: Readonly<Record<string, readonly string[]>>;
  /** The methods that pass a `kind` to their callback, where their first argument is one of some `text`, if any is given. */
  readonly passes?: readonly {
    readonly methods: readonly string[];
    readonly text?: readonly string[];
    readonly kind: string;
  }[];
}

/** One set of names. A call reaches only the registrations of its own table. */
export interface TableRule {
  /** Whether registering a name twice throws. */
  readonly unique?: boolean;
  /** What its entries are; functions by default. */
  readonly holds?: "functions" | "values" | "objects";
  /** Whether a call of a name that nothing registers fails nothing, so that it is only a warning. */
  readonly silent?: boolean;
  /**
   * Where whole messages are sent: the properties that may hold a message's name, and `*` for any other that a listener
   * compares. A call's `name` and a listener's `compared` then point at the message.
   */
  readonly nameKeys?: readonly string[];
  /** Whether arguments go through the structured clone algorithm. */
  readonly cloned?: boolean;
  /** Whether arguments travel as JSON, so that a `Date` may arrive as text and `undefined` as `null`. */
  readonly json?: boolean;
  /** How a handler answers: by `return`, or by assigning to a property of a parameter, as in `"0.returnValue"`. */
  readonly reply?: string;
  /** Where names are paths: the characters between their segments. */
  readonly separators?: string;
  /** The table that gains a path's leading segments when the path is registered. */
  readonly parentsIn?: string;
}

export interface SiteRule {
  readonly role: Role;
  /**
   * The end of the path that is called: `bus.on` matches `this.bus.on(…)`, and `on` of anything declared as a `Bus`.
   * `*` is any one name, and `find()` is what a call of `find` returns.
   * With a package in front, as in `vscode#commands.registerCommand`, it has to be that package's export.
   */
  readonly callee: string | readonly string[];
  /** The kinds of `receivers` that the callee is a method of. How the receiver is written then plays no part. */
  readonly receiver?: readonly string[];
  /** What one argument has to be for the rule to hold: one of some texts, or the end of one of some paths. */
  readonly when?: { readonly argument: number; readonly text?: readonly string[]; readonly path?: readonly string[] };
  /** For a listener that gets every message: the parameter, or the property of one, that it compares with names. */
  readonly compared?: Position;
  /** For a registration: the only methods whose calls it gets. */
  readonly hears?: readonly string[];
  /** For a call in a silent table: whether it waits for an answer, so that an unknown name is an error all the same. */
  readonly waits?: boolean;
  /** Whether every call reaches its handler through this method, so that code which replaces it may hear any name. */
  readonly delivers?: boolean;
  /** `names` by default. */
  readonly table?: string;
  /** Where the name is; the first argument by default. */
  readonly name?: Position;
  /** The name that the method always uses, so that it takes none. */
  readonly fixedName?: string;
  /** Whether the name may be left out, so that the handler comes first and goes by its own name. */
  readonly ownName?: boolean;
  /** Where the function or value is that a registration stores; after the name by default. */
  readonly handler?: Position;
  /**
   * Makes the callee a decorator, and the method under it the handler. With `picks`, that method takes one message:
   * these decorators give it, or one key of it, to a parameter, and any other decorator injects something else. What
   * else such a decorator is given may convert the message, unless it is one of the classes in `harmless`.
   */
  readonly decorator?: {
    readonly picks?: readonly string[];
    readonly harmless?: readonly string[];
    /** How many parameters come before the message where none has a decorator. */
    readonly injected?: number;
  };
  /** Whether an object stands in the name's place, whose keys are names and whose values are their handlers. */
  readonly keys?: boolean;
  /** Whether a prefix and an object follow, whose methods are registered. The dialect's code gives their names. */
  readonly service?: boolean;
  /** How many leading parameters of the handler the registry fills in. */
  readonly injected?: number;
  /** Where a registration says that it may replace another; `true` where it always may. */
  readonly replace?: Position | boolean;
  /** Where a registration says that its handler is called on an instance. */
  readonly needsInstance?: Position;
  /** Where a registration gives the text that describes its entry. */
  readonly doc?: Position;
  /** Where a call's arguments start; after the name by default. */
  readonly arguments?: number;
  /** How many of them the handler gets at most. */
  readonly argumentLimit?: number;
  /** A package's constructors and methods that pack their first argument into a record, which the registry unpacks. */
  readonly packedBy?: readonly string[];
  /** Where they are, as an array. */
  readonly argumentList?: Position;
  /** Whether an object may stand in that array's place, whose keys are the names of the parameters. */
  readonly byName?: boolean;
  /** What becomes of a function in the last place, or that the method adds one there itself. */
  readonly callback?: "dropped" | "refused" | "added";
  /** The keys that mark an object in the last place as one of callbacks, which is dropped like a function. */
  readonly callbackKeys?: readonly string[];
  /** Set on the rules of a `callsight.json`. They speak for a function of the workspace, in place of its body. */
  readonly declared?: boolean;
  /** Where references to provided values stand in for the arguments: from an index on, or as an array. */
  readonly references?: Position;
  /** Whether a call's type argument says what it returns. */
  readonly typedResult?: boolean;
  /** What a call gives: a promise of the handler's result, or an outcome that has `ok` and holds it as `value`. */
  readonly result?: "promise" | "outcome";
  /** Whether the site may reach another application, so that only a near miss is reported. */
  readonly open?: boolean;
  /** Whether the site only asks about the name, so that an unknown one is no fault. */
  readonly probe?: boolean;
}

export const defaultTable = "names";

export function tableOf({ dialect, table }: { readonly dialect: Dialect; readonly table: string }): TableRule {
  return dialect.tables?.[table] ?? {};
}

/** The properties that may name a message. Nothing where a rule's table has plain names. */
export function nameKeysOf({
  dialect,
  rule,
}: {
  readonly dialect: Dialect;
  readonly rule: SiteRule;
}): readonly string[] | undefined {
  return dialect.tables?.[rule.table ?? defaultTable]?.nameKeys;
}

export function isPackageOf(dialect: Dialect, specifier: string): boolean {
  return dialect.packages?.some((name) => specifier === name || specifier.startsWith(`${name}/`)) === true;
}

export function calleesOf(rule: SiteRule): readonly string[] {
  return typeof rule.callee === "string" ? [rule.callee] : rule.callee;
}

/** The callees that are each of the methods on each of the owners. */
export function methodsOn(owners: readonly string[], ...methods: string[]): string[] {
  return owners.flatMap((owner) => methods.map((method) => `${owner}.${method}`));
}

/** The last word of a callee, which has to stand in any file that holds such a site. */
export function wordOf(callee: string): string {
  return /[^.#]*$/.exec(callee)?.[0] ?? callee;
}
