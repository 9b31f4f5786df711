import type * as ts from "typescript/ast";
import type { Dialect, ManifestName, SiteRule } from "../dialects/dialect.js";
import type { Entry, Name, Place, Site } from "../model.js";
import type { CallNode, FunctionNode } from "../syntax/nodes.js";
import type { Scope, Term, Terms } from "../values/value.js";

/** One registry: the expression that makes it, an installed package that exports it, or a whole application. */
export interface RegistryOrigin {
  readonly id: string;
  readonly creation?: { readonly node: CallNode; readonly scope: Scope };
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
  readonly loose?: boolean;
}

export const anyReceiver: Receiver = { origins: [], untraced: true };

/** The registries that any of the receivers may be, each once. */
export function originsOf(receivers: readonly Receiver[]): RegistryOrigin[] {
  return [...new Map(receivers.flatMap((each) => each.origins).map((origin) => [origin.id, origin])).values()];
}

export interface RuleMatch {
  readonly definition: Dialect;
  readonly rule: SiteRule;
  /** The last word of the callee that matched. */
  readonly method: string;
}

export interface Step {
  readonly call: CallNode;
  /** Whether the function is called through its own `call` or `apply`. */
  readonly via: "call" | "apply" | undefined;
  /** The wrapper that is called. The last step calls the registry itself, and has none. */
  readonly target?: FunctionNode;
}

/** A chain of calls that ends at a registry. */
export interface Route extends RuleMatch {
  readonly steps: readonly Step[];
  readonly tentative: boolean;
}

/** A route that starts in a function, and takes its name or its registry from that function's callers. */
export interface Forward extends Route {
  readonly key: string;
  readonly parameter: ts.ParameterDeclaration;
  readonly receiver: Receiver;
  /** The word by which callers know the function. */
  readonly word: string | undefined;
  /** The text around the parameter in the name. */
  readonly framing: Site["framing"];
  /** Where only the registry comes from the callers: the key of the site that waits for it. */
  readonly site: string | undefined;
}

export interface NameUse extends Name {
  /** `certain` occurs whenever its branch runs; `declared` is allowed by a type; `loose` may never occur. */
  readonly certainty: "certain" | "declared" | "loose";
  /** Whether a test on the way keeps this name from the registry. It is still a name to rename and complete. */
  readonly skipped?: boolean;
  /** The arguments that the registry's own method gets along with this name. */
  readonly args: Terms;
  readonly handler: Term | undefined;
}

export interface IndexedSite extends Site, Route {
  readonly key: string;
  /** In a `package.json`, the string. */
  readonly call: CallNode | (ts.StringLiteral & { readonly arguments?: undefined; readonly expression?: undefined });
  readonly listing?: ManifestName;
  readonly receiver: Receiver;
  readonly names: readonly NameUse[];
  readonly args: Terms;
  /** Whether the name can have values beside `names`. */
  readonly partial: boolean;
  /** The key of the forward, where the name is a parameter. */
  readonly forward: string | undefined;
}

export interface IndexedEntry extends Entry {
  readonly name: NameUse;
  readonly site: IndexedSite;
}

/** Names that may be registered although no entry says so. */
export interface Opening {
  readonly definition: Dialect;
  readonly table: string;
  readonly receiver: Receiver;
  /** The site whose callers decide the receiver. */
  readonly key?: string;
  /** The known stretches of the names, with anything between them. A single one is a whole name. */
  readonly parts: readonly string[];
  readonly place: Place;
  readonly reason: string;
  /** A forward whose callers, if it has any, say which names these are. */
  readonly unlessCalled?: string | undefined;
  /** Whether even a near miss goes unreported. */
  readonly quiet?: boolean;
}

/** A registry that a caller passes to a site. */
export interface Flow {
  readonly site: string;
  readonly receiver: Receiver;
  readonly file: string;
}

/** All that one file contributes. */
export interface FileIndex {
  readonly sites: IndexedSite[];
  readonly forwards: Forward[];
  readonly openings: Opening[];
  readonly flows: Flow[];
  /** The keys of the forwards whose functions it calls. */
  readonly called: string[];
  readonly registries: { readonly definition: Dialect; readonly origin: RegistryOrigin }[];
  readonly globals: { readonly path: string; readonly term: Term }[];
  /** Further words under which wrappers and registry methods are known. */
  readonly words: string[];
}

export function emptyIndex(): FileIndex {
  return { sites: [], forwards: [], openings: [], flows: [], called: [], registries: [], globals: [], words: [] };
}
