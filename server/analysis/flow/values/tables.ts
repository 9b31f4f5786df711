import * as ts from "typescript/ast";
import { walk } from "../../syntax/control-flow.js";
import { referencesTo } from "../../syntax/lexical.js";
import { enclosingFunction, keyText, parametersOf, unwrap, withWrapping, writtenPath } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { addingMethods, removingMethods } from "../library/containers.js";
import { mergingCallee } from "../library/effects.js";
import { limits } from "../limits.js";
import { evaluate } from "./expressions.js";
import { assignmentAt } from "./mutation.js";
import { roundsBetween } from "./rewrites.js";
import type { Rewrite } from "./value.js";
import {
  derivedFrom,
  type List,
  type ObjectValue,
  ownProperties,
  type Scope,
  type Term,
  topScope,
  unknown,
  type Value,
  withBindings,
} from "./value.js";

/** What one use of an object or a list does to it. */
type Change =
  | { readonly kind: "store"; readonly access: ts.AccessExpression; readonly value: ts.Node | undefined }
  | { readonly kind: "method"; readonly name: string; readonly args: readonly ts.Node[] }
  | { readonly kind: "merge"; readonly sources: readonly ts.Node[] }
  | { readonly kind: "inner"; readonly access: ts.AccessExpression; readonly uses: readonly ts.Node[] }
  | { readonly kind: "other" };

function changeAt(use: ts.Node, depth = 0): Change | undefined {
  const holder = withWrapping(use);
  const { parent } = holder;
  if (ts.isCallExpression(parent) && parent.arguments[0] === holder) {
    const callee = writtenPath(parent.expression).join(".");
    if (callee === "Object.assign") return { kind: "merge", sources: [...parent.arguments].slice(1) };
    return mergingCallee.test(callee) ? { kind: "other" } : undefined;
  }
  if (!ts.isAccessExpression(parent) || parent.expression !== holder || depth > limits.nesting) return undefined;
  const assignment = assignmentAt(parent);
  if (assignment) return { kind: "store", access: parent, value: assignment.value };
  const name = keyOf(parent) ?? "";
  const call = parent.parent;
  if (ts.isCallExpression(call) && call.expression === parent) {
    const changes = addingMethods.has(name) || removingMethods.has(name);
    return changes ? { kind: "method", name, args: [...call.arguments] } : undefined;
  }
  // An inner table is also changed through a variable that holds it.
  const { parent: alias } = withWrapping(parent);
  const uses = (ts.isVariableDeclaration(alias) ? referencesTo(alias) : [parent]).filter((each) =>
    changeAt(each, depth + 1),
  );
  return uses.length > 0 ? { kind: "inner", access: parent, uses } : undefined;
}

export const isChange = (use: ts.Node): boolean => changeAt(use) !== undefined;

function keyOf(access: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = unwrap(access.argumentExpression);
  return ts.isIdentifier(key) ? undefined : keyText(key);
}

const changedLists = new WeakMap<ts.Node, readonly ts.Node[]>();

/** The uses of a variable or a parameter that change the object in it. */
export function changesTo(declaration: ts.Node): readonly ts.Node[] {
  let uses = changedLists.get(declaration);
  if (!uses) {
    uses = referencesTo(declaration).filter((use) => changeAt(use));
    changedLists.set(declaration, uses);
  }
  return uses;
}

export function isTable(value: Value): value is ObjectValue | List {
  return value.kind === "object" || value.kind === "list";
}

export function isEmpty(table: ObjectValue | List): boolean {
  return table.kind === "list" ? table.items.length === 0 : ownProperties(table).length === 0 && !table.merged;
}

export function grown(table: ObjectValue | List): Value {
  return table.kind === "list"
    ? { ...table, filtered: true, rest: derivedFrom(table.rest) }
    : { ...table, growing: true };
}

/** A table that is filled in after it is declared has more than its literal shows. */
export function withMutations(
  evaluation: Evaluation,
  variable: ts.VariableDeclaration,
  value: Value,
  scope: Scope,
): Value {
  if (!isTable(value)) return value;
  const uses = changesTo(variable);
  const changed = withChanges(value, uses, scope, { evaluation, variable }) as ObjectValue | List;
  // An empty table is there to be filled, if not in this file then in another.
  const isUnfilled = isEmpty(value) && (value.kind === "list" || uses.length === 0);
  return isUnfilled || referencesTo(variable).some((use) => isFilledBy(evaluation, use, scope))
    ? grown(changed)
    : changed;
}

const ownChanges = new WeakMap<ts.Node, readonly ts.Node[]>();

/** The uses of `this` inside a node that change the object. */
export function changesToThis(node: ts.Node): readonly ts.Node[] {
  let uses = ownChanges.get(node);
  if (!uses) {
    const found: ts.Node[] = [];
    walk(node, (child) => {
      if (ts.isThisExpression(child) && changeAt(child)) found.push(child);
      return !ts.isClassLikeDeclaration(child);
    });
    uses = found;
    ownChanges.set(node, uses);
  }
  return uses;
}

