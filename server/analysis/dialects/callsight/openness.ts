import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import type { Evaluation } from "../../evaluator/evaluation.js";
import { evaluate } from "../../evaluator/expressions.js";
import { roundsFor } from "../../evaluator/iteration.js";
import { alternatives, type Scope, topScope, withBindings } from "../../evaluator/value.js";
import type { Dialect } from "../../index/dialect.js";
import { mayBeSame } from "../../index/instances.js";
import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import { receiverOf } from "../../index/receivers.js";
import type { RegistryOrigin, Site } from "../../index/records.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { lookUp, usesOf } from "../../syntax/lexical.js";
import { type CallNode, keyText, namesIn, parametersOf, withWrapping, writtenPath } from "../../syntax/nodes.js";
import { wordFor } from "../../syntax/words.js";
import { isEnginePackage } from "./packages.js";

/** Why a name that nothing in the workspace registers is no certain fault. */
export function whyOpen(snapshot: Snapshot, view: View, name: string, site: Site | undefined): Openness | undefined {
  const isGuard = (test: ts.Node): boolean =>
    holds(test, isListing) && holds(test, (node) => isText(snapshot.evaluation, node, name));
  if (site && conditionsOver(site.call).some(({ test }) => isGuard(test)))
    return { reason: "the code asks first whether the name is registered", quiet: true };
  const handed = handedRegistries(snapshot).get(view.dialect, () => findHanded(snapshot, view.dialect));
  const isOpen = handed.some((each) => view.reach.untraced || view.reach.origins.some((own) => mayBeSame(own, each)));
  return isOpen ? { reason: "the registry is handed to code outside the workspace", quiet: false } : undefined;
}

function isListing(node: ts.Node): boolean {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall && /^(?:names|list|methods|objects)$/.test(writtenPath(node.expression).at(-1) ?? "");
}

function isText(evaluation: Evaluation, node: ts.Node, text: string): boolean {
  if (!ts.isStringLiteralLikeNode(node) && !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  return alternatives(evaluate(evaluation, node, topScope)).some(
    (value) => value.kind === "constant" && value.value === text,
  );
}

/** Whether a part of an expression passes a test, or a part of the variables and functions that it names. */
function holds(node: ts.Node, test: (part: ts.Node) => boolean, depth = 0): boolean {
  if (test(node)) return true;
  const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  const [named] = ts.isIdentifier(node) && !isMember && depth < 2 ? lookUp(node.text, node, "value") : [];
  const inner =
    named && (ts.isVariableDeclaration(named) ? named.initializer : ts.isFunctionDeclaration(named) && named.body);
  // The expression that makes a registry spells every name in it.
  if (inner && !/\bcreate(?:Registry|Tree)\(/.test(inner.getText())) return holds(inner, test, depth + 1);
  return node.forEachChild((child) => holds(child, test, depth) || undefined) === true;
}

const handedRegistries = oncePerSnapshot(({ files }) => new Memo<Dialect, RegistryOrigin[]>(files.store));

/** The registries that a package's function is given. It may register anything in them, as a plugin does. */
function findHanded({ files, names, evaluation }: Snapshot, dialect: Dialect): RegistryOrigin[] {
  const handed: RegistryOrigin[] = [];
  const words = new Set<string | undefined>();
  const visit = (use: ts.Node): void => {
    const expression = endOfChain(use);
    const { origins } = receiverOf(dialect, evaluate(evaluation, expression, topScope));
    const made = origins.filter(({ creation }) => creation);
    if (made.length > 0 && reachesPackage(evaluation, expression)) handed.push(...made);
    const { parent } = expression;
    const returner = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLikeDeclaration) : parent;
    if (ts.isImportOrExportSpecifier(parent)) words.add(parent.name.text);
    else if (made.length > 0)
      words.add(wordFor(returner && ts.isFunctionLikeDeclaration(returner) ? returner : expression));
  };
  for (const { creation } of names.registries(dialect)) if (creation) visit(creation.node);
  for (const word of words) {
    if (word === undefined) continue;
    for (const file of files.holding(word)) {
      const tree = files.tree(file);
      for (const name of tree ? namesIn(tree, word) : []) {
        const { parent } = name;
        const use = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
        visit(ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : use);
      }
    }
  }
  return handed;
}

function endOfChain(start: ts.Node): ts.Node {
  let end = withWrapping(start);
  while (ts.isPropertyAccessExpression(end.parent) && end.parent.expression === end) {
    const call = end.parent.parent;
    if (!ts.isCallExpression(call) || call.expression !== end.parent) break;
    end = withWrapping(call);
  }
  return end;
}

/** How many of the workspace's own functions a registry is followed through. */
const maximumHandovers = 4;

function reachesPackage(evaluation: Evaluation, expression: ts.Node, depth = 0): boolean {
  const isField = ts.isPropertyAssignment(expression.parent) || ts.isShorthandPropertyAssignment(expression.parent);
  const argument = isField ? withWrapping(expression.parent.parent) : expression;
  const call = argument.parent;
  const position = ts.isCallOrNewExpression(call) ? [...(call.arguments ?? [])].indexOf(argument as ts.Expression) : -1;
  if (position < 0 || depth > maximumHandovers) return false;
  const { expression: callee } = call as CallNode;
  const isForeign = (scope: Scope): boolean =>
    alternatives(evaluate(evaluation, callee, scope)).some((value) => {
      const parameter = value.kind === "function" && !isField ? parametersOf(value.node)[position] : undefined;
      if (parameter) return usesOf(parameter).some((use) => reachesPackage(evaluation, withWrapping(use), depth + 1));
      if (value.kind !== "opaque") return false;
      const { root } = value;
      if (root.kind === "package")
        return (
          !isBuiltin(root.specifier) && !isEnginePackage(root.specifier.split("/")[0]) && keyText(callee) !== "expect"
        );
      if (root.kind !== "variable") return root.kind === "unknown" && holds(callee, ts.isImportExpression);
      const rounds = scope === topScope ? roundsFor(evaluation, root.need) : undefined;
      return rounds?.known.some((round) => isForeign(withBindings(scope, round))) === true;
    });
  return isForeign(topScope);
}
