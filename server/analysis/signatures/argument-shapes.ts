import * as ts from "typescript/ast";
import { anyShape, type FieldShape, type Shape } from "../../../shared/analysis.js";
import { unionShape } from "../checker/unions.js";
import { asPassed } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { isFoldable, settledInitializer, withoutDecoration } from "../flow/literals.js";
import { reachingAt } from "../flow/reaching.js";
import { evaluate } from "../flow/values/expressions.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import type { Term } from "../flow/values/value.js";
import { undefinedValue } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { declarationOf } from "../syntax/lexical.js";
import { contains, hasSyntaxError, isInJavaScript, namesIn, writtenProperties } from "../syntax/nodes.js";
import { spreadShape, withWrittenParts } from "./literal-shapes.js";

/** Gives the shape of an expression that is not a literal. */
export type AskType = (node: ts.Node) => Shape;

/** The nesting of literals that is read; the rest is `any`. */
const maximumDepth = 200;
/** How many assignments back a variable is followed, as in `total = total + step`. */
const maximumWrites = 8;

/** Whether TypeScript might have inferred a narrower type for the value, had it known the parameter. */
export function isInferred(shape: Shape): boolean {
  return "inferred" in shape;
}

/** The expression whose type an inferred shape is. */
export function inferredFrom(shape: Shape): ts.Node | undefined {
  return (shape as { readonly inferred?: ts.Node }).inferred;
}

/** What is known of an argument. Literals are read from the source, so only the other parts cost a question. */
export function argumentShape(evaluation: Evaluation, term: Term, ask: AskType, depth = 0): Shape {
  let outermostUse: ts.Identifier | undefined;
  const passed = asPassed(term, (use) => {
    outermostUse = use;
    return !isTestedForType(use);
  });
  // A wrapper that calls a parameter optional vouches for its absence.
  if (passed.value === undefinedValue && outermostUse && isOptionalParameter(outermostUse)) return anyShape;
  if (!passed.node)
    return passed.value.kind === "constant" ? { kind: "constant", value: passed.value.value } : anyShape;
  const { scope } = passed;
  const node = withoutDecoration(passed.node);
  const read = (part: ts.Node): Shape => argumentShape(evaluation, { node: part, scope }, ask, depth + 1);
  if (depth > maximumDepth || hasSyntaxError(node)) return anyShape;
  if (node !== passed.node) return read(node);
  if (ts.isFunctionLikeDeclaration(node)) return ts.isAccessorDeclaration(node) ? anyShape : { kind: "function" };
  if (ts.isConditionalExpression(node)) return unionShape([read(node.whenTrue), read(node.whenFalse)]);
  if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement))
    return { kind: "tuple", elements: [...node.elements].map(read) };
  const properties = writtenProperties(node);
  if (properties) {
    const fields = new Map<string, FieldShape>(
      [...properties].map(([key, { value }]) => [key, { shape: read(value), optional: false }]),
    );
    return { kind: "object", fields, exact: true };
  }
  const spread = spreadShape(node, read);
  if (spread) return spread;
  const initializer = ts.isIdentifier(node) ? settledInitializer(node) : undefined;
  if (initializer) return read(initializer);
  const reaching = isInJavaScript(node) ? valuesReaching(node) : undefined;
  // A table may have been changed since it was assigned.
  const isFixed = (value: ts.Node): boolean =>
    depth < maximumWrites &&
    value.end <= node.pos &&
    !ts.isObjectLiteralExpression(value) &&
    !ts.isArrayLiteralExpression(value);
  if (reaching) return unionShape(reaching.map((value) => (value && isFixed(value) ? read(value) : anyShape)));
  // Only the operands at the leaves are asked about, or a long sum would cost a question for each of its prefixes.
  const isConstant = (part: ts.Node, level: number): boolean =>
    level < maximumDepth &&
    (ts.isBinaryExpression(part)
      ? isFoldable(part, (inner) => isConstant(inner, level + 1))
      : read(part).kind === "constant");
  const folded = isFoldable(node, (part) => isConstant(part, depth)) ? evaluate(evaluation, node, scope) : undefined;
  if (folded?.kind === "constant") return { kind: "constant", value: folded.value };
  const shape = withWrittenParts(ask(node), node, read);
  const isDeclared = ts.isIdentifier(node) || ts.isAccessExpression(node) || ts.isAssertionExpression(node);
  if (isDeclared && !isInJavaScript(node) && !("mayBeNarrowed" in shape)) return shape;
  const inferred: Shape & { readonly inferred: ts.Node } = { ...shape, inferred: node };
  return inferred;
}

/**
 * What may have been written to a reassigned variable by the time that it is read. JavaScript's checker would give the
 * type of its first value. A write that cannot be read is `undefined`.
 */
function valuesReaching(reference: ts.Node): (ts.Node | undefined)[] | undefined {
  const declaration = declarationOf(reference);
  if (!declaration || assignmentsTo(declaration).length === 0 || (declaration as ts.VariableDeclaration).type)
    return undefined;
  const { hasInitialValue, assignments } = reachingAt(reference, declaration);
  const initial = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return [...(hasInitialValue ? [initial] : []), ...assignments.map(({ value }) => value)];
}

function isOptionalParameter(use: ts.Identifier): boolean {
  const declaration = declarationOf(use);
  return declaration !== undefined && ts.isParameterDeclaration(declaration) && declaration.questionToken !== undefined;
}

/** Whether a wrapper looks at what kind of value a parameter holds before it uses it, so that not every kind gets there. */
export function isTestedForType(use: ts.Identifier): boolean {
  const tests = conditionsOver(use).map(({ test }) => test);
  return (
    tests.length > 0 &&
    namesIn(use.getSourceFile(), use.text).some((other) => {
      const { parent } = other;
      const isTypeTest =
        ts.isTypeOfExpression(parent) ||
        ts.isCallExpression(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword);
      return isTypeTest && tests.some((test) => contains(test, other));
    })
  );
}
