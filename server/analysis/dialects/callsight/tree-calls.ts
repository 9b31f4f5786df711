import * as ts from "typescript/ast";
import { describeShape, mismatch } from "../../../../shared/analysis.js";
import { asPassed, initializerOf } from "../../flow/aliases.js";
import { baseOf } from "../../flow/values/classes.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import { type ClassValue, isNullish, type Term, termAt, type Value } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { placeOfArgument, shapesOf } from "../../signatures/call-arguments.js";
import { judgeEntries } from "../../signatures/judge.js";
import { termAtPosition } from "../../sites/positions.js";
import { type ArgumentJudgement, type DialectFault, judgedCall, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { unwrap } from "../../syntax/nodes.js";
import { reflectedCallables } from "./reflected-callables.js";

/** Judges the identifier of a `fetch` against the action that the object's definition gives. */
export function judgeFetch(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  entries: readonly Entry[],
): ArgumentJudgement {
  const { evaluation, names } = snapshot;
  // A definition that cannot be read may replace the one that can.
  if (names.uses(view, "registration", undefined).length > 0) return {};
  const actions = entries.flatMap((entry): Entry[] => {
    const handler = termAtPosition(evaluation, entry.name.args, "1.fetch");
    return handler ? [{ ...entry, name: { ...entry.name, handler } }] : [];
  });
  if (actions.length === 0) {
    const message = `${JSON.stringify(name.text)} has no fetch action`;
    return { faults: [{ code: "unknown-name", place: name.place, message, related: registeredHere(entries[0]) }] };
  }
  const terms = { items: name.args.items.slice(1, 2), rest: name.args.rest };
  const verdict = judgeEntries(snapshot, view, actions, shapesOf(snapshot, terms));
  // A plain function is free to ignore the identifier, which it always gets.
  const problems = verdict?.problems.filter(
    ({ code }) => verdict.callable.kind !== "plain" || code !== "argument-count",
  );
  return { call: verdict && problems && judgedCall(site, terms, { ...verdict, problems }) };
}

/** The fault of a `call` or `callOn` that gives an instance method no instance of its object. */
export function instanceFaults(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  [entry, rival]: readonly Entry[],
): DialectFault[] {
  const { evaluation } = snapshot;
  const flag = entry && !rival ? termAtPosition(evaluation, entry.name.args, "2.instance") : undefined;
  const needsInstance = flag && valueOfTerm(evaluation, flag);
  if (!entry || needsInstance?.kind !== "constant" || !needsInstance.value) return [];
  const [owner = ""] = name.text.split(":");
  const fault = (term: Term | undefined, got: string, hint?: string): DialectFault[] => [
    {
      code: "argument-type",
      place: placeOfArgument(site, term) ?? name.place,
      message: `${name.text}: ${mismatch(`an instance of ${owner}`, got, hint)}`,
      related: registeredHere(entry),
    },
  ];
  if (site.method === "call") {
    const inForce = reflectedCallables(snapshot).inheritedOptions(entry, view.reach);
    const mayResolve = inForce.some(({ options, unsure }) => unsure === "count" || options.resolvers?.length);
    return mayResolve ? [] : fault(undefined, "undefined", "use callOn");
  }
  const term = termAt(name.args, 0);
  const got = term && wrongInstance(snapshot, term, classAt(snapshot, view, owner));
  return got === undefined ? [] : fault(term, got);
}

function classAt({ names, evaluation }: Snapshot, view: View, path: string): ClassValue | undefined {
  const [definition, rival] = names.entriesNamed({ ...view, table: "objects" }, path);
  const term = definition && !rival ? termAtPosition(evaluation, definition.name.args, "1.class") : undefined;
  const value = term && valueOfTerm(evaluation, term);
  return value?.kind === "class" && !value.node.getText().includes("hasInstance") ? value : undefined;
}

/** The longest line of base classes that is followed. */
const maximumBases = 20;

/** What a value is, where it is certain to be no instance. Without a class, anything but nothing will do. */
function wrongInstance(snapshot: Snapshot, term: Term, wanted: ClassValue | undefined): string | undefined {
  const { evaluation } = snapshot;
  const [shape] = shapesOf(snapshot, { items: [term], rest: undefined }).known;
  if (!shape) return undefined;
  if (shape.kind === "constant" && (wanted || isNullish(shape))) return describeShape(shape);
  if (!wanted) return undefined;
  if (shape.kind === "primitive" || (shape.kind === "object" && shape.exact)) return describeShape(shape);
  const passed = asPassed(term);
  const made = passed.node && constructionOf(passed.node);
  let value: Value | undefined = made && passed.node && evaluate(evaluation, made.expression, passed.scope);
  for (let depth = 0; value?.kind === "class" && value.node !== wanted.node && depth < maximumBases; depth++) {
    const extendsAny = value.node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    if (!extendsAny) return `an instance of ${made?.expression.getText()}`;
    value = baseOf(evaluation, value);
  }
  return undefined;
}

/** The `new` that an expression is, or that its constant holds. */
function constructionOf(expression: ts.Node): ts.NewExpression | undefined {
  const node = unwrap(expression);
  const made = unwrap(initializerOf(node) ?? node);
  return ts.isNewExpression(made) ? made : undefined;
}
