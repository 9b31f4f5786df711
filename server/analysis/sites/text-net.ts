import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import { mentionsOfWord } from "../flow/callers.js";
import type { Evaluation } from "../flow/evaluation.js";
import { allUses, onlyShows, type Use } from "../flow/use.js";
import { usesOf } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { assignmentAt } from "../flow/values/mutation.js";
import { alternatives, topScope, trailOf, unknown } from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import type { Names } from "../index/name-index.js";
import type { Remark } from "../index/records.js";
import type { Files } from "../store/files.js";
import { wordOffsets } from "../store/word-search.js";
import { comparedWith } from "../syntax/equality.js";
import { declarationOf, referencesTo } from "../syntax/lexical.js";
import type { CallNode } from "../syntax/nodes.js";
import {
  fileOf,
  keyText,
  nameNode,
  placeOf,
  spellingOf,
  unwrap,
  visitAt,
  withWrapping,
  writtenPath,
} from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import { isWithin } from "../syntax/place.js";
import { isDistinctive, wordsIn } from "../syntax/words.js";
import { type Dialect, nameKeysOf } from "./dialect.js";

/** The analysis always misses some shape of code. This looks for a name's text in the places that it did not understand. */
interface Searcher {
  readonly files: Files;
  readonly evaluation: Evaluation;
  readonly names: Names;
  readonly dialects: readonly Dialect[];
}

/** One place where a name stands outside every site. */
export interface Stray {
  /** The characters that spell the name, or the constant that holds it. */
  readonly place: Place;
  /** A receiver may register the name, and a sender may call it. */
  readonly kind: "receiver" | "sender";
  /** The quote of the string that spells it. A constant has none, and text inside a longer string has its own. */
  readonly quote: string | undefined;
}

/** A name that more files hold than this is an everyday word, and is looked for in the first ones only. */
const maximumFiles = 100;
const listeningWord = /^(?:on|once|handle|listen|subscribe|register|receive|fromEvent|add\w*(?:Listener|Handler))/;
const handlerWord = /handler|listener|callback|^cb$|^fn$|^bind$|^(?:on|handle)[A-Z]/i;
/** Calls that only show, look up or test a string, where the function cannot be read. */
const harmlessWord =
  /^(?:log\w*|debug|info|warn|error|trace|verbose|silly|t|\$t|includes|has|indexOf|Error|Set|require|it|test|describe)$/;

/** The words by which a function that cannot be read, or a key, shows that a name is sent or called. */
const sendingWords: ReadonlySet<string> = new Set([
  ...["send", "emit", "post", "publish", "broadcast", "dispatch", "trigger", "fire", "notify"],
  ...["invoke", "call", "exec", "execute", "run", "request", "ask", "command", "channel", "ipc", "rpc", "api"],
]);

/** Every place outside tests where a name stands and may be registered or called, though no site was found there. */
export function straysOf(searcher: Searcher, name: string): Stray[] {
  const { files } = searcher;
  const holders = files.holding(name).filter((file) => !files.isTest(file));
  return holders.slice(0, maximumFiles).flatMap((file) => {
    const tree = files.tree(file);
    const strays: Stray[] = [];
    if (tree)
      visitAt(tree, [...wordOffsets(tree.text, name)], (node, offset) =>
        strays.push(...straysAt(searcher, node, offset, name)),
      );
    return strays;
  });
}

