import * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import type { Embedded } from "../../workspace/embedded.js";
import { markupOf } from "../flow/library/components.js";
import { walk } from "../syntax/control-flow.js";
import { declarationOf, isFree, statementOf } from "../syntax/lexical.js";
import { enclosingFunction, fileOf, nameNode, unwrap } from "../syntax/nodes.js";

/** The globals that mean the same in every template. Any other free name may be a prop, or a member of an element. */
const languageGlobals =
  /^(?:undefined|NaN|Infinity|Math|Number|Date|Array|Object|Boolean|String|RegExp|Map|Set|JSON|BigInt|parseInt|parseFloat)$/;

/**
 * Corrects the checker's type of an expression in a component, which it reads as a plain script. Nothing where the
 * framework may give the expression another type. `typesOf` asks the checker about other nodes of the file.
 */
export function typeInComponent(
  checker: Checker,
  { snippets }: Embedded,
  node: ts.Node,
  type: Type,
  typesOf: (nodes: ts.Node[]) => readonly Type[] | undefined,
): Type | undefined {
  const markup = markupOf(fileOf(node));
  if (markup.rerunsScript && !enclosingFunction(node) && variablesIn(node).some(isReactive)) {
    const declared = (declarationOf(node) as ts.VariableDeclaration | undefined)?.type;
    return declared && typesOf([declared])?.[0];
  }
  if (!snippets.some(({ start, end }) => start < node.end && node.end <= end)) return type;
  const variables = variablesIn(node).filter(({ text }) => !languageGlobals.test(text));
  if (variables.some(isFree)) return undefined;
  if (!markup.unwrapsRefs || variables.length === 0) return type;
  // Vue's templates see the value of a ref in place of the ref.
  const value = ts.isIdentifier(unwrap(node)) && isRef(type) ? checker.getPropertyOfType(type, "value") : undefined;
  if (value) return checker.getTypeOfSymbol(value);
  return typesOf(variables)?.some(mayBeRef) === false ? type : undefined;
}

function variablesIn(node: ts.Node): ts.Identifier[] {
  const found = new Set(ts.isIdentifier(node) ? [node] : []);
  walk(node, (each) => {
    const isVariable = nameNode(each.parent) !== each || ts.isShorthandPropertyAssignment(each.parent);
    if (ts.isIdentifier(each) && isVariable) found.add(each);
    return !ts.isTypeNode(each);
  });
  return [...found];
}

/** Svelte sets a prop before the script runs, and runs `$:` again later, so a `let` need not hold its first value. */
function isReactive(variable: ts.Identifier): boolean {
  const declaration = declarationOf(variable);
  const statement = declaration && statementOf(declaration);
  return (
    statement !== undefined &&
    ts.isVariableStatement(statement) &&
    !(statement.declarationList.flags & ts.NodeFlags.Const)
  );
}

function isRef(type: Type): boolean {
  return type.isIntersectionType() ? type.getTypes().some(isRef) : /Ref$/.test(type.getSymbol()?.name ?? "");
}

function mayBeRef(type: Type): boolean {
  return type.isUnionType() ? type.getTypes().some(isRef) : isRef(type);
}
