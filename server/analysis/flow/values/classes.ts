import * as ts from "typescript/ast";
import { contains, hasModifier, keyText, nameNode, namesIn, unwrap } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { limits } from "../limits.js";
import { typed, withAnnotation } from "./annotations.js";
import { declaredValue, isLost } from "./declarations.js";
import { evaluate } from "./expressions.js";
import { enter, returnedValue, termsOf } from "./invocation.js";
import { member } from "./members.js";
import { assignmentAt, mutableValue } from "./mutation.js";
import { isChange, withChanges } from "./tables.js";
import type { Term } from "./value.js";
import {
  type ClassValue,
  type FunctionValue,
  isData,
  ownProperties,
  type Scope,
  type Terms,
  union,
  unknown,
  unknownMember,
  type Value,
  withBindings,
} from "./value.js";

export function baseOf(evaluation: Evaluation, owner: ClassValue): Value | undefined {
  const clause = owner.node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const base = clause?.types[0];
  return base && evaluation.guarded(base, () => evaluate(evaluation, base, owner.scope));
}

/** A class and its bases, as far as they are in the workspace. */
function lineageOf(evaluation: Evaluation, owner: ClassValue): ClassValue[] {
  const lineage = [owner];
  for (let base = baseOf(evaluation, owner); base?.kind === "class"; base = baseOf(evaluation, base)) {
    const { node } = base;
    if (lineage.some((seen) => seen.node === node)) break;
    lineage.push(base);
  }
  return lineage;
}

/** What `new` reaches in a package, for a class that leaves its construction to a base from there. */
export function foreignConstructor(evaluation: Evaluation, owner: ClassValue): Value | undefined {
  const lineage = lineageOf(evaluation, owner);
  return lineage.some(({ node }) => ownConstructor(node)) ? undefined : baseOf(evaluation, lineage.at(-1) ?? owner);
}

