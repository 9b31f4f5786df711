import * as ts from "typescript/ast";
import { asPassed } from "../flow/aliases.js";
import type { Term } from "../flow/values/value.js";
import type { View } from "../index/name-index.js";
import type { Site } from "../index/records.js";
import { contains, isTransparent, nodeAt } from "../syntax/nodes.js";
import type { Snapshot } from "./snapshot.js";

/** The value of a string that is being typed, and where in it the cursor is. */
export interface Typed {
  readonly text: string;
  readonly cursor: number;
}

/** Text that could replace a stretch of a string's value. */
export interface Choice {
  readonly label: string;
  readonly kind: "argument" | "option" | "key" | "value" | "method";
  readonly start: number;
  readonly end: number;
  /** The label by default. */
  readonly text?: string;
  readonly detail?: string | undefined;
  readonly documentation?: string | undefined;
  /** Whether more has to follow it in the string. */
  readonly unfinished?: boolean;
}

/** The innermost node that holds the character before the cursor. */
export function nodeBefore(snapshot: Snapshot, file: string, offset: number): ts.Node | undefined {
  const tree = offset > 0 && snapshot.names.indexOf(file) ? snapshot.evaluation.files.tree(file) : undefined;
  return tree && nodeAt(tree, offset - 1);
}

/** An expression, and those around it that may have its value, such as a ternary. The outermost comes last. */
export function carriersOf(node: ts.Node): ts.Node[] {
  const carriers = [node];
  for (let inner = node; passesOn(inner.parent, inner); inner = inner.parent) carriers.push(inner.parent);
  return carriers;
}

function passesOn(outer: ts.Node, inner: ts.Node): boolean {
  if (isTransparent(outer)) return outer.expression === inner;
  if (ts.isConditionalExpression(outer)) return outer.condition !== inner;
  if (!ts.isBinaryExpression(outer)) return false;
  const { kind } = outer.operatorToken;
  return kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken;
}

/** Whether a term is written as one of the nodes, be it as the argument of a wrapper. */
export function isWrittenAs(term: Term, nodes: readonly ts.Node[]): boolean {
  return [term, asPassed(term)].some(({ node }) => node !== undefined && nodes.includes(node));
}

/** The sites that have the node among the arguments of their call. */
export function sitesAround(snapshot: Snapshot, file: string, node: ts.Node): { site: Site; view: View }[] {
  return (snapshot.names.indexOf(file)?.sites ?? []).flatMap((site) => {
    const isInside = !site.embedded && (site.call.expression?.end ?? 0) <= node.pos && contains(site.call, node);
    const view = isInside ? snapshot.names.viewOf(site) : undefined;
    return view ? [{ site, view }] : [];
  });
}
