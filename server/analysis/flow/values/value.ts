import * as ts from "typescript/ast";
import type { Primitive } from "../../../../shared/analysis.js";
import type { CallNode, FunctionNode } from "../../syntax/nodes.js";
import { limits } from "../limits.js";

/** What reading the source tells about an expression's value. */
export type Value =
  Constant | Text | Union | ObjectValue | List | FunctionValue | ClassValue | Namespace | ModuleValue | Opaque;

export interface Constant {
  readonly kind: "constant";
  readonly value: Primitive;
  /** The literal or key that spells the whole value. */
  readonly origin?: ts.Node | undefined;
  /** For a `null` in `{ socket: null }`: the key, under which code that is not seen may store something. */
  readonly slot?: string;
}

/** A string of which only parts are known, with anything between them. */
export interface Text {
  readonly kind: "text";
  readonly parts: readonly string[];
  readonly need: Need | undefined;
}

export interface Union {
  readonly kind: "union";
  readonly members: readonly Value[];
  /** Whether some members may never occur, as with the results of a function with several returns. */
  readonly uncertain: boolean;
}

export interface ObjectValue {
  readonly kind: "object";
  /** The literal, or the function that `new` has made it with. */
  readonly node: ts.ObjectLiteralExpression | FunctionNode;
  readonly scope: Scope;
  /** Properties that are assigned later. */
  readonly assigned?: ReadonlyMap<string, readonly Term[]>;
  /** Properties that are assigned later, under a key that is not written out. */
  readonly computed?: readonly Rewrite[];
  /** The writes into the tables that it holds, under keys that are not written out. */
  readonly innerComputed?: readonly InnerRewrite[];
  /** The objects that `Object.assign` copies into it. */
  readonly merged?: readonly Term[];
  /** The expressions through which the table in a property is changed. */
  readonly inner?: ReadonlyMap<string, readonly ts.Node[]>;
  /** Whether it may gain keys that cannot be seen. */
  readonly growing?: boolean;
}

/** A write under a computed key, which runs once in each of some scopes. Without scopes, it runs at unknown times. */
export interface Rewrite {
  readonly key: ts.Node;
  readonly value: ts.Node | undefined;
  readonly scopes: () => readonly Scope[] | undefined;
}

/** Such a write into the table under `outerKey`. */
export interface InnerRewrite extends Rewrite {
  readonly outerKey: ts.Node;
}

export interface List extends Terms {
  readonly kind: "list";
  /** The literal that it was made from, if any. Its items may have been changed since. */
  readonly literal?: ts.ArrayLiteralExpression;
  /** The expression that made this very list, through which the items that are added later can be found. */
  readonly made?: { readonly node: ts.Node; readonly scope: Scope } | undefined;
  /** A `Map`, whose items are its pairs. */
  readonly keyed?: boolean;
  /** Whether some items may have been left out or moved, so that their positions are not known. */
  readonly filtered?: boolean;
}

export interface FunctionValue {
  readonly kind: "function";
  readonly node: FunctionNode;
  readonly scope: Scope;
  /** Leading arguments, fixed by `bind`. */
  readonly bound?: readonly Term[];
  /** Whether a subclass may have put another method in its place. */
  readonly overridable?: boolean;
}

export interface ClassValue {
  readonly kind: "class" | "instance";
  readonly node: ts.ClassLikeDeclaration;
  readonly scope: Scope;
  /** Whether it is a static method's `this`, which may be a subclass. */
  readonly inherited?: boolean;
}

export interface Namespace {
  readonly kind: "namespace";
  readonly nodes: readonly (ts.EnumDeclaration | ts.ModuleDeclaration)[];
}

export interface ModuleValue {
  readonly kind: "module";
  readonly file: string;
}

/** A value that cannot be looked into. What is known is the way to it: a root, then properties and calls. */
export interface Opaque {
  readonly kind: "opaque";
  readonly root: Root;
  readonly parent?: Opaque;
  /** The property that leads here from the parent. */
  readonly name?: string | undefined;
  /** Leading arguments, fixed by `bind`. */
  readonly bound?: readonly Term[];
  /** The call of the parent that leads here. */
  readonly call?: { readonly node: CallNode; readonly scope: Scope };
  /** The call of the parent that hands this value to a callback, as the parameter at `position`. */
  readonly given?: { readonly node: CallNode; readonly scope: Scope; readonly position: number };
  /** The table that it is one of the items of. */
  readonly container?: Value;
  /** The annotation of a variable, a field, a cast or a result that it has passed through. */
  readonly type?: ts.Node;
  /** The default of a pattern, which takes its place where it turns out to be `undefined`. */
  readonly fallback?: Term;
  /** Whether it is called with a callback after the written arguments. */
  readonly getsCallback?: true;
}

export type Root =
  | { readonly kind: "package"; readonly specifier: string }
  | { readonly kind: "global" }
  | { readonly kind: "variable"; readonly need: Need; readonly declared: Value | undefined }
  | { readonly kind: "unknown" };

/** A parameter or loop variable whose value would make another known. */
export interface Need {
  readonly declaration: ts.ParameterDeclaration | ts.VariableDeclaration;
  readonly scope: Scope;
}

/** The values of the parameters and loop variables around an expression, by their declarations. */
export interface Scope {
  readonly bindings: ReadonlyMap<ts.Node, Term>;
  /** The calls that were followed to get here. */
  readonly calls: readonly ts.Node[];
}

