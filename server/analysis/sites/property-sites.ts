import * as ts from "typescript/ast";
import { usesOf } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { alternatives, type Terms, topScope, type Value } from "../flow/values/value.js";
import { NamePattern } from "../index/name-pattern.js";
import type { Site } from "../index/records.js";
import { declarationOf } from "../syntax/lexical.js";
import { fileOf, isAssignment, keyText, nameNode, placeOf, withWrapping, writtenPath } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { type Dialect, isPackageOf, type SiteRule } from "./dialect.js";
import { isKnownName } from "./names.js";
import type { PropertyRule } from "./written-rules.js";
import { namesAt, type Writing, writtenSite } from "./written-site.js";

/** The site where a node is the key of a rule's property, and that property is given a value. */
export function propertySite(context: ScanContext, dialect: Dialect, rule: PropertyRule, key: ts.Node): Site[] {
  const { parent } = key;
  if (keyText(key) !== rule.key || nameNode(parent) !== key) return [];
  if (rule.list || fileOf(key).endsWith(".json")) {
    return ts.isPropertyAssignment(parent) ? listed(context, dialect, rule, parent.initializer) : [];
  }
  if (ts.isPropertyAssignment(parent)) return inObject(context, dialect, rule, parent.parent, parent.initializer);
  if (ts.isShorthandPropertyAssignment(parent)) return inObject(context, dialect, rule, parent.parent, key);
  if (ts.isPropertyDeclaration(parent) && parent.initializer) {
    return assigned(context, { dialect, method: rule.key, node: parent, evidence: "name" }, parent.initializer);
  }
  const node = parent.parent;
  if (!ts.isPropertyAccessExpression(parent) || !isAssignment(node) || node.left !== parent) return [];
  if (node.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken || isPassedElsewhere(context, rule, parent.expression))
    return [];
  const owner = evaluate(context.evaluation, parent.expression, topScope);
  const evidence = isOfPlatform(dialect, owner) ? "form" : "prefix";
  return assigned(context, { dialect, method: rule.key, node, evidence }, node.right);
}

/** The items of a list, or a value in a `package.json`, whose own keys may mean anything. */
function listed(context: ScanContext, dialect: Dialect, rule: PropertyRule, value: ts.Node): Site[] {
  const nodes = rule.list && ts.isArrayLiteralExpression(value) ? [...value.elements] : [value];
  const evidence = rule.list ? "prefix" : "name";
  return nodes.flatMap((node) => assigned(context, { dialect, method: rule.key, node, evidence }, node));
}

/** A value that is not known may as well be a whole object, which is a site where it is written. */
function assigned(context: ScanContext, writing: Omit<Writing, "names" | "namePlace">, expression: ts.Node): Site[] {
  const names = namesAt(context.evaluation, expression);
  return names.length > 0 ? writtenSite(context, { ...writing, names, namePlace: placeOf(expression) }) : [];
}

function inObject(context: ScanContext, dialect: Dialect, rule: PropertyRule, node: ts.Node, name: ts.Node): Site[] {
  if (!ts.isObjectLiteralExpression(node) || isPassedElsewhere(context, rule, node)) return [];
  const value = evaluate(context.evaluation, name, topScope);
  if (alternatives(value).some(({ kind }) => kind === "object")) return [];
  const keys = [...node.properties].flatMap((property) => keyText(nameNode(property)) ?? []);
  const args: Terms = { items: [{ node, scope: topScope }], rest: undefined };
  const call: SiteRule = { role: "call", callee: [], name: `0.${rule.key}`, argumentList: `0.${rule.argumentList}` };
  return writtenSite(context, {
    dialect,
    node,
    args,
    method: rule.key,
    // The host may fill in the arguments of an object that lists none.
    rule: keys.some((key) => key === rule.argumentList) ? call : undefined,
    namePlace: placeOf(name),
    names: namesAt(context.evaluation, name, args),
    partial: !isKnownName(value),
    evidence: evidenceOf(rule, node, keys),
  });
}

function evidenceOf(rule: PropertyRule, object: ts.Node, keys: readonly string[]): Writing["evidence"] {
  const { key, argumentList, beside = [], otherKeys = [] } = rule;
  if (keys.some((each) => ![key, argumentList, ...beside, ...otherKeys].includes(each))) return "name";
  if (keys.some((each) => beside.includes(each))) return "form";
  // Messages often start with the application's prefix too, and are mostly handed straight to a function.
  return ts.isCallExpression(withWrapping(object).parent) ? "name" : "prefix";
}

/** Whether a value comes from one of the dialect's packages, or is declared with a type of theirs. */
function isOfPlatform(dialect: Dialect, value: Value): boolean {
  return alternatives(value).some((each) => {
    if (each.kind !== "opaque") return false;
    const { root } = each;
    if (root.kind === "package") return isPackageOf(dialect, root.specifier);
    return root.kind === "variable" && root.declared !== undefined && isOfPlatform(dialect, root.declared);
  });
}

/** Whether an object, or the variable that holds it, is an argument of a function that the rule leaves out. */
function isPassedElsewhere({ evaluation }: ScanContext, { notPassedTo = [] }: PropertyRule, object: ts.Node): boolean {
  const isLeftOut = (callee: ts.Node): boolean =>
    notPassedTo.some((pattern) => NamePattern.parse(pattern).matches(writtenPath(callee).at(-1)?.toLowerCase() ?? ""));
  const declaration = declarationOf(object);
  const uses = usesOf(evaluation, declaration ?? object, topScope);
  // `JSON.stringify(message)` makes text of it, which no host takes for a command.
  return uses.some(
    (use) =>
      (use.likeness === "derived" && use.path.length === 0) ||
      (use.kind === "passed" && use.packed.length === 0 && isLeftOut(use.callee)),
  );
}
