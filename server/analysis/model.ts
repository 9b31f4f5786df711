import type { ArgumentShapes } from "../../shared/analysis.js";

/** A stretch of a file, in UTF-16 offsets. `file` is an absolute path with forward slashes. */
export interface Place {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export type Severity = "error" | "warning" | "information" | "hint";

export type DiagnosticCode =
  | "unknown-name"
  | "argument-count"
  | "argument-type"
  | "duplicate-name"
  | "unknown-argument"
  | "invalid-option"
  | "unknown-property"
  | "result-type"
  | "unreflectable-type"
  | "unclonable-argument"
  | "unused-name"
  | "invalid-config";

export interface Diagnostic {
  readonly place: Place;
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly { readonly place: Place; readonly message: string }[];
  /** Text that would mend the fault if it replaced `place`. */
  readonly suggestion?: { readonly place: Place; readonly text: string };
  /** Set where `place` holds arguments that the call would be right without. */
  readonly surplus?: true;
}

/** One value that the name at a site can have. */
export interface Name {
  readonly text: string;
  /** What stands for this name at the site: a string with its quotes, a constant, or a key. */
  readonly place: Place;
  /** The characters that spell the whole name, without quotes, in any file. Absent where it is pieced together. */
  readonly spelling: Place | undefined;
}

/** A place where a name is registered, called, removed, or mentioned without being called. */
export interface Site {
  readonly role: "registration" | "call" | "mention" | "removal";
  /** The dialect's name. */
  readonly dialect: string;
  /** The dialect's table of names that the site belongs to. */
  readonly table: string;
  /** The registry's own function that the site reaches, be it through a wrapper, such as `call` or `callWith`. */
  readonly method: string;
  /** The whole call expression. */
  readonly place: Place;
  /** The expression that gives the name. */
  readonly namePlace: Place;
  /** Empty where the name is not known. */
  readonly names: readonly Name[];
  /** Whether the name stands inside a reference of another site, as `xs` does in `"xs:index=0"`. */
  readonly embedded?: true;
  /** What a wrapper puts around the text that is written at the site, to make the name. */
  readonly framing: { readonly prefix: string; readonly suffix: string } | undefined;
}

/** One name that a registration registers. */
export interface Entry {
  readonly name: Name;
  readonly site: Site;
}

/** What a person is told about an entry. All of it is plain text. */
export interface EntryDescription {
  /** One for each overload; none where the handler cannot be read. */
  readonly signatures: readonly SignatureDescription[];
  readonly documentation: string;
  /** The text of a `@deprecated` tag. */
  readonly deprecated: string | undefined;
}

export interface SignatureDescription {
  /** Such as `math.add(a: int, b: int = 42): number`. */
  readonly label: string;
  /** Those that a caller passes; injected ones are left out. */
  readonly parameters: readonly ParameterDescription[];
}

export interface ParameterDescription {
  readonly name: string;
  /** Such as `b: int = 42`, as it stands in the signature's label. */
  readonly label: string;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly documentation: string;
}

/** The arguments that a call hands to its entry. */
export interface CallArguments extends ArgumentShapes {
  /** Where each known argument is written; `undefined` for one that a wrapper adds. */
  readonly places: readonly (Place | undefined)[];
}

/** What has to be loaded to call an entry for real. */
export interface RunTarget {
  /** The expressions that may have made the entry's registry. */
  readonly registries: readonly Place[];
  /** The modules to import, in order, for the entry and what it relies on to be registered. */
  readonly modules: readonly string[];
  /** The tsconfig or jsconfig that governs the registration. */
  readonly tsconfig: string | undefined;
}

export interface Remark {
  readonly place: Place;
  readonly reason: string;
}

export interface FileReport {
  readonly diagnostics: readonly Diagnostic[];
  readonly registrations: number;
  readonly calls: number;
  /** The calls that could not be checked. */
  readonly unchecked: readonly Remark[];
  /** What may register names that cannot be read. */
  readonly openings: readonly Remark[];
}
