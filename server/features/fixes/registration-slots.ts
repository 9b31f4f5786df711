import * as ts from "typescript/ast";
import { asPassed } from "../../analysis/flow/aliases.js";
import { evaluate, valueOfTerm } from "../../analysis/flow/values/expressions.js";
import { topScope, type Value } from "../../analysis/flow/values/value.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { calleesOf, defaultTable, type SiteRule, wordOf } from "../../analysis/sites/dialect.js";
import { afterName } from "../../analysis/sites/positions.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import {
  indentationAt,
  lineBreakOf,
  lineUnder,
  pastLineComment,
  pointIn,
  startOfLine,
  usualQuote,
} from "../../analysis/syntax/edits.js";
import { lookUp } from "../../analysis/syntax/lexical.js";
import { nameNode, nodeAt, parametersOf, placeOf, withWrapping } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";

export const nameHole: unique symbol = Symbol("name");
export const handlerHole: unique symbol = Symbol("handler");
export type Piece = string | typeof nameHole | typeof handlerHole;

/** Where a new registration can stand, and its source with holes for the name and the function. */
export interface Slot {
  readonly place: Place;
  readonly pieces: readonly Piece[];
  /** The name as it is written there, so without what a wrapper adds. */
  readonly name: string;
  /** None for a key. */
  readonly quote: string | undefined;
  /** How many leading parameters of the function the registry fills in. */
  readonly injected?: number | undefined;
}

/** The statement that stands in a new handler until the user writes its body. */
export function failure(text: string): string {
  const quote = usualQuote(text);
  return `throw new Error(${quote}Not implemented${quote});`;
}

/** What one level of indentation is in a file. */
export function indentationStep(text: string): string {
  return /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
}

/** One more key in the table of functions that holds the model. */
export function slotInTable({ evaluation }: Snapshot, model: Entry, name: string): Slot | undefined {
  const { spelling, handler } = model.name;
  const tree = spelling && evaluation.files.tree(spelling.file);
  const key = spelling && tree && nodeAt(tree, spelling.start);
  const property = key?.parent;
  if (!tree || !key || !property?.parent) return undefined;
  if (!ts.isObjectLiteralExpression(property.parent) || nameNode(property) !== key) return undefined;
  const sourceOf = (value: Value): ts.Node | undefined =>
    value.kind === "function" ? value.node : value.kind === "opaque" ? value.call?.node : undefined;
  const held = ts.isMethodDeclaration(property)
    ? property
    : sourceOf(evaluate(evaluation, ts.isPropertyAssignment(property) ? property.initializer : key, topScope));
  // A listener for all messages has no handler for each name, and looks its functions up itself.
  const isLookedUp = model.site.rule.compared !== undefined && held !== undefined && ts.isFunctionLikeDeclaration(held);
  if (!isLookedUp && (!held || !handler || held !== sourceOf(valueOfTerm(evaluation, handler)))) return undefined;
  return { ...afterItem(property, [nameHole, ": ", handlerHole]), name, quote: undefined };
}

