import * as ts from "typescript/ast";
import type { Entry, Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { leaves } from "../../analysis/syntax/conditions.js";
import {
  indentationAt,
  lineBreakOf,
  lineUnder,
  pastLineComment,
  pointIn,
  usualQuote,
} from "../../analysis/syntax/edits.js";
import { comparedWith } from "../../analysis/syntax/equality.js";
import { keyText, nameNode, placeOf, unwrap, writtenPath } from "../../analysis/syntax/nodes.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { tokenAt } from "../names/name-at.js";
import { comparisonOf } from "./provisos.js";
import { failure, indentationStep, nameHole, type Slot } from "./registration-slots.js";

/** One more `case` or `if` in the listener that compares a message's name with the model. */
export function slotInComparison(snapshot: Snapshot, model: Entry, use: Site, name: string): Slot | undefined {
  const statement = comparisonOf(snapshot, model.name.place);
  const label = ts.findAncestor(tokenAt(snapshot, model.name.place), (each) =>
    isWithin(model.name.place, placeOf(each)),
  );
  const [subject] = (label && comparedWith(label)) ?? [];
  if (!statement || !subject || !goesBySameKey(snapshot, subject, use)) return undefined;
  const { text } = statement.getSourceFile();
  const [quote, step] = [usualQuote(text), indentationStep(text)];
  const lineOf = (node: ts.Node): string => lineBreakOf(text) + indentationAt(text, node.getStart());
  if (ts.isSwitchStatement(statement)) {
    // The new clause must not be fallen into, so it follows one that ends in a jump, or comes first.
    const { caseBlock } = statement;
    const previous = [...caseBlock.clauses].findLast((each) => ts.isCaseClause(each) && leaves(each.statements.at(-1)));
    const line = lineOf(caseBlock.clauses[0] ?? caseBlock);
    const place = pointIn(statement, pastLineComment(text, previous?.end ?? caseBlock.getStart() + 1));
    return { place, pieces: [`${line}case `, nameHole, `:${line}${step}${failure(text)}`], name, quote };
  }
  const isRepeatable = writtenPath(subject).join(".") === subject.getText().replaceAll("?.", ".");
  if (!isRepeatable || !ts.isBlock(statement.parent) || !isReadFirst(statement, subject)) return undefined;
  const line = lineUnder(text, statement.getStart()) ?? lineOf(statement);
  const pieces = [
    `if (${subject.getText()} === `,
    nameHole,
    `) {${line}${step}${failure(text)}${line}}${line}`,
  ] as const;
  return { place: pointIn(statement, statement.getStart()), pieces, name, quote };
}

/** In `if (message && message.type === "a")`, the first test may be what makes the second safe. */
function isReadFirst(statement: ts.Node, subject: ts.Node): boolean {
  return ts.isIfStatement(statement) && unwrap(statement.expression) === subject.parent;
}

/** Listeners may differ in the property that they take for a message's name, as `type` and `action`. */
function goesBySameKey(snapshot: Snapshot, subject: ts.Node, use: Site): boolean {
  const holder = ts.findAncestor(tokenAt(snapshot, use.names[0]?.place ?? use.namePlace), ts.isPropertyAssignment);
  const sent = holder && isWithin(placeOf(holder), use.place) ? keyText(nameNode(holder)) : undefined;
  const read = unwrap(subject);
  return sent === undefined || !ts.isPropertyAccessExpression(read) || read.name.text === sent;
}