/**
 * What `this` is in an object's methods, which may change it, as may those who hold it. A framework may call them on
 * an object of its own, so what the literal lacks is unknown.
 */
export function ownObject(node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const { parent } = withWrapping(node);
  const uses = [...(ts.isVariableDeclaration(parent) ? changesTo(parent) : []), ...changesToThis(node)];
  return withChanges({ kind: "object", node, scope, growing: true }, uses, scope);
}

/** Whether a table is passed to a function that adds to it. */
function isFilledBy(evaluation: Evaluation, use: ts.Node, scope: Scope): boolean {
  const holder = withWrapping(use);
  const call = holder.parent;
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.expression === holder) return false;
  const fn = evaluate(evaluation, call.expression, scope);
  const position = [...call.arguments].indexOf(holder as ts.Expression);
  const parameter = fn.kind === "function" ? parametersOf(fn.node)[position] : undefined;
  return parameter !== undefined && !parameter.dotDotDotToken && changesTo(parameter).length > 0;
}

/** The variable that a table is declared with. What is written beside it runs once, before the table is used. */
interface Home {
  readonly evaluation: Evaluation;
  readonly variable: ts.VariableDeclaration;
}

/** A table after what its uses do to it. What is added beside its declaration is read; the rest opens it. */
export function withChanges(value: Value, uses: readonly ts.Node[], scope: Scope, home?: Home): Value {
  if (!isTable(value)) return value;
  const changes = uses.flatMap((use) => {
    const change = changeAt(use);
    return change ? [{ change, isOnce: home !== undefined && runsOnceWith(use, home.variable) }] : [];
  });
  if (changes.length === 0) return value;
  return value.kind === "list" ? changedList(value, changes, scope) : changedObject(value, changes, scope, home);
}

type Changes = readonly { readonly change: Change; readonly isOnce: boolean }[];

function runsOnceWith(use: ts.Node, declaration: ts.Node): boolean {
  const loopOf = (node: ts.Node): ts.Node | undefined =>
    ts.findAncestor(node, (outer) => ts.isIterationStatement(outer, false));
  return enclosingFunction(use) === enclosingFunction(declaration) && loopOf(use) === loopOf(declaration);
}

function changedList(table: List, changes: Changes, scope: Scope): Value {
  const outer = changes.filter(({ change }) => change.kind !== "inner");
  if (outer.length === 0) return table;
  const items = [...table.items];
  let isKnown = true;
  for (const { change, isOnce } of outer) {
    if (change.kind === "method" && isOnce && addingMethods.has(change.name) && !change.args.some(ts.isSpreadElement)) {
      const terms = change.args.map((node): Term => ({ node, scope }));
      if (table.keyed) items.push({ value: { kind: "list", items: terms, rest: undefined } });
      else for (const term of terms) items.push(term);
    } else isKnown = false;
  }
  const changed: List = { ...table, items, filtered: true };
  return isKnown ? changed : grown(changed);
}

function changedObject(table: ObjectValue, changes: Changes, scope: Scope, home: Home | undefined): Value {
  const assigned = new Map(table.assigned);
  const inner = new Map(table.inner);
  const computed = [...(table.computed ?? [])];
  const innerComputed = [...(table.innerComputed ?? [])];
  const merged = [...(table.merged ?? [])];
  let growing = table.growing === true;
  const rewriteAt = (access: ts.ElementAccessExpression, value: ts.Node | undefined): Rewrite => {
    if (!home) return { key: access.argumentExpression, value, scopes: () => undefined };
    // A loop over the table's own keys sees it as it was before.
    const before = withBindings(scope, [[home.variable, { value: table, isUnchanged: true }]]);
    const { evaluation, variable } = home;
    const scopes = (): Scope[] | undefined =>
      evaluation.remember(before, topScope, () => roundsBetween(evaluation, variable, access, before));
    return { key: access.argumentExpression, value, scopes };
  };
  for (const { change, isOnce } of changes) {
    const key = "access" in change ? keyOf(change.access) : undefined;
    if (change.kind === "store") {
      const term: Term = change.value ? { node: change.value, scope } : { value: unknown };
      if (key !== undefined) assigned.set(key, [...(assigned.get(key) ?? []), term]);
      else if (ts.isElementAccessExpression(change.access)) computed.push(rewriteAt(change.access, change.value));
    } else if (change.kind === "inner" && key !== undefined)
      inner.set(key, [...(inner.get(key) ?? []), ...change.uses]);
    else if (change.kind === "inner" && ts.isElementAccessExpression(change.access)) {
      for (const store of change.uses.map((use) => changeAt(use))) {
        if (store?.kind !== "store" || !ts.isElementAccessExpression(store.access)) continue;
        innerComputed.push({ ...rewriteAt(store.access, store.value), outerKey: change.access.argumentExpression });
      }
    } else if (change.kind === "merge" && isOnce && !change.sources.some(ts.isSpreadElement)) {
      for (const node of change.sources) merged.push({ node, scope });
    } else if (change.kind !== "method") growing = true;
  }
  return { ...table, assigned, inner, computed, innerComputed, merged, growing };
}
