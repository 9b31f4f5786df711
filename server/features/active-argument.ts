import * as ts from "typescript/ast";
import type { Term, Terms } from "../analysis/flow/values/value.js";
import { noTerms } from "../analysis/flow/values/value.js";
import type { Entry, Site } from "../analysis/index/records.js";
import { handedArguments, placeOfArgument, shapesOf } from "../analysis/signatures/call-arguments.js";
import { plainProblems } from "../analysis/signatures/plain-call.js";
import { referenceTerms } from "../analysis/sites/positions.js";
import { followReferences } from "../analysis/snapshot/dialect-code.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { declarationOf } from "../analysis/syntax/lexical.js";
import { hasSyntaxError, nodeAt, parametersOf, placeOf } from "../analysis/syntax/nodes.js";
import { isWithin } from "../analysis/syntax/place.js";
import { entriesOf } from "./names/name-at.js";

export interface ActiveArgument {
  /** Its position among those that the entry gets; infinite after a spread of unknown length. */
  readonly index: number;
  /** For each entry that the call reaches, whether each overload takes the arguments so far. */
  readonly entries: readonly { readonly entry: Entry; readonly fits: readonly boolean[] }[];
}

/** The entry's argument that is being typed at a position. Nothing on the name, or inside a nested call or function. */
export function activeArgumentAt(snapshot: Snapshot, file: string, offset: number): ActiveArgument | undefined {
  const [site] = snapshot.names
    .allSitesIn(file)
    .filter(({ role, call }) => role === "call" && isInArguments(call, offset))
    .sort((a, b) => (b.call.arguments?.pos ?? 0) - (a.call.arguments?.pos ?? 0));
  if (!site || isInNested(site.call, offset)) return undefined;
  const { evaluation, names } = snapshot;
  const takesReferences = site.rule.references !== undefined;
  const terms = takesReferences
    ? referenceTerms(evaluation, site.rule, site.args)
    : handedArguments(snapshot, site, site.args);
  let index = termIndex(site, terms, offset);
  const view = names.viewOf(site);
  if (index === undefined || !view) return undefined;
  const before: Terms = { items: terms.items.slice(0, index), rest: undefined };
  const followed = takesReferences ? followReferences(snapshot, site, view, before) : undefined;
  if (followed) index = followed.open || index === Infinity ? Infinity : followed.known.length;
  const entries = new Set(site.names.flatMap((name) => entriesOf(snapshot, { site, name })));
  const given = takesReferences ? noTerms : terms;
  return { index, entries: [...entries].map((entry) => ({ entry, fits: fittingOverloads(snapshot, entry, given) })) };
}

function fittingOverloads(snapshot: Snapshot, entry: Entry, terms: Terms): boolean[] {
  const callable = snapshot.callables.of(entry);
  if (callable.kind !== "plain") return [true];
  const args = { ...shapesOf(snapshot, terms), open: true };
  return callable.overloads.map(
    (overload) =>
      plainProblems(entry.name.text, { ...callable, overloads: [overload] }, args, entry.site.dialect).length === 0,
  );
}

/** A call that lacks its closing parenthesis goes on over the white space after it. */
function isInArguments(call: Site["call"], offset: number): boolean {
  if (!call.arguments || offset < call.arguments.pos) return false;
  const isClosed = call.end > call.arguments.end;
  return offset < call.end || (!isClosed && call.getSourceFile().text.slice(call.end, offset).trim() === "");
}

function isInNested(call: ts.Node, offset: number): boolean {
  const innermost = nodeAt(call.getSourceFile(), Math.min(offset, call.end) - 1);
  for (let node = innermost; node && node !== call; node = node.parent) {
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && isInArguments(node, offset)) return true;
    if (ts.isFunctionLikeDeclaration(node) && (offset < node.end || hasSyntaxError(node))) return true;
  }
  return false;
}

/** Which of the terms the written argument at a position becomes, or will become once it is typed. */
function termIndex(site: Site, { items, rest }: Terms, offset: number): number | undefined {
  const list = site.call.arguments;
  if (!list) return undefined;
  const written = [...list];
  const isAfterLastComma = list.end > (written.at(-1)?.end ?? -1) && list.end <= offset;
  const position = isAfterLastComma ? written.length : written.findLastIndex(({ pos }) => pos <= offset);
  const argument = written[position];
  if (argument) {
    const places = items.map((term) => placeOfArgument(site, term));
    const inside = places.flatMap((place, index) => (place && isWithin(place, placeOf(argument)) ? [index] : []));
    const holdsName = isWithin(site.namePlace, placeOf(argument));
    const found =
      inside.findLast((index) => (places[index]?.start ?? 0) <= offset) ?? (holdsName ? undefined : inside[0]);
    if (found !== undefined) return found;
    const spreadAt = written.findIndex(ts.isSpreadElement);
    if (spreadAt < 0 || spreadAt > position) return undefined;
    return rest && spreadAt < position ? Infinity : items.length;
  }
  const wrapper = site.steps[0]?.target;
  const parameters = wrapper ? parametersOf(wrapper) : [];
  const parameter = parameters[Math.min(position - (site.steps[0]?.via ? 1 : 0), parameters.length - 1)];
  if (wrapper && !parameter?.dotDotDotToken) {
    const index = parameter && position < parameters.length ? items.findIndex((term) => reads(term, parameter)) : -1;
    return index < 0 ? undefined : index;
  }
  return rest ? Infinity : Math.max(0, items.length - appendedByWrappers(site));
}

/** Whether a term is a wrapper's parameter, be it handed on through other wrappers. */
function reads(term: Term | undefined, parameter: ts.Node, seen: readonly Term[] = []): boolean {
  if (!term?.node || !ts.isIdentifier(term.node) || seen.includes(term)) return false;
  const declaration = declarationOf(term.node);
  if (!declaration) return false;
  return declaration === parameter || reads(term.scope.bindings.get(declaration), parameter, [...seen, term]);
}

function appendedByWrappers({ steps }: Site): number {
  return steps.slice(1).reduce((count, { call }) => {
    const written = [...(call.arguments ?? [])];
    const spreadAt = written.findLastIndex(ts.isSpreadElement);
    return spreadAt < 0 ? count : count + written.length - spreadAt - 1;
  }, 0);
}
