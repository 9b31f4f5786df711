import * as ts from "typescript/ast";
import { formsOf, partsUnder } from "../../analysis/checker/members.js";
import type { Entry } from "../../analysis/index/records.js";
import { handedArguments } from "../../analysis/signatures/call-arguments.js";
import { isDemand } from "../../analysis/signatures/demands.js";
import { asCalled } from "../../analysis/signatures/describe.js";
import { typeAtOrigin } from "../../analysis/signatures/type-origins.js";
import { termAtPosition } from "../../analysis/sites/positions.js";
import {
  type Choice,
  carriersOf,
  isWrittenAs,
  nodeBefore,
  sitesAround,
  type Typed,
} from "../../analysis/snapshot/cursor.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { fileOf, keyText, nameNode, placeOf, unwrap } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import {
  type Expected,
  expectedOfDeclared,
  expectedOfDemand,
  expectedOfParameters,
  expectedOfType,
  expectedUnder,
  stringsOf,
} from "./expected.js";

export interface KeyOnOffer {
  readonly label: string;
  readonly detail: string;
  readonly documentation: string | undefined;
  readonly optional: boolean;
}

/** The values, or the quoted keys, that the string at an offset could be, where it is part of a call's argument. */
export function valueChoices(snapshot: Snapshot, file: string, offset: number, { text }: Typed): Choice[] {
  const node = nodeBefore(snapshot, file, offset);
  if (!node) return [];
  const whole = { start: 0, end: text.length };
  const object = objectWithKey(node);
  if (object) return keysFor(snapshot, object, node).map((key) => ({ ...key, ...whole, kind: "key" }));
  return stringsOf(expectedAt(snapshot, node)).map((label) => ({ ...whole, label, kind: "value" }));
}

/** The keys that an object in a call's argument lacks, where the offset is the place for one without quotes. */
export function keysOnOffer(
  snapshot: Snapshot,
  file: string,
  offset: number,
): { place: Place; keys: KeyOnOffer[] } | undefined {
  const node = nodeBefore(snapshot, file, offset);
  if (!node) return undefined;
  const owner = ts.isIdentifier(node) && placeOf(node).start <= offset ? objectWithKey(node) : undefined;
  if (owner) return { place: placeOf(node), keys: keysFor(snapshot, owner, node) };
  const object = ts.findAncestor(node, (each) => ts.isObjectLiteralExpression(each) && placeOf(each).start < offset);
  if (!object || !ts.isObjectLiteralExpression(object) || !isBetweenProperties(object, offset)) return undefined;
  return { place: { file, start: offset, end: offset }, keys: keysFor(snapshot, object, undefined) };
}

function objectWithKey(node: ts.Node): ts.ObjectLiteralExpression | undefined {
  const object = nameNode(node.parent) === node ? node.parent.parent : undefined;
  return object && ts.isObjectLiteralExpression(object) ? object : undefined;
}