export function ownConstructor(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return [...node.members].filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

/** The constructor that `new` runs first, be it inherited. */
export function constructorOf(evaluation: Evaluation, owner: ClassValue): FunctionValue | undefined {
  const node = lineageOf(evaluation, owner)
    .map((each) => ownConstructor(each.node))
    .find(Boolean);
  return node && { kind: "function", node, scope: owner.scope };
}

/** An instance's scope binds its constructors' parameters, and says for each of its classes which one was made. */
export function construct(
  evaluation: Evaluation,
  owner: ClassValue,
  args: Terms,
  call: ts.Node,
  caller: Scope,
): ClassValue {
  const lineage = lineageOf(evaluation, owner);
  // In `super(…)`, what is being made is the subclass.
  const subclass =
    ts.isCallExpression(call) && ts.isSuperExpression(call.expression)
      ? ts.findAncestor(call, ts.isClassLikeDeclaration)
      : undefined;
  const made: Term = subclass
    ? (caller.bindings.get(subclass) ?? { node: subclass, scope: caller })
    : { node: owner.node, scope: owner.scope };
  let scope = withBindings(caller, [...owner.scope.bindings, ...lineage.map(({ node }) => [node, made] as const)]);
  let passed: Terms | undefined = args;
  for (const each of lineage) {
    const node = ownConstructor(each.node);
    if (!node || !passed) continue;
    scope = enter({ kind: "function", node, scope }, passed, call, scope);
    const superCall = superCallIn(node);
    passed = superCall && termsOf(evaluation, superCall.arguments, scope);
  }
  return { kind: "instance", node: owner.node, scope };
}

export function superCallIn(node: ts.ConstructorDeclaration): ts.CallExpression | undefined {
  return [...(node.body?.statements ?? [])]
    .flatMap((statement) => (ts.isExpressionStatement(statement) ? [statement.expression] : []))
    .filter(ts.isCallExpression)
    .find((call) => ts.isSuperExpression(call.expression));
}

export function classMember(evaluation: Evaluation, owner: ClassValue, name: string): Value | undefined {
  const lineage = lineageOf(evaluation, owner);
  for (const { node } of lineage) {
    const found = ownMember(evaluation, { ...owner, node }, name);
    if (found) return found;
  }
  const base = baseOf(evaluation, lineage.at(-1) ?? owner);
  return base?.kind === "opaque" ? member(evaluation, base, name) : undefined;
}

function ownMember(evaluation: Evaluation, owner: ClassValue, name: string): Value | undefined {
  const { node, scope } = owner;
  const isStatic = owner.kind === "class";
  const declared = [...node.members].filter(
    (item) => keyText(nameNode(item)) === name && hasModifier(item, ts.SyntaxKind.StaticKeyword) === isStatic,
  );
  const method = declared.filter(ts.isMethodDeclaration).find(({ body }) => body);
  const mayBeSubclass = isStatic ? owner.inherited === true : !scope.bindings.has(node);
  if (method) {
    // One that takes arguments makes something of them, which its overrides are unlikely to do otherwise.
    const overridable = mayBeSubclass && method.parameters.length === 0 && !isSealed(method);
    return { kind: "function", node: method, scope, overridable };
  }
  const getter = declared.find(ts.isGetAccessorDeclaration);
  if (getter) {
    const value = evaluation.guarded(getter, () => returnedValue(evaluation, getter, scope));
    const isOverridable = mayBeSubclass && !isSealed(getter) && isData(value);
    return isOverridable ? union([value, unknown], true) : value;
  }
  const parameters = isStatic ? [] : [...(ownConstructor(node)?.parameters ?? [])];
  const field =
    declared.find(ts.isPropertyDeclaration) ?? parameters.find((item) => item.modifiers && keyText(item.name) === name);
  const uses = fieldUses(node, name);
  const writes = uses.flatMap((use) => assignmentAt(use) ?? []);
  const anchor = field?.name ?? writes[0]?.target;
  if (!anchor) return undefined;
  const read = (): Value => {
    const values = writes.map(({ value }) => (value ? evaluate(evaluation, value, scope) : unknown));
    if (field && ts.isParameterDeclaration(field)) values.unshift(declaredValue(evaluation, [field], scope));
    else if (field?.initializer) values.unshift(evaluate(evaluation, field.initializer, scope));
    const value = withChanges(values.length === 1 && values[0] ? values[0] : mutableValue(values), uses, scope);
    if (isLost(value))
      return withAnnotation(
        evaluation,
        value.kind === "opaque" && value.parent ? value : unknownMember(name),
        field?.type,
      );
    if (value.kind === "opaque") return typed(value, field?.type);
    if (!isData(value) || !mayBeSubclass || (field && (isSealed(field) || isNeverReplaced(evaluation, field, uses))))
      return withGrowth(value);
    // A subclass, or any holder of the instance, may put something else here.
    return mutableValue([withGrowth(value), unknown]);
  };
  const guarded = (): Value => evaluation.guarded(anchor, read);
  return owner.inherited ? guarded() : evaluation.remember(anchor, scope, guarded);
}

/** Nobody follows what is added to a table in a field. */
function withGrowth(value: Value): Value {
  if (value.kind === "object" && ownProperties(value).length === 0) return { ...value, growing: true };
  return value.kind === "list" && value.items.length === 0 ? { ...value, rest: value.rest ?? unknown } : value;
}

function isSealed(
  field: ts.PropertyDeclaration | ts.ParameterDeclaration | ts.MethodDeclaration | ts.GetAccessorDeclaration,
): boolean {
  if (ts.isPrivateIdentifier(field.name) || hasModifier(field, ts.SyntaxKind.PrivateKeyword)) return true;
  return hasModifier(field, ts.SyntaxKind.ReadonlyKeyword) && !field.type;
}

/** Whether all that the workspace writes under a field's name is in the field's own class, or only reads it. */
function isNeverReplaced(
  { files }: Evaluation,
  field: ts.PropertyDeclaration | ts.ParameterDeclaration,
  ownUses: readonly ts.Node[],
): boolean {
  const name = keyText(field.name) ?? "";
  const holders = files.naming(name, limits.filesOfField);
  const mayReplace = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isPropertyAccessExpression(parent) && parent.name === use) {
      return !ownUses.includes(parent) && (assignmentAt(parent) !== undefined || isChange(parent));
    }
    return (
      parent !== field &&
      nameNode(parent) === use &&
      (ts.isClassElement(parent) || ts.isParameterDeclaration(parent) || ts.isPropertyAssignment(parent))
    );
  };
  return (
    holders?.every((file) => {
      const tree = files.tree(file);
      return !tree || !namesIn(tree, name).some(mayReplace);
    }) === true
  );
}

function fieldUses(node: ts.ClassLikeDeclaration, name: string): ts.Node[] {
  return namesIn(node.getSourceFile(), name).flatMap((use) => {
    const access = use.parent;
    if (!ts.isPropertyAccessExpression(access) || access.name !== use) return [];
    const receiver = unwrap(access.expression);
    const isOwn = ts.isThisExpression(receiver) ? contains(node, use) : keyText(receiver) === node.name?.text;
    return isOwn ? [access] : [];
  });
}
