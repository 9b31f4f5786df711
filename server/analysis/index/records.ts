import type * as ts from "typescript/ast";
import type { Scope, Term, Terms } from "../flow/values/value.js";
import { type Dialect, type ManifestName, nameKeysOf, type Role, type SiteRule } from "../sites/dialect.js";
import type { CallNode, FunctionNode } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import type { Framing, NamePattern } from "./name-pattern.js";

/** One registry: the expression that makes it, an installed package that exports it, or a whole application. */
export interface RegistryOrigin {
  readonly id: string;
  readonly creation?: { readonly node: CallNode; readonly scope: Scope };
  /** Which of the registries it is, where its expression is in a factory. It is empty for any of them. */
  readonly instance?: string;
  /** For an application. */
  readonly folder?: string;
  /** Whether it may hold names from outside the workspace. */
  readonly foreign?: boolean;
}

/** Which registries a site belongs to, as far as its own file tells. */
export interface Receiver {
  readonly origins: readonly RegistryOrigin[];
  /** Whether it may also be any other. */
  readonly untraced: boolean;
  /** Whether it is a parameter, so that the callers decide. */
  readonly passed?: boolean;
  /** Whether it is a registry at all only if a caller passes one. */
  readonly tentative?: boolean;
  /** Whether it is a variable that holds now one registry and now another. */
  readonly varies?: boolean;
}

/** Whether two origins may be one registry. Code inside a factory speaks of every registry that the factory makes. */
export function mayBeSame(a: RegistryOrigin, b: RegistryOrigin): boolean {
  const [first, second] = [a.instance ?? "", b.instance ?? ""];
  return a.id === b.id && (first.startsWith(second) || second.startsWith(first));
}

export const anyReceiver: Receiver = { origins: [], untraced: true };

/** The registries that any of the receivers may be, each once. */
export function originsOf(receivers: readonly Receiver[]): RegistryOrigin[] {
  return [
    ...new Map(
      receivers.flatMap((each) => each.origins).map((origin) => [origin.id + (origin.instance ?? ""), origin]),
    ).values(),
  ];
}

export interface RuleMatch {
  readonly dialect: Dialect;
  readonly rule: SiteRule;
  /** The last word of the callee that matched. */
  readonly method: string;
}

export interface Step {
  readonly call: CallNode;
  /** Whether the function is called through its own `call` or `apply`, or given its first arguments by `bind`. */
  readonly via: "call" | "apply" | "bind" | undefined;
  /** The first arguments, where `bind` has given them to the registry's own method. */
  readonly bound?: readonly Term[] | undefined;
  /** Whether a library's wrapper adds a callback to the arguments. */
  readonly getsCallback?: boolean;
  /** Whether the wrapper that is called has a name of its own for the registry. */
  readonly isRelay?: boolean;
  /** The wrapper that is called. The last step calls the registry itself, and has none. */
  readonly target?: FunctionNode;
}

/** A chain of calls that ends at a registry. */
export interface Route extends RuleMatch {
  readonly steps: readonly Step[];
  readonly tentative: boolean;
}

/** A route that starts in a wrapper, and takes its name or its registry from that wrapper's callers. */
export interface Forward extends Route {
  readonly key: string;
  readonly parameter: ts.ParameterDeclaration;
  readonly receiver: Receiver;
  /** The word by which callers know the function. */
  readonly word: string | undefined;
  /** The text around the parameter in the name. */
  readonly framing: Framing | undefined;
  /** Where only the registry comes from the callers: the key of the site that waits for it. */
  readonly site: string | undefined;
}

/** A route that starts in a wrapper with a fixed name, and takes its arguments or its handler from that wrapper's callers. */
export interface Relay extends Route {
  readonly key: string;
  readonly wrapper: FunctionNode;
}

/** One string inside a name that is an object. Its framing is the rest of the name's text. */
export interface NamePart extends Framing {
  /** The characters that spell it, without quotes. Absent where it is pieced together. */
  readonly spelling: Place | undefined;
}

/** One value that the name at a site can have. */
export interface Name {
  readonly text: string;
  /** What stands for this name at the site: a string with its quotes, a constant, or a key. */
  readonly place: Place;
  /** The characters that spell the whole name, without quotes, in any file. Absent where it is pieced together. */
  readonly spelling: Place | undefined;
  /** Where the name is an object: the strings in it. */
  readonly parts?: readonly NamePart[] | undefined;
  /** `certain` occurs whenever its branch runs; `declared` is allowed by a type; `possible` may never occur. */
  readonly certainty: "certain" | "declared" | "possible";
  /** Whether a test on the way keeps this name from the registry. It is still a name to rename and complete. */
  readonly skipped?: boolean;
  /** The scope in which each step of the site is called with this name, and whether that round of a loop may not run. */
  readonly way?: { readonly scopes: readonly Scope[]; readonly uncertain: boolean };
  /** The arguments that the registry's own method gets along with this name. */
  readonly args: Terms;
  readonly handler: Term | undefined;
  /** For a method of a service: its own name, and where that is declared in the workspace. */
  readonly member?: { readonly name: string; readonly declaration: ts.Node | undefined } | undefined;
}

