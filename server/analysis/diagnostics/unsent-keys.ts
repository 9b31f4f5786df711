import * as ts from "typescript/ast";
import { didYouMean, nearest } from "../../../shared/analysis.js";
import { asPassed, initializerOf } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { usesOf } from "../flow/uses.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { propertiesOf } from "../flow/values/members.js";
import { alternatives, type Term, topScope } from "../flow/values/value.js";
import type { View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import { emptyIndex } from "../index/records.js";
import { handedArguments } from "../signatures/call-arguments.js";
import { isDemand } from "../signatures/demands.js";
import { keyReadsOf, receiversOf } from "../signatures/key-reads.js";
import { tableOf } from "../sites/dialect.js";
import { straysOf } from "../sites/text-net.js";
import type { Fault } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { MultiMap } from "../store/multimap.js";
import { declarationOf, isExported, referencesTo } from "../syntax/lexical.js";
import { fileOf, hasSyntaxError, placeOf, unwrap, withWrapping } from "../syntax/nodes.js";
import { reportedIndex, standsForItself } from "./file-under-check.js";

/** One way in which a parameter gets its value: as the argument at `position` of the calls of an entry. */
interface Feed {
  readonly entry: Entry;
  readonly view: View;
  readonly position: number;
}

export interface UnsentKey {
  readonly key: string;
  readonly entries: readonly Entry[];
  readonly fault: Fault;
}

/** The keys that the untyped handlers of a file read from a message, and that no call sends. */
export function unsentKeys(snapshot: Snapshot, path: string): UnsentKey[] {
  const { names } = snapshot;
  const entries = names.entriesIn(reportedIndex(snapshot, path) ?? emptyIndex()).flatMap((entry) => {
    const view = names.viewOf(entry.site);
    return view ? [{ entry, view }] : [];
  });
  const feeds = new MultiMap<ts.ParameterDeclaration, Feed>();
  for (const { entry, view } of snapshot.files.isTest(path) ? [] : entries) {
    // Only a message that is copied holds no more than its sender wrote, and a decorator's pipes may add to it.
    const { cloned, json } = tableOf(entry.site);
    const callable = (cloned || json) && !entry.site.rule.decorator ? snapshot.callables.of(entry) : undefined;
    if (callable?.kind !== "plain") continue;
    const parameters = callable.overloads[0]?.parameters;
    for (const [position, { declaration, shape }] of parameters?.entries() ?? []) {
      if (!declaration || (shape.kind !== "any" && !isDemand(shape))) continue;
      const owner = [...callable.wrappers, callable.implementation].find((fn) => fn?.node === declaration.parent);
      for (const receiver of receiversOf(snapshot.evaluation, declaration, owner?.scope ?? topScope)) {
        const isUntyped = !receiver.type || receiver.type.kind === ts.SyntaxKind.AnyKeyword;
        if (isUntyped && fileOf(receiver) === path) feeds.add(receiver, { entry, view, position });
      }
    }
  }
  return [...feeds.keys()].flatMap((parameter) => checkParameter(snapshot, parameter, feeds.get(parameter)));
}

function checkParameter(snapshot: Snapshot, parameter: ts.ParameterDeclaration, feeds: readonly Feed[]): UnsentKey[] {
  const reads = keyReadsOf(snapshot.evaluation, parameter);
  if (reads.length === 0 || hasSyntaxError(parameter.parent) || hasOtherCallers(parameter.parent)) return [];
  const payloads = feeds.flatMap((feed) => payloadsOf(snapshot, feed));
  if (payloads.includes(undefined)) return [];
  const sent = new Set(payloads.flatMap((keys) => keys ?? []));
  const unread = [...sent].filter((key) => !reads.some((read) => read.key === key));
  const code = parameter.parent.getText();
  const unsent = reads.filter(
    (read) =>
      !sent.has(read.key) &&
      !(read.key in Object.prototype) &&
      reads.find(({ key }) => key === read.key) === read &&
      !reads.some(({ key, isOptional }) => key === read.key && isOptional) &&
      !["'", '"'].some((quote) => code.includes(`${quote}${read.key}${quote} in `)),
  );
  const names = [...new Set(feeds.map(({ entry }) => entry.name.text))];
  const maySendMore = (name: string): boolean => straysOf(snapshot, name).some(({ kind }) => kind === "sender");
  if (unsent.length === 0 || names.some(maySendMore)) return [];
  return unsent.flatMap(({ key, name }) => {
    const near = nearest(key, unread);
    // A slip for a key of the parameter's own pattern is reported in the call.
    if (near !== undefined && !ts.isIdentifier(parameter.name)) return [];
    const shown = [...sent].slice(0, 6).map((each) => JSON.stringify(each));
    const others = sent.size === 0 ? "" : `, only ${shown.join(", ")}${sent.size > shown.length ? ", …" : ""}`;
    const hint = didYouMean(near) || others;
    const place = placeOf(name);
    const message = `no call of ${JSON.stringify(names[0])} sends ${JSON.stringify(key)}${hint}`;
    const fault = { place, message, suggestion: near === undefined ? undefined : { place, text: near } };
    return [{ key, entries: feeds.map(({ entry }) => entry), fault }];
  });
}

/** Whether a handler is a function that is also called directly, or that other files can call. */
function hasOtherCallers(fn: ts.Node): boolean {
  const { parent } = withWrapping(fn);
  const holder = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(parent) ? parent : undefined;
  if (!holder) return !ts.isCallExpression(parent);
  const isCalled = (use: ts.Node): boolean => !ts.isCallExpression(use.parent) || use.parent.expression === use;
  return isExported(holder) || referencesTo(holder).some(isCalled);
}

/** The keys that each call sends, with `undefined` for a call of which they are not known, and where there is no call. */
function payloadsOf(snapshot: Snapshot, { entry, view, position }: Feed): (string[] | undefined)[] {
  const { names } = snapshot;
  const { text } = entry.name;
  const computed = names.uses(view, "call", undefined).filter((site) => standsForItself(snapshot, site));
  if (computed.length > 0 || names.uses(view, "mention", text).length > 0) return [undefined];
  const payloads = names
    .uses(view, "call", text)
    .filter(({ relay }) => relay === undefined || !names.isCalled(relay))
    .flatMap((site) =>
      site.names
        .filter((name) => name.text === text && !name.skipped)
        .map(({ args }) => keysOf(snapshot, handedArguments(snapshot, site, args).items[position])),
    );
  return payloads.length > 0 ? payloads : [undefined];
}

function keysOf({ evaluation }: Snapshot, term: Term | undefined): string[] | undefined {
  const written = term && asPassed(term).node;
  if (!term || !written || !isUnshared(evaluation, written)) return undefined;
  const keys: string[] = [];
  for (const value of alternatives(valueOfTerm(evaluation, term))) {
    const properties = value.kind === "object" ? propertiesOf(evaluation, value) : undefined;
    if (!properties || properties.rest) return undefined;
    keys.push(...properties.known.keys());
  }
  return keys;
}

/** Whether an object is written on the spot, or in a variable that nothing else gets hold of. */
function isUnshared(evaluation: Evaluation, expression: ts.Node): boolean {
  const node = unwrap(expression);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.every((each) => !ts.isSpreadAssignment(each) || isUnshared(evaluation, each.expression));
  if (ts.isConditionalExpression(node))
    return isUnshared(evaluation, node.whenTrue) && isUnshared(evaluation, node.whenFalse);
  const variable = declarationOf(node);
  const initial = unwrap(initializerOf(node) ?? node);
  if (!variable || !ts.isObjectLiteralExpression(initial) || initial.properties.some(ts.isSpreadAssignment))
    return false;
  return usesOf(evaluation, variable, topScope).every(
    (use) => use.node === node || use.kind === "read" || use.kind === "changed",
  );
}