/** Whether only the opening brace or a comma, space and whole comments stand before the offset. */
function isBetweenProperties(object: ts.ObjectLiteralExpression, offset: number): boolean {
  const previous = [...object.properties].findLast(({ end }) => end <= offset);
  const gap = object.getSourceFile().text.slice(previous?.end ?? placeOf(object).start, offset);
  return gap.replace(/\s+|\/\/.*\r?\n|\/\*[\s\S]*?\*\//g, "") === (previous ? "," : "{");
}

function keysFor(snapshot: Snapshot, object: ts.ObjectLiteralExpression, key: ts.Node | undefined): KeyOnOffer[] {
  const others = [...object.properties].filter((property) => property !== key?.parent);
  const written = new Set(others.map((property) => keyText(nameNode(property))));
  const fields = new Map(fitting(expectedAt(snapshot, object), others).flatMap((form) => [...(form.fields ?? [])]));
  return [...fields]
    .filter(([label, { aliases }]) => ![label, ...aliases].some((each) => written.has(each)))
    .map(([label, field]) => ({
      label,
      detail: field.label(),
      documentation: field.documentation,
      optional: field.optional,
    }));
}

/** The members of a union that the strings written in an object leave possible; all of them, if none is. */
function fitting(forms: readonly Expected[], properties: readonly ts.Node[]): readonly Expected[] {
  const allows = (form: Expected, property: ts.Node): boolean => {
    if (!ts.isPropertyAssignment(property)) return true;
    const [key, value] = [keyText(property.name), unwrap(property.initializer)];
    if (key === undefined || !ts.isStringLiteralLikeNode(value)) return true;
    const expected = expectedUnder(form, key);
    return expected.length === 0 || expected.some(({ constants }) => !constants || constants.includes(value.text));
  };
  const possible = forms.filter((form) => form.fields && properties.every((property) => allows(form, property)));
  return possible.length > 0 ? possible : forms;
}

function expectedAt(snapshot: Snapshot, node: ts.Node): readonly Expected[] {
  const carriers = carriersOf(node);
  const outer = carriers.at(-1) as ts.Node;
  const { parent } = outer;
  if (ts.isArrayLiteralExpression(parent)) {
    const index = [...parent.elements].indexOf(outer as ts.Expression);
    return expectedAt(snapshot, parent).flatMap((form) => form.item?.(index) ?? []);
  }
  if (ts.isPropertyAssignment(parent) && parent.initializer === outer && ts.isObjectLiteralExpression(parent.parent)) {
    const key = keyText(parent.name);
    const others = [...parent.parent.properties].filter((property) => property !== parent);
    const forms = fitting(expectedAt(snapshot, parent.parent), others);
    return key === undefined ? [] : forms.flatMap((form) => expectedUnder(form, key));
  }
  return sitesAround(snapshot, fileOf(node), node).flatMap(({ site, view }) => {
    if (site.role !== "call" || site.rule.references !== undefined) return [];
    return site.names.flatMap(({ text, args }) => {
      const whole = site.rule.byName
        ? termAtPosition(snapshot.evaluation, args, site.rule.argumentList ?? 1)
        : undefined;
      if (whole && isWrittenAs(whole, carriers) && ts.isObjectLiteralExpression(node))
        return snapshot.names.entriesNamed(view, text).flatMap((entry) => expectedByName(snapshot, entry));
      const index = handedArguments(snapshot, site, args).items.findIndex((term) => isWrittenAs(term, carriers));
      const entries = index < 0 ? [] : snapshot.names.entriesNamed(view, text);
      return entries.flatMap((entry) => expectedArgument(snapshot, entry, index));
    });
  });
}

/** A plain function's parameters have no names at run time. */
function expectedByName({ callables }: Snapshot, entry: Entry): Expected[] {
  const callable = asCalled(callables, entry);
  return callable.kind === "converting" ? expectedOfParameters(callable.parameters) : [];
}

function expectedArgument({ callables, types }: Snapshot, entry: Entry, index: number): Expected[] {
  const callable = asCalled(callables, entry);
  if (callable.kind === "unknown") return [];
  if (callable.kind === "converting") {
    const { parameters } = callable;
    return expectedOfType((parameters[index] ?? parameters.find(({ type }) => type.kind === "rest"))?.type);
  }
  return callable.overloads.flatMap(({ parameters }) => {
    const last = parameters.at(-1);
    const parameter = parameters[index] ?? (last?.rest ? last : undefined);
    if (parameter?.picked && parameter.shape.kind === "object")
      return expectedOfDemand({ ...parameter.shape, demand: "keys", hasDefault: false });
    if (parameter?.guard?.type && !parameter.typed) return expectedOfType(parameter.guard.type);
    if (!parameter?.origin) return [];
    const { origin, shape, rest } = parameter;
    if (isDemand(shape)) return expectedOfDemand(shape);
    const declared = types.ask([origin.node], (checker, [twin]) => {
      const type = typeAtOrigin(checker, twin as ts.Node, origin);
      const forms = type ? formsOf(checker, type) : [];
      return rest ? forms.flatMap((form) => partsUnder(checker, form, index - parameters.length + 1)) : forms;
    });
    return expectedOfDeclared(
      (question) => types.ask([origin.node], question),
      () => declared ?? [],
    );
  });
}
