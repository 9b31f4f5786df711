import type * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { sourcesOf } from "../flow/sources.js";
import { evaluate } from "../flow/values/expressions.js";
import { alternatives, needOf, noTerms, type Terms, topScope, type Value } from "../flow/values/value.js";
import { hasOwnPrefix } from "../index/evidence.js";
import type { Name, Site } from "../index/records.js";
import { contains, fileOf, placeOf, spellingOf } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import type { ScanContext } from "./context.js";
import { defaultTable, type SiteRule } from "./dialect.js";

/** A name that is written down for the host to call later: in a property, a link or a `package.json`. */
export interface Writing extends Pick<Site, "dialect" | "method" | "namePlace" | "names" | "listing" | "stretch"> {
  /** The object, the assignment or the string. */
  readonly node: ts.Node;
  readonly rule?: SiteRule;
  readonly args?: Terms;
  readonly partial?: boolean;
  /**
   * What shows that the name is meant for the registry: the `form` of the code alone, the application's own `prefix`
   * at the least, or only a `name` that the application has.
   */
  readonly evidence: "form" | "prefix" | "name";
}

const mention: SiteRule = { role: "mention", callee: [] };
/** A name that is still empty is completed, and is no fault. */
const blank: SiteRule = { ...mention, probe: true };

/** A plain word, a command line or a program's file may equal a name by chance. */
function isDistinctive({ text }: Name): boolean {
  return /^[\w-]+(?:[.:/][\w-]+)+$/.test(text) && !/\.(?:exe|cmd|bat|sh|ps1|py|jar|[cm]?js)$/.test(text);
}

/** The site of a writing, unless nothing could show that it is one. */
export function writtenSite(context: ScanContext, writing: Writing): Site[] {
  const { dialect, node, namePlace, stretch, evidence, partial = false } = writing;
  const names = writing.names.filter((name) => (evidence === "form" ? name.text !== "" : isDistinctive(name)));
  const origins = context.applicationsOf(dialect, namePlace.file);
  const isBlank = names.length === 0 && !partial;
  if (origins.length === 0 || (names.length === 0 && evidence !== "form")) return [];
  const isOwn = ({ text }: Name): boolean => hasOwnPrefix(context.files, dialect, origins, text);
  const rule = isBlank ? blank : (writing.rule ?? mention);
  const site: Site = {
    dialect,
    rule,
    method: writing.method,
    steps: [],
    tentative: false,
    key: `${namePlace.file}:${namePlace.start}`,
    call: node,
    role: rule.role,
    table: defaultTable,
    place: stretch && !writing.listing ? stretch : placeOf(node),
    namePlace,
    names,
    framing: undefined,
    receiver: { origins, untraced: false },
    args: writing.args ?? noTerms,
    partial,
    forward: undefined,
    listing: writing.listing,
    stretch,
    isUnproven: evidence === "name" || (evidence === "prefix" && !names.some(isOwn)),
  };
  return [site];
}

/** A name whose characters stand at the site itself. */
export function spelledName(text: string, spelling: Place, place: Place = spelling): Name {
  return { text, place, spelling, certainty: "certain", args: noTerms, handler: undefined };
}

/** The names among the values that an expression can have. */
export function namesOf(value: Value, expression: ts.Node, args: Terms = noTerms): Name[] {
  const certainty = value.kind === "union" && value.uncertain ? "possible" : "certain";
  return alternatives(value).flatMap((choice) => {
    if (choice.kind !== "constant" || typeof choice.value !== "string") return [];
    const { origin } = choice;
    const place = placeOf(
      origin && fileOf(origin) === fileOf(expression) && (certainty === "possible" || contains(expression, origin))
        ? origin
        : expression,
    );
    return { text: choice.value, place, spelling: origin && spellingOf(origin), certainty, args, handler: undefined };
  });
}

/** The same for an expression that may be a parameter, such as that of a constructor. Its callers' names are not renamed. */
export function namesAt(evaluation: Evaluation, expression: ts.Node, args: Terms = noTerms): Name[] {
  const value = evaluate(evaluation, expression, topScope);
  if (!needOf(value)) return namesOf(value, expression, args);
  const { sources } = sourcesOf(evaluation, { node: expression, scope: topScope });
  const passed: Value = { kind: "union", members: sources.map((source) => source.value), uncertain: true };
  return namesOf(passed, expression, args).map((name) => ({ ...name, spelling: undefined }));
}
