import * as ts from "typescript/ast";
import { lookUp, referencesTo } from "../../syntax/lexical.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import { isAssignment, unwrap, withWrapping, writtenPath } from "../../syntax/nodes.js";
import { assignmentAt } from "./mutation.js";
import { changesToThis, withChanges } from "./tables.js";
import type { Scope, Value } from "./value.js";

/**
 * What `new` makes of a plain function: an object with the members of its prototype, and the fields that the function
 * and those members assign. Nothing for a function whose prototype is not written to.
 */
export function instanceOfFunction(fn: FunctionNode, scope: Scope): Value | undefined {
  const { parent } = withWrapping(fn);
  const declaration = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(parent) ? parent : undefined;
  const prototypes = (declaration ? referencesTo(declaration) : []).flatMap(({ parent: access }) =>
    ts.isPropertyAccessExpression(access) && access.name.text === "prototype" ? [access] : [],
  );
  if (prototypes.length === 0) return undefined;
  const wholes = prototypes.flatMap((access) => assignmentAt(access)?.value ?? []);
  const methods = prototypes.flatMap(
    ({ parent: access }) => (ts.isAccessExpression(access) && assignmentAt(access)?.value) || [],
  );
  const merged = [...wholes, ...prototypes.flatMap(sourcesMergedInto)].map((node) => ({ node, scope }));
  const uses = [...prototypes, ...[fn, ...wholes, ...methods].flatMap(changesToThis)];
  return withChanges({ kind: "object", node: fn, scope, merged, growing: true }, uses, scope);
}

function sourcesMergedInto(target: ts.Node): ts.Node[] {
  const call = target.parent;
  const merges =
    ts.isCallExpression(call) &&
    call.arguments[0] === target &&
    /^(?:assign|extend)$/.test(writtenPath(call.expression).at(-1) ?? "");
  return merges ? [...call.arguments].slice(1) : [];
}

/** What `this` is in a constructor function or in a member of its prototype. */
export function prototypeInstance(owner: ts.Node, scope: Scope): Value | undefined {
  const member = withWrapping(owner);
  const holder = ts.isPropertyAssignment(member.parent) ? member.parent.parent : member.parent;
  const assigned = ts.isObjectLiteralExpression(holder) ? withWrapping(holder).parent : holder;
  const [name, next] = isAssignment(assigned) ? writtenPath(assigned.left) : [];
  const [declaration] = name !== undefined && next === "prototype" ? lookUp(name, assigned, "value") : [owner];
  const fn =
    declaration && ts.isVariableDeclaration(declaration) && declaration.initializer
      ? unwrap(declaration.initializer)
      : declaration;
  return fn && ts.isFunctionLikeDeclaration(fn) ? instanceOfFunction(fn, scope) : undefined;
}