/** The registered names that a file passes to calls which are no sites, and may send them. Names of a single word are too common to tell. */
export function unfollowedNames(searcher: Searcher, file: string, registered: ReadonlySet<string>): Remark[] {
  const { files } = searcher;
  if (registered.size === 0 || files.isTest(file)) return [];
  const quoted = [...files.code(file).matchAll(/["'`]([\w$:./@-]{4,200})["'`]/g)].filter(
    ([, name = ""]) => registered.has(name) && isDistinctive(name),
  );
  const tree = quoted.length > 0 ? files.tree(file) : undefined;
  const remarks: Remark[] = [];
  let next = 0;
  if (!tree) return remarks;
  visitAt(
    tree,
    quoted.map(({ index }) => index + 1),
    (node, offset) => {
      const name = quoted[next++]?.[1] ?? "";
      if (!ts.isStringLiteralLikeNode(node) && !isScriptText(node, offset, name)) return;
      const isWhole = node.getText().length === name.length + 2;
      const [stray] = isWhole ? strayOfExpression(searcher, node) : straysAt(searcher, node, offset, name);
      if (stray?.kind === "sender" && (isWhole ? mayBeSent(searcher, node) : isSendingWord(calleeInText(node, offset))))
        remarks.push({
          place: stray.place,
          reason: `${JSON.stringify(name)} is passed to a call that is not followed`,
        });
    },
  );
  return remarks;
}

/** `library.callMain("restartApp")` may be a call by name. In `getElementById("restartApp")`, the text only equals one. */
function mayBeSent(searcher: Searcher, literal: ts.Node): boolean {
  // What gets into the payload of a site is data.
  const goesOn = (use: Use): boolean => use.kind !== "passed" || !isSiteCall(searcher, use.call);
  return allUses(usesOf(searcher.evaluation, literal, topScope), goesOn).some((use) => {
    if (use.likeness === "derived" || !goesOn(use)) return false;
    if (use.kind === "stored") return [...use.packed, wordFor(use.node)].some(isSendingWord);
    return (
      use.kind === "passed" &&
      isSendingWord(writtenPath(use.callee).at(-1)) &&
      use.next().some((next) => next.kind === "escapes" && next.target !== undefined) &&
      !isKnownApi(searcher, use.call)
    );
  });
}

/** Vue's `$emit` stays inside the page. */
function isSendingWord(name: string | undefined): boolean {
  return name !== "$emit" && wordsIn(name ?? "").some((word) => sendingWords.has(word));
}

function isSiteCall({ names }: Searcher, call: CallNode): boolean {
  return names.sitesIn(fileOf(call)).some((site) => site.call === call && !site.isRelayed);
}

/** The word that is called with the name at an offset, in a script inside a string. */
function calleeInText(node: ts.Node, offset: number): string | undefined {
  return /([\w$]+)\(\s*\\?["'`]$/.exec(node.getSourceFile().text.slice(Math.max(0, offset - 80), offset))?.[1];
}

function straysAt(searcher: Searcher, node: ts.Node, offset: number, name: string): Stray[] {
  if (isScriptText(node, offset, name)) {
    const { text } = node.getSourceFile();
    const callee = calleeInText(node, offset);
    const kind = callee === undefined || listeningWord.test(callee) ? "receiver" : "sender";
    return [
      { place: { file: fileOf(node), start: offset, end: offset + name.length }, kind, quote: text.charAt(offset - 1) },
    ];
  }
  if (!ts.isStringLiteralLikeNode(node) || node.text !== name || offset <= node.getStart()) return [];
  return [node, ...usesOfConstant(searcher, node, name)].flatMap((expression) =>
    strayOfExpression(searcher, expression),
  );
}

/** Whether a name stands in quotes of its own inside a longer string that holds calls. */
function isScriptText(node: ts.Node, offset: number, name: string): boolean {
  const isText = ts.isStringLiteralLikeNode(node) || ts.isTemplateLiteralLikeNode(node);
  if (!isText || node.getStart() >= offset - 1) return false;
  const { text } = node.getSourceFile();
  const before = text.slice(Math.max(node.getStart() + 1, offset - 12), offset);
  return (
    /(?:\(|==|\bcase)\s*\\?["'`]$/.test(before) &&
    /^\\?["'`]/.test(text.slice(offset + name.length, offset + name.length + 2))
  );
}

/** The expressions that read the constant, the enum member or the property which a string is the value of. */
function usesOfConstant({ evaluation, files }: Searcher, literal: ts.Node, name: string): ts.Node[] {
  const { parent } = withWrapping(literal);
  const isHolder =
    ts.isVariableOrPropertyDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isEnumMember(parent);
  const word = isHolder && parent.initializer === withWrapping(literal) ? keyText(parent.name) : undefined;
  return ((word && mentionsOfWord(evaluation, word)) || []).filter((use) => {
    const value = files.isTest(fileOf(use)) ? unknown : evaluate(evaluation, use, topScope);
    return value.kind === "constant" && value.value === name;
  });
}

function strayOfExpression(searcher: Searcher, expression: ts.Node): Stray[] {
  const kind = isAtSite(searcher, expression) ? undefined : kindAt(searcher, withWrapping(expression));
  const quote = ts.isStringLiteralLikeNode(expression) ? expression.getText().charAt(0) : undefined;
  return kind ? [{ place: spellingOf(expression), kind, quote }] : [];
}

function isAtSite({ names }: Searcher, expression: ts.Node): boolean {
  const place = placeOf(expression);
  return names
    .sitesIn(place.file)
    .some((site) =>
      isWithin(place, site.namePlace)
        ? (site.rule.keys !== true && !nameKeysOf(site)) || site.names.some((name) => isWithin(place, name.place))
        : site.names.some((name) => name.spelling && isWithin(name.spelling, place)),
    );
}

function kindAt(searcher: Searcher, expression: ts.Node): Stray["kind"] | undefined {
  const { parent } = expression;
  const compared = comparedWith(expression);
  if (compared) return compared.some((other) => isNameOfCall(searcher, other)) ? undefined : "receiver";
  const keyed = ts.isComputedPropertyName(parent)
    ? parent.parent
    : nameNode(parent) === expression
      ? parent
      : undefined;
  if (keyed && ts.isObjectLiteralExpression(keyed.parent)) return isHandler(searcher, keyed) ? "receiver" : undefined;
  if (ts.isElementAccessExpression(parent)) {
    const stored = assignmentAt(parent)?.value;
    return stored && isHandler(searcher, stored) ? "receiver" : undefined;
  }
  // A name may stand in an object of options or in a list.
  const holder = ts.isPropertyAssignment(parent)
    ? parent.parent
    : ts.isArrayLiteralExpression(parent)
      ? parent
      : undefined;
  const neighbours =
    holder &&
    (ts.isArrayLiteralExpression(holder) ? holder.elements : (holder as ts.ObjectLiteralExpression).properties);
  if ([...(neighbours ?? [])].some((each) => isHandler(searcher, each))) return "receiver";
  const argument = holder ? withWrapping(holder) : expression;
  const call = argument.parent;
  if (!ts.isCallOrNewExpression(call) || call.expression === argument) return undefined;
  const word = writtenPath(call.expression).at(-1) ?? "";
  if (isSiteCall(searcher, call) || isHarmless(searcher, call, argument) || isKnownApi(searcher, call))
    return undefined;
  const isBesideHandler = [...(call.arguments ?? [])].some((each) => isHandler(searcher, each));
  return isBesideHandler || listeningWord.test(word) || ts.isDecorator(call.parent) ? "receiver" : "sender";
}

/** Whether an expression reads a parameter that is on its way to a call, so that comparing it only steers that call. */
function isNameOfCall({ names }: Searcher, expression: ts.Node): boolean {
  const declaration = declarationOf(expression);
  const uses = declaration ? referencesTo(declaration) : [];
  return names
    .sitesIn(fileOf(expression))
    .some(({ role, namePlace }) => role === "call" && uses.some((use) => isWithin(placeOf(use), namePlace)));
}

/** Whether a call goes to Node or to a platform itself, as `app.on(…)` does. The dialect lists all their sites. */
function isKnownApi({ evaluation, dialects }: Searcher, call: CallNode): boolean {
  const callee = evaluate(evaluation, call.expression, topScope);
  if (callee.kind !== "opaque" || callee.root.kind !== "package" || trailOf(callee).start.parent) return false;
  const { specifier } = callee.root;
  return (
    isBuiltin(specifier) ||
    dialects.some(
      ({ packages, unrelatedPackages }) => packages?.includes(specifier) || unrelatedPackages?.includes(specifier),
    )
  );
}

/** Whether a call ignores an argument or only shows it. */
function isHarmless({ evaluation }: Searcher, call: CallNode, argument: ts.Node): boolean {
  if (evaluate(evaluation, call.expression, topScope).kind !== "function")
    return harmlessWord.test(writtenPath(call.expression).at(-1) ?? "");
  return usesOf(evaluation, argument, topScope).every((use) => onlyShows(use) || use.next().length === 0);
}

/** Whether an argument or a property is a function, or is unknown and named like one. */
function isHandler({ evaluation }: Searcher, node: ts.Node): boolean {
  const written = ts.isPropertyAssignment(node)
    ? node.initializer
    : ts.isShorthandPropertyAssignment(node)
      ? node.name
      : node;
  const values = alternatives(evaluate(evaluation, written, topScope));
  if (values.some(({ kind }) => kind === "function")) return true;
  const inner = unwrap(written);
  const wrapsFunction =
    ts.isCallExpression(inner) && inner.arguments.some((each) => ts.isFunctionLikeDeclaration(each));
  const word = writtenPath(ts.isCallExpression(inner) ? inner.expression : inner).at(-1) ?? "";
  return values.some(({ kind }) => kind === "opaque") && (wrapsFunction || handlerWord.test(word));
}
