import * as ts from "typescript/ast";
import { anyShape, type FieldShape, type Shape } from "../../../shared/analysis.js";
import { unionShape } from "../checker/unions.js";
import { asPassed } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { reachingAt } from "../flow/reaching.js";
import { evaluate } from "../flow/values/expressions.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import type { Term } from "../flow/values/value.js";
import { undefinedValue } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { declarationOf, isExported, lookUp, referencesTo } from "../syntax/lexical.js";
import {
  contains,
  hasSyntaxError,
  isInJavaScript,
  isTransparent,
  namesIn,
  writtenProperties,
} from "../syntax/nodes.js";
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
  if (isDeclared && !isInJavaScript(node)) return shape;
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
  return lookUp(use.text, use, "value").some((each) => ts.isParameterDeclaration(each) && each.questionToken);
}

/** Parentheses, `satisfies` and `as const` leave a value's type alone; a cast and `!` are meant to change it. */
function withoutDecoration(node: ts.Node): ts.Node {
  const isKept = ts.isAssertionExpression(node)
    ? ts.isConstTypeReference(node.type)
    : ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node);
  return isKept && isTransparent(node) ? node.expression : node;
}

function isFoldable(node: ts.Node, isConstant: (part: ts.Node) => boolean): boolean {
  if (ts.isTemplateExpression(node)) return node.templateSpans.every((span) => isConstant(span.expression));
  if (ts.isPrefixUnaryExpression(node)) return isConstant(node.operand);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken && isConstant(node.left) && isConstant(node.right);
  if (ts.isIdentifier(node))
    return /^(?:undefined|NaN|Infinity)$/.test(node.text) && lookUp(node.text, node, "value").length === 0;
  return (
    ts.isLiteralExpression(node) ||
    ts.isNullLiteral(node) ||
    ts.isBooleanLiteral(node) ||
    ts.isVoidExpression(node) ||
    ts.isOmittedExpression(node)
  );
}

/** The literal that a constant holds, where nothing can have changed it since. */
function settledInitializer(name: ts.Identifier): ts.Node | undefined {
  const [variable] = lookUp(name.text, name, "value");
  if (!variable || !ts.isVariableDeclaration(variable) || variable.type || !variable.initializer) return undefined;
  if (!(ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const) || variable.end > name.pos) return undefined;
  const { initializer } = variable;
  if (ts.isLiteralExpression(initializer)) return initializer;
  if (!isPureData(initializer)) return undefined;
  const isFrozen = ts.isAssertionExpression(initializer) && ts.isConstTypeReference(initializer.type);
  if (isFrozen || isExported(variable)) return isFrozen ? initializer : undefined;
  const uses = referencesTo(variable);
  const isOnlyCopied = uses.every(({ parent }) => ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent));
  return uses.length === 1 || (isOnlyCopied && !holdsContainer(initializer)) ? initializer : undefined;
}

/** Whether a literal has an array or an object inside, which its copies would share and could change. */
function holdsContainer(node: ts.Node): boolean {
  const isOrHolds = (part: ts.Node): boolean =>
    ts.isArrayLiteralExpression(part) || ts.isObjectLiteralExpression(part) || holdsContainer(part);
  return node.forEachChild((child) => isOrHolds(child) || undefined) === true;
}

function isPureData(node: ts.Node, depth = 0): boolean {
  const isPure = (part: ts.Node): boolean => depth < maximumDepth && isPureData(part, depth + 1);
  const inner = withoutDecoration(node);
  if (inner !== node) return isPure(inner);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPure);
  const properties = writtenProperties(node);
  return properties ? [...properties.values()].every(({ value }) => isPure(value)) : isFoldable(node, isPure);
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