/** An expression that is yet to be evaluated, or a value that has none. `isUnchanged` keeps later writes off a table. */
export type Term =
  | { readonly node: ts.Node; readonly scope: Scope; readonly value?: undefined }
  | { readonly node?: undefined; readonly value: Value; readonly isUnchanged?: boolean };

export interface Terms {
  readonly items: readonly Term[];
  /** What is spread after the items, where its length is not known. */
  readonly rest: Value | undefined;
}

export const noTerms: Terms = { items: [], rest: undefined };
export const topScope: Scope = { bindings: new Map(), calls: [] };
export const unknown: Opaque = { kind: "opaque", root: { kind: "unknown" } };
/** The rest of a collection that starts empty, and so is there to be filled. */
export const addedLater: Opaque = { ...unknown };
export const globalObject: Opaque = { kind: "opaque", root: { kind: "global" } };
export const undefinedValue: Constant = { kind: "constant", value: undefined };

export function constant(value: Primitive, origin?: ts.Node): Constant {
  return { kind: "constant", value, origin };
}

export function list(values: readonly Value[]): List {
  return { kind: "list", items: values.map((value) => ({ value })), rest: undefined };
}

export function union(values: readonly Value[], uncertain = false): Value {
  const members = [...new Set(values.flatMap(alternatives))];
  const isUncertain = uncertain || values.some((value) => value.kind === "union" && value.uncertain);
  if (members.length === 0 || members.length > limits.alternatives) return unknown;
  return members.length === 1 ? (members[0] as Value) : { kind: "union", members, uncertain: isUncertain };
}

export function alternatives(value: Value): readonly Value[] {
  return value.kind === "union" ? value.members : [value];
}

export function mapAlternatives(value: Value, map: (member: Value) => Value): Value {
  return value.kind === "union" ? union(value.members.map(map), value.uncertain) : map(value);
}

export function isNullish(value: Value): boolean {
  return value.kind === "constant" && (value.value === undefined || value.value === null);
}

export function isData(value: Value): boolean {
  return alternatives(value).some(({ kind }) => kind === "constant" || kind === "object" || kind === "list");
}

export function withoutNullish(value: Value): Value {
  if (value.kind !== "union") return value;
  return union(
    value.members.filter((member) => !isNullish(member)),
    value.uncertain,
  );
}

export function needOf(value: Value | undefined): Need | undefined {
  if (value?.kind === "text") return value.need;
  if (value?.kind === "opaque") return value.root.kind === "variable" ? value.root.need : undefined;
  if (value?.kind === "list") return needOf(value.rest);
  return value?.kind === "union" ? innermostNeed(value.members) : undefined;
}

/** The callers of an inner function know the outer one's arguments, but not the other way round. */
export function innermostNeed(values: readonly (Value | undefined)[]): Need | undefined {
  let innermost: Need | undefined;
  for (const need of values.map(needOf)) {
    if (need && (!innermost || need.declaration.pos > innermost.declaration.pos)) innermost = need;
  }
  return innermost;
}

/** An unknown value that is computed from others, and so may become known when they do. */
export function derivedFrom(...values: (Value | undefined)[]): Opaque {
  const need = innermostNeed(values);
  if (!need) return unknown;
  const root: Root = { kind: "variable", need, declared: undefined };
  return { kind: "opaque", root, parent: { kind: "opaque", root } };
}

/** Some item of a table. It may become known when the table or the key does, and `sourcesOf` can list the candidates. */
export function itemOf(container: Value, key?: Value): Opaque {
  return { ...derivedFrom(key, container), container };
}

export function unknownMember(name: string): Opaque {
  return { kind: "opaque", root: unknown.root, parent: unknown, name };
}

/** The expression or declaration that makes a value, where one does. */
export function makerOf(value: Value): ts.Node | undefined {
  if (value.kind === "list") return value.made?.node;
  if (value.kind === "opaque") return value.call?.node;
  if (value.kind === "constant") return value.origin;
  return value.kind === "object" || value.kind === "function" ? value.node : undefined;
}

export function termAt(terms: Terms, index: number): Term | undefined {
  return terms.items[index] ?? (terms.rest && { value: derivedFrom(terms.rest) });
}

export function withBindings(scope: Scope, bindings: Iterable<readonly [ts.Node, Term]>): Scope {
  return { bindings: new Map([...scope.bindings, ...bindings]), calls: scope.calls };
}

/** The last property names on the way to a value, back to the root or the latest call. */
export function trailOf(value: Opaque): { names: string[]; start: Opaque } {
  const names: string[] = [];
  let step = value;
  for (; step.parent && step.name !== undefined; step = step.parent) names.unshift(step.name);
  return { names, start: step };
}

/** Whether a value is a package's export, such as `t.int` of `callsight`. */
export function isExport(value: Value | undefined, specifier: string, path: string): boolean {
  if (value?.kind !== "opaque" || value.root.kind !== "package" || value.root.specifier !== specifier) return false;
  const { names, start } = trailOf(value);
  return !start.parent && names.join(".") === path;
}

/** The properties that are written in an object's own literal. */
export function ownProperties({ node }: ObjectValue): readonly ts.ObjectLiteralElementLike[] {
  return ts.isObjectLiteralExpression(node) ? node.properties : [];
}