/** One more call like the model's: a link of its chain, an item of its list, or a statement. */
export function slotBesideCall({ site, name: { handler } }: Entry, fullName: string): Slot | undefined {
  const { call, steps, framing } = site;
  const { prefix = "", suffix = "" } = framing ?? {};
  const name = fullName.slice(prefix.length, fullName.length - suffix.length);
  if (!ts.isCallExpression(call) || steps[0]?.via || prefix + name + suffix !== fullName) return undefined;
  const args =
    steps.length === 1 ? argumentsByRule(site.rule) : wrapperArguments(site, handler && asPassed(handler).node);
  if (!args) return undefined;
  const { text } = call.getSourceFile();
  const quote = /["']/.exec(text.charAt(site.namePlace.start))?.[0] ?? usualQuote(text);
  const callee = call.expression;
  if (ts.isPropertyAccessExpression(callee) && steps.length === 1 && site.dialect.registry) {
    const isChain = ts.isCallExpression(callee.expression) || ts.isPropertyAccessExpression(call.parent);
    const link = `${lineUnder(text, callee.name.getStart() - 1) ?? ""}.${callee.name.text}(`;
    if (isChain) return { place: pointIn(call, call.end), pieces: [link, ...args, ")"], name, quote };
  }
  if (!rootOf(callee)) return undefined;
  const pieces: Piece[] = [callee.getText(), "(", ...args, ")"];
  const whole = withWrapping(call);
  const { parent } = whole;
  const isPushed = ts.isCallExpression(parent) && /\.push$/.test(parent.expression.getText());
  if (isPushed || ts.isArrayLiteralExpression(parent)) return { ...afterItem(whole, pieces), name, quote };
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
  if (!ts.isExpressionStatement(statement) && !ts.isVariableStatement(statement)) return undefined;
  // Under a condition or in a loop, the new name would be registered sometimes, or again and again.
  const block = statement.parent;
  if (!ts.isSourceFile(block) && !(ts.isBlock(block) && ts.isFunctionLikeDeclaration(block.parent))) return undefined;
  const lead = lineBreakOf(text) + indentationAt(text, statement.getStart());
  const place = pointIn(call, pastLineComment(text, statement.end));
  return { place, pieces: [lead, ...pieces, semicolonOf(statement)], name, quote };
}

/** A first registration, through the object that the site calls. It goes to the top level, so that it runs once. */
export function slotBeforeCall(site: Site, name: string): Slot | undefined {
  const { call, dialect, steps } = site;
  const callee = call.expression;
  const root = callee && rootOf(callee);
  if (!callee || steps.length > 1 || steps[0]?.via || !root || !ts.isPropertyAccessExpression(callee)) return undefined;
  // The object that sends may not be the one that listens.
  if (site.rule.receiver) return undefined;
  const ownerOf = (path: string): string => path.slice(0, path.length - wordOf(path).length);
  const owners = calleesOf(site.rule).map(ownerOf);
  const rule = dialect.sites.find(({ role, table = defaultTable }) => role === "registration" && table === site.table);
  const method = rule && calleesOf(rule).find((path) => owners.includes(ownerOf(path)));
  const args = rule && argumentsByRule(rule);
  const statement = ts.findAncestor(call, (node) => node.parent !== undefined && ts.isSourceFile(node.parent));
  if (!method || !args || !statement || !ts.isIdentifier(root)) return undefined;
  const tree = call.getSourceFile();
  const [declaration] = lookUp(root.text, root, "value");
  if (declaration !== lookUp(root.text, tree, "value")[0]) return undefined;
  const isUnassigned = declaration && ts.isVariableDeclaration(declaration) && !declaration.initializer;
  if (isUnassigned || (declaration && declaration.end > statement.pos)) return undefined;
  // The comments that touch the statement stay with it.
  const trivia = tree.text.slice(statement.pos, statement.getStart());
  const gap = statement.pos === 0 ? undefined : /^[ \t]*(?:\/\/.*)?\r?\n\s*/.exec(trivia)?.[0];
  const offset = gap === undefined ? statement.getStart() : statement.pos + gap.length;
  const indentation = /^[ \t]*$/.exec(tree.text.slice(startOfLine(tree.text, offset), offset))?.[0] ?? "";
  const opening = `${callee.expression.getText()}.${wordOf(method)}(`;
  const pieces: Piece[] = [opening, ...args, `);${lineBreakOf(tree.text)}${indentation}`];
  return { place: pointIn(call, offset), pieces, name, quote: usualQuote(tree.text), injected: rule?.injected };
}

function afterItem(item: ts.Node, pieces: readonly Piece[]): Pick<Slot, "place" | "pieces"> {
  const { text } = item.getSourceFile();
  const lead = lineUnder(text, item.getStart());
  return lead && text[item.end] === ","
    ? { place: pointIn(item, pastLineComment(text, item.end + 1)), pieces: [lead, ...pieces, ","] }
    : { place: pointIn(item, item.end), pieces: [",", lead ?? " ", ...pieces] };
}

function semicolonOf(statement: ts.Node): string {
  return statement.getText().endsWith(";") ? ";" : "";
}

/** The start of a path such as `this.a.b`. Nothing for an expression that could do something when it is repeated. */
function rootOf(node: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAccessExpression(node)) return rootOf(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword ? node : undefined;
}

/** Nothing where the method takes something else before or between the name and the function. */
function argumentsByRule(rule: SiteRule): Piece[] | undefined {
  if (rule.keys) return ["{ ", nameHole, ": ", handlerHole, " }"];
  const [name, handler] = [rule.name ?? 0, rule.handler ?? afterName(rule)].map(String) as [string, string];
  if (name === "0" && handler === "1") return [nameHole, ", ", handlerHole];
  if (name === "1" && handler === "0") return [handlerHole, ", ", nameHole];
  const [nameKey, handlerKey] = [name, handler].map((position) => /^0\.([A-Za-z_$][\w$]*)$/.exec(position)?.[1]);
  const inSecond = /^1\.([A-Za-z_$][\w$]*)$/.exec(handler)?.[1];
  if (name === "0" && inSecond) return [nameHole, `, { ${inSecond}: `, handlerHole, " }"];
  if (nameKey && handler === "1") return [`{ ${nameKey}: `, nameHole, " }, ", handlerHole];
  return nameKey && handlerKey ? [`{ ${nameKey}: `, nameHole, `, ${handlerKey}: `, handlerHole, " }"] : undefined;
}

/** The model's own arguments. Nothing where the wrapper needs one that says something about the model alone. */
function wrapperArguments(site: Site, handler: ts.Node | undefined): Piece[] | undefined {
  const { call, steps, namePlace, framing, names } = site;
  const parameters = steps[0]?.target ? parametersOf(steps[0].target) : [];
  const isName = (node: ts.Node): boolean =>
    ts.isStringLiteralLikeNode(node) &&
    placeOf(node).start === namePlace.start &&
    names.length === 1 &&
    `${framing?.prefix ?? ""}${node.text}${framing?.suffix ?? ""}` === names[0]?.text;
  const pieces = [...(call.arguments ?? [])].map((node): Piece | undefined => {
    if (isName(node)) return nameHole;
    return node === handler ? handlerHole : rootOf(node)?.getText() && node.getText();
  });
  if (!pieces.includes(nameHole) || !pieces.includes(handlerHole)) return undefined;
  const needed = pieces.findLastIndex((piece, index) => {
    const parameter = parameters[index];
    const isRequired = parameter && !parameter.questionToken && !parameter.initializer && !parameter.dotDotDotToken;
    return typeof piece === "symbol" || isRequired;
  });
  const kept = pieces.slice(0, needed + 1);
  return kept.every((piece) => piece !== undefined)
    ? kept.flatMap((piece) => [", ", piece] as Piece[]).slice(1)
    : undefined;
}
