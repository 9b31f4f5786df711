// The names that `registerAll` registers. With the build step they are the public methods of the service's type, and
// without it they are all that the object itself has. The source does not say which of the two applies, so a method is
// an entry only if both register it. A call of any other that may be there is left unchecked.

import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { member, propertiesOf } from "../../flow/values/members.js";
import { concatenate, partsOf } from "../../flow/values/operators.js";
import {
  alternatives,
  constant,
  mapAlternatives,
  needOf,
  type Term,
  type Terms,
  termAt,
  unknown,
  type Value,
} from "../../flow/values/value.js";
import type { Route } from "../../index/records.js";
import { type Naming, nameValueOf } from "../../sites/names.js";
import { termAtPosition } from "../../sites/positions.js";

import { type Key, type Reader, readService } from "./service-members.js";

/** One naming for each method, whose arguments hold that method's own options in the place of the service's. */
export function serviceNamings(reader: Reader, route: Route, args: Terms): Naming[] {
  const { evaluation } = reader;
  const service = readService(reader, route, args);
  const prefix = nameValueOf(evaluation, termAt(args, 0) ?? { value: unknown });
  const isLeftOut = (name: string): boolean => isConstant(evaluation, ownOptions(evaluation, args, name), false);
  const mayBeMethod = ({ name, declaration }: Key): boolean =>
    !(declaration && ts.isAccessorDeclaration(declaration)) &&
    alternatives(member(evaluation, service.value, name)).some(({ kind }) => /^(?:function|class|opaque)$/.test(kind));
  const entries = [...service.methods]
    .filter(([name]) => !isLeftOut(name))
    .map(([name, declaration]): Naming => {
      const own = ownOptions(evaluation, args, name);
      return {
        value: prefixed(prefix, constant(name)),
        term: undefined,
        handler: { value: member(evaluation, service.value, name) },
        args: own ? withOptions(evaluation, args, own) : args,
        member: { name, declaration },
        isOneOfSeveral: own !== undefined && valueOfTerm(evaluation, own).kind !== "object",
      };
    });
  if (entries.length > 0 && needsBuildStep(evaluation, args)) return entries;
  const doubtful = service.others.filter((key) => !isLeftOut(key.name) && mayBeMethod(key)).map(({ name }) => [name]);
  const patterns = [...doubtful, ...(service.isOpen ? [["", ""]] : [])].map((parts): Naming => {
    const value = prefixed(prefix, { kind: "text", parts, need: undefined });
    // A constant would make an entry.
    const pattern = mapAlternatives(value, (each) => ({ kind: "text", parts: partsOf(each), need: needOf(each) }));
    return { value: pattern, term: undefined, handler: undefined };
  });
  return [...entries, ...patterns];
}

/** `reflect: true` throws without the build step, so the service's type has the last word. */
export function needsBuildStep(evaluation: Evaluation, args: Terms): boolean {
  return isConstant(evaluation, termAtPosition(evaluation, args, "2.reflect"), true);
}

/** A prefix of which nothing is known may be empty, and then there is no dot either. */
function prefixed(prefix: Value, name: Value): Value {
  return mapAlternatives(prefix, (each) => {
    const mayBeEmpty = each.kind === "constant" ? each.value === "" : each.kind !== "text" || !each.parts.some(Boolean);
    return concatenate(mayBeEmpty ? each : concatenate(each, constant(".")), name);
  });
}

function isConstant(evaluation: Evaluation, term: Term | undefined, wanted: boolean): boolean {
  const value = term && valueOfTerm(evaluation, term);
  return value?.kind === "constant" && value.value === wanted;
}

/** What stands under a method's name in the option `methods`. */
function ownOptions(evaluation: Evaluation, args: Terms, name: string): Term | undefined {
  const table = termAtPosition(evaluation, args, "2.methods");
  const value = table && valueOfTerm(evaluation, table);
  if (!value || value.kind === "constant") return undefined;
  const { known, rest } = propertiesOf(evaluation, value);
  return known.get(name)?.term ?? (rest && { value: unknown });
}

function withOptions(evaluation: Evaluation, args: Terms, own: Term): Terms {
  const shared = valueOfTerm(evaluation, termAt(args, 2) ?? { value: unknown });
  const value: Value = shared.kind === "object" ? { ...shared, merged: [...(shared.merged ?? []), own] } : unknown;
  return { items: [...args.items.slice(0, 2), { value }], rest: args.rest };
}
