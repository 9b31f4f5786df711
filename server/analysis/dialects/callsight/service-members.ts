// What the source tells of the object that `registerAll` is given.

import * as ts from "typescript/ast";
import { isHidden } from "../../checker/members.js";
import { twinIn } from "../../checker/types.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { completeValueOf } from "../../flow/sources.js";
import { baseOf, ownConstructor } from "../../flow/values/classes.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { member, propertiesOf } from "../../flow/values/members.js";
import { changesTo, changesToThis } from "../../flow/values/tables.js";
import { alternatives, type ClassValue, type Terms, termAt, unknown, type Value } from "../../flow/values/value.js";
import type { Route } from "../../index/records.js";
import type { ScanContext } from "../../sites/context.js";
import { declarationOf, referencesTo } from "../../syntax/lexical.js";
import { fileOf, hasModifier, isInJavaScript, keyText, nameNode } from "../../syntax/nodes.js";
import { reflectCallOf } from "./reflected-callables.js";
import { publicMethods, serviceCallOf } from "./services.js";

export type Reader = Pick<ScanContext, "evaluation" | "types">;

interface Service {
  readonly value: Value;
  /** The methods that are registered, each with the name in its declaration. */
  readonly methods: ReadonlyMap<string, ts.Node | undefined>;
  /** The further keys that the object has. */
  readonly others: readonly Key[];
  /** Whether it may have keys beside these. */
  readonly isOpen: boolean;
}

export interface Key {
  readonly name: string;
  /** The property or the member of a class that declares it. */
  readonly declaration: ts.Node | undefined;
}

export function readService({ evaluation, types }: Reader, route: Route, args: Terms): Service {
  const value = completeValueOf(evaluation, valueOfTerm(evaluation, termAt(args, 1) ?? { value: unknown }));
  const objects = alternatives(value).map((each) => keysOf(evaluation, each));
  const keys = objects.flatMap(({ keys }) => keys);
  const written = serviceCallOf(route)?.arguments[1];
  const typed = written && types.ask([written], (checker, [twin]) => publicMethods(checker, twin as ts.Node));
  // Where the type shows no method, the build step has nothing to write, and the engine searches the object.
  const methods = typed?.length
    ? typed
    : keys.filter(({ name, declaration }) => {
        if (declaration && (isHidden(declaration) || ts.isAccessorDeclaration(declaration))) return false;
        const method = member(evaluation, value, name);
        return method.kind === "function" || reflectCallOf(method) !== undefined;
      });
  // The index has to hold the workspace's own nodes, so that an edit of their file makes it be read again.
  const nameIn = (declaration: ts.Node | undefined): ts.Node | undefined => {
    const name = declaration && nameNode(declaration);
    const tree = name && evaluation.files.contains(fileOf(name)) ? evaluation.files.tree(fileOf(name)) : undefined;
    return name && tree && twinIn(tree, name);
  };
  const variable = written && value.kind === "instance" ? declarationOf(written) : undefined;
  const byName = new Map(methods.map(({ name, declaration }) => [name, nameIn(declaration)]));
  return {
    value,
    methods: byName,
    others: keys.filter(({ name }) => !byName.has(name)),
    isOpen: objects.some(({ isOpen }) => isOpen) || (variable !== undefined && changesTo(variable).some(mayAddKeys)),
  };
}

/** `Object.assign(service, …)` and `this[name] = …` may. In TypeScript, `this.name = …` writes a declared field. */
function mayAddKeys(change: ts.Node): boolean {
  return !ts.isPropertyAccessExpression(change.parent);
}

/** The keys of an object and of its prototypes, as its source tells them, the nearest first. */
function keysOf(evaluation: Evaluation, owner: Value): { keys: Key[]; isOpen: boolean } {
  if (owner.kind === "class" || owner.kind === "instance") {
    const mayBeSubclass = owner.kind === "class" ? owner.inherited === true : !owner.scope.bindings.has(owner.node);
    const found = membersOf(evaluation, owner, []);
    return { ...found, isOpen: found.isOpen || mayBeSubclass };
  }
  const { known, rest } = propertiesOf(evaluation, owner);
  const isConstructed = owner.kind === "object" && !ts.isObjectLiteralExpression(owner.node);
  return {
    keys: [...known.values()].map(({ key, keyNode }) => ({ name: key, declaration: keyNode?.parent })),
    isOpen: rest !== undefined || isConstructed || known.has("__proto__"),
  };
}

function membersOf(evaluation: Evaluation, owner: ClassValue, seen: readonly ts.Node[]): ReturnType<typeof keysOf> {
  const { node, kind } = owner;
  const fields =
    kind === "instance" ? (ownConstructor(node)?.parameters.filter(({ modifiers }) => modifiers) ?? []) : [];
  const members = [...node.members, ...fields].filter(
    (each) => hasModifier(each, ts.SyntaxKind.StaticKeyword) === (kind === "class") && nameNode(each),
  );
  const named = members.map((declaration) => ({ name: keyText(nameNode(declaration)), declaration }));
  const base = baseOf(evaluation, owner);
  const inherited =
    base?.kind === "class" && !seen.includes(base.node)
      ? membersOf(evaluation, { ...base, kind }, [...seen, node])
      : { keys: [], isOpen: base !== undefined };
  // JavaScript adds methods anywhere, and a decorator may put another class in this one's place.
  const mayGrow =
    isInJavaScript(node) ||
    hasModifier(node, ts.SyntaxKind.Decorator) ||
    changesToThis(node).some(mayAddKeys) ||
    referencesTo(node).some(({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === "prototype");
  const own = named.flatMap(({ name, declaration }) =>
    name === undefined || name.startsWith("#") ? [] : { name, declaration },
  );
  return {
    keys: [...own, ...inherited.keys.filter(({ name }) => !own.some((each) => each.name === name))],
    isOpen:
      inherited.isOpen ||
      mayGrow ||
      named.some(({ name }) => name === undefined) ||
      node.members.some(ts.isIndexSignatureDeclaration),
  };
}