/** A place where a name is registered, called, removed, or mentioned without being called. */
export interface Site extends Route {
  readonly role: Role;
  /** The dialect's table of names that the site belongs to. */
  readonly table: string;
  /** The whole call expression. */
  readonly place: Place;
  /** The expression that gives the name. */
  readonly namePlace: Place;
  /** Whether the name stands inside a reference of another site, as `xs` does in `"xs:index=0"`. */
  readonly embedded?: true;
  readonly framing: Framing | undefined;
  /** Whether evaluation gave up on its name or its receiver. */
  readonly isTooComplex?: boolean;
  readonly key: string;
  /** Where nothing is called: the string, the object or the assignment that holds the name. */
  readonly call: CallNode | (ts.Node & { readonly arguments?: undefined; readonly expression?: undefined });
  readonly listing?: ManifestName;
  /** Whether it stands in another language, so that `call` tells nothing but its place. */
  readonly isForeign?: boolean;
  /** Where the name is only a part of its string: the characters that it takes up. */
  readonly stretch?: Place;
  /** Whether it is a site only if the application has its name, or nearly so. */
  readonly isUnproven?: boolean;
  readonly receiver: Receiver;
  readonly names: readonly Name[];
  readonly args: Terms;
  /** Whether the name can have values beside `names`. */
  readonly partial: boolean;
  /** The key of the forward, where the name is a parameter. */
  readonly forward: string | undefined;
  /** The key of the relay, where the callers of the function around it are sites too. */
  readonly relay?: string | undefined;
  /** Whether it is such a caller, so that the name is written at another site. */
  readonly isRelayed?: boolean;
  /** Set where no dialect's rule leads to the site, and discovery has found it. */
  readonly guess?: Guess;
}

export interface Guess {
  /** Whether the registry's code shows that the handler gets just what follows the name. */
  readonly passesArguments?: boolean | undefined;
  readonly suspicion: Suspicion | undefined;
}

/** Why a name at a guessed site is probably wrong. */
export interface Suspicion {
  readonly place: Place;
  readonly message: string;
  readonly meant?: string | undefined;
}

/** One name that a registration registers. */
export interface Entry {
  readonly name: Name;
  readonly site: Site;
}

/** Names that may be registered although no entry says so. */
export interface Opening {
  readonly dialect: Dialect;
  readonly table: string;
  readonly receiver: Receiver;
  /** The site whose callers decide the receiver. */
  readonly key?: string;
  readonly pattern: NamePattern;
  readonly place: Place;
  readonly reason: string;
  /** A forward whose callers, if it has any, say which names these are. */
  readonly unlessCalled?: string | undefined;
  /** The only methods whose calls may reach these names. */
  readonly hears?: readonly string[] | undefined;
  /** Whether even a near miss goes unreported. */
  readonly quiet?: boolean;
  /** Whether it stands for a dependency that registers names on the application's behalf. */
  readonly isPartner?: boolean;
}

/** A registry that a caller passes to a site. */
export interface Flow {
  readonly site: string;
  readonly receiver: Receiver;
  readonly file: string;
}

/** A place, with what is to be said of it. */
export interface Remark {
  readonly place: Place;
  readonly reason: string;
}

/** All that one file contributes. */
export interface FileIndex {
  readonly sites: Site[];
  readonly forwards: Forward[];
  readonly relays: Relay[];
  readonly openings: Opening[];
  readonly flows: Flow[];
  /** The calls that may be sites, and that could not be followed. */
  readonly unfollowed: Remark[];
  /** The keys of the forwards whose functions it calls. */
  readonly called: string[];
  readonly registries: { readonly dialect: Dialect; readonly origin: RegistryOrigin }[];
  readonly globals: { readonly path: string; readonly term: Term }[];
  /** The globals that it exposes to pages. The files that spell one are checked too. */
  readonly exposed: string[];
  /** The properties by which its listeners tell messages apart, each after its table. */
  readonly nameKeys: [string, string][];
  /** Further words under which wrappers and registry methods are known. */
  readonly words: string[];
  /** The same for relays. */
  readonly relayWords: string[];
}

export function emptyIndex(): FileIndex {
  return {
    sites: [],
    forwards: [],
    relays: [],
    openings: [],
    flows: [],
    unfollowed: [],
    called: [],
    registries: [],
    globals: [],
    exposed: [],
    nameKeys: [],
    words: [],
    relayWords: [],
  };
}

/** Whether what follows the name are the entry's arguments themselves, and not references to them. */
export function passesArguments(site: Site): boolean {
  if (site.guess && !site.guess.passesArguments) return false;
  return site.role === "call" && site.rule.references === undefined && !nameKeysOf(site);
}

/** Whether a site relies on the entry that it names, and does not only ask about it. */
export function reliesOnEntry(site: Site): boolean {
  return site.role === "call" || (site.role === "mention" && !site.rule.probe);
}
