import * as ts from "typescript/ast";
import { holdsPart } from "./control-flow.js";
import { lookUp, referencesTo } from "./lexical.js";
import { enclosingFunction, keyText, withWrapping, writtenPath } from "./nodes.js";

/** The assertions that are given a function or a promise, as in `assert.throws(fn)`. */
const failureAssertion = /^(?:throws|throwsAsync|rejects|isRejected|assertThrows|assertRejects)$/;
/** The matchers that follow `expect(…)`, as in `.toThrow()`, `.rejects` and `.to.throw()`. */
const failureMatcher = /^(?:toThrow\w*|throws?|rejects|rejected\w*|toBeRejected\w*)$/;
/** How an assertion says that an outcome is a failure, or looks into its error. */
const failedOutcome =
  /\bok\W*\s*[:,]\s*false\b|\.ok\s*===?\s*false|\.ok\s*\)\s*\.(?:\w+\(false\)|toBeFalsy|to\.be\.false|not\.toBe\(true)|!\s*[\w$.]+(?:\(.*\))?\.ok\b|\.error\??\.\w|\.badCall\b/s;

/** Whether a test's assertion says that the call around a node fails, so that its fault is the very point. */
export function isExpectedToFail(node: ts.Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    if (isAssertedToFail(inner) || isCaughtByAssertion(inner)) return true;
    const isNamed = ts.isFunctionDeclaration(inner) || ts.isVariableDeclaration(inner);
    if (isNamed && referencesTo(inner).some(isAssertedToFail)) return true;
    const isOutcome = ts.isCallExpression(inner) && /^try[A-Z]/.test(writtenPath(inner.expression).at(-1) ?? "");
    if (isOutcome && isFailedOutcome(inner)) return true;
  }
  return false;
}

function isAssertedToFail(subject: ts.Node): boolean {
  const call = subject.parent;
  if (!ts.isCallExpression(call) || call.arguments[0] !== subject) return false;
  const path = calleePath(call);
  if (failureAssertion.test(path.at(-1) ?? "")) return true;
  if (!path.includes("expect") && !path.includes("expectAsync")) return false;
  const words: string[] = [];
  for (let link = call.parent; ts.isPropertyAccessExpression(link); link = link.parent) words.push(link.name.text);
  const matcher = words.findIndex((word) => failureMatcher.test(word));
  return matcher >= 0 && !words.slice(0, matcher).some((word) => word === "not" || word === "resolves");
}

/** The names of a callee, with an imported function under the name that it is exported by. */
function calleePath({ expression }: ts.CallExpression): string[] {
  const [declaration] = ts.isIdentifier(expression) ? lookUp(expression.text, expression, "value") : [];
  const exported = declaration && ts.isImportSpecifier(declaration) ? keyText(declaration.propertyName) : undefined;
  return exported === undefined ? writtenPath(expression) : [exported];
}

function isAssertion(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const [first = "", second = ""] = calleePath(node);
  return (
    /^(?:assert\w*|expect|ok|(?:deep)?(?:strict)?equal)$/i.test(first) ||
    (first === "t" && /^(?:assert|is|false|like|deepEqual)$/.test(second))
  );
}

/** Whether a block is tried, and what it throws is then asserted on. A `catch` that fails the test says the opposite. */
function isCaughtByAssertion(block: ts.Node): boolean {
  const { parent } = block;
  if (!ts.isTryStatement(parent) || parent.tryBlock !== block || !parent.catchClause) return false;
  if (/\b(?:assert|expect)\.(?:fail|unreachable)\(/.test(block.getText())) return true;
  return (
    holdsPart(parent.catchClause, isAssertion) && !/\.(?:fail|unreachable|ifError)\(/.test(parent.catchClause.getText())
  );
}

function isFailedOutcome(call: ts.Node): boolean {
  const holder = ts.findAncestor(withWrapping(call).parent, (each) => !ts.isPropertyAccessExpression(each));
  if (!holder || !ts.isVariableDeclaration(holder)) return saysFailure(call, (text) => text);
  if (ts.isObjectBindingPattern(holder.name)) {
    return holder.name.elements.some((element) =>
      referencesTo(element).some((use) =>
        saysFailure(use, asProperty(use, keyText(element.propertyName ?? element.name))),
      ),
    );
  }
  const key = ts.isPropertyAccessExpression(holder.initializer as ts.Node)
    ? writtenPath(holder.initializer as ts.Node).at(-1)
    : undefined;
  return referencesTo(holder).some((use) => saysFailure(use, asProperty(use, key)));
}

/** Spells a variable that holds one property of an outcome as that property. */
function asProperty(use: ts.MemberName, key: string | undefined): (text: string) => string {
  return (text) => (key === undefined ? text : text.replaceAll(use.text, `outcome.${key}`));
}

function saysFailure(outcome: ts.Node, spell: (text: string) => string): boolean {
  const assertion = ts.findAncestor(outcome, isAssertion);
  if (!assertion || enclosingFunction(assertion) !== enclosingFunction(outcome)) return false;
  return failedOutcome.test(spell((ts.findAncestor(assertion, ts.isExpressionStatement) ?? assertion).getText()));
}
