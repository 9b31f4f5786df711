import * as ts from "typescript/ast";
import { receivingParameter } from "../flow/callers.js";
import { tooComplex } from "../flow/evaluation.js";
import { isDependencyList } from "../flow/library/functions.js";
import { ownConstructor, superCallIn } from "../flow/values/classes.js";
import { declaredValue } from "../flow/values/declarations.js";
import { evaluate } from "../flow/values/expressions.js";
import { importedValue } from "../flow/values/imports.js";
import { assignmentAt } from "../flow/values/mutation.js";
import { alternatives, topScope, type Value } from "../flow/values/value.js";
import { moduleWord, wordFor } from "../flow/words.js";
import { NamePattern } from "../index/name-pattern.js";
import type { FileIndex, Forward, Relay, RuleMatch, Step } from "../index/records.js";
import { anyReceiver, emptyIndex } from "../index/records.js";
import { declarationOf } from "../syntax/lexical.js";
import {
  type CallNode,
  type FunctionNode,
  fileOf,
  isNameAt,
  keyText,
  nameNode,
  parametersOf,
  placeOf,
  visitAt,
  withWrapping,
  writtenPath,
} from "../syntax/nodes.js";
import { isOnlyTested } from "../syntax/value-uses.js";
import { isDistinctive } from "../syntax/words.js";
import { recordBrokenRegistrations } from "./broken.js";
import { type Callee, forwardsOfValue, isResolved, opaquesOf, relaysOfValue, resolveCallee } from "./callees.js";
import type { ScanContext } from "./context.js";
import { defaultTable, nameKeysOf } from "./dialect.js";
import { recordExposure, recordGlobals } from "./globals.js";
import { possibleNames } from "./lookalikes.js";
import { mentionOfRelay } from "./passed-relays.js";
import { afterName } from "./positions.js";
import { originOf } from "./receivers.js";
import { recordRoute } from "./record-site.js";
import { calleeOf } from "./routes.js";

/** How many wrappers deep a name is followed. */
const maximumRouteLength = 8;
/** Wrappers that each call the next one several times multiply the routes through them. */
const maximumIndirectRoutes = 64;

/** Finds what a file contributes, by looking only where a word of the vocabulary stands. */
export function scanFile(context: ScanContext, tree: ts.SourceFile, offsets: readonly number[]): FileIndex {
  const index = emptyIndex();
  const scanner = new Scanner(context, index);
  visitAt(tree, offsets, (node, offset) => {
    if (isNameAt(node, offset)) scanner.visitName(node);
    else if (ts.isStringLiteralLikeNode(node)) scanner.visitString(node);
  });
  recordGlobals(context, index, tree);
  recordBrokenRegistrations(context, index, tree, offsets);
  if (!context.files.isTest(fileOf(tree))) return index;
  // A test passes a platform's mocked functions around, which registers nothing in the application.
  return {
    ...index,
    openings: index.openings.filter(({ dialect, pattern }) => dialect.registry || pattern.wholeName !== undefined),
  };
}

class Scanner {
  readonly #context: ScanContext;
  readonly #index: FileIndex;
  readonly #visited = new Set<ts.Node>();
  readonly #callees: { variable: ts.Node; method: string | undefined; callee: Callee }[] = [];

  constructor(context: ScanContext, index: FileIndex) {
    this.#context = context;
    this.#index = index;
  }

  visitName(name: ts.MemberName): void {
    const { parent } = name;
    const { evaluation } = this.#context;
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) this.#visitUse(parent);
    else if (ts.isImportOrExportSpecifier(parent)) {
      if (parent.propertyName === name) this.#alias(importedValue(evaluation, parent, "value"), specifierWord(parent));
    } else if (ts.isBindingElement(parent) && parent.propertyName === name) {
      this.#alias(declaredValue(evaluation, [parent], topScope), keyText(parent.name));
    } else if (nameNode(parent) !== name && !ts.isPartOfTypeNode(name) && !ts.isQualifiedName(parent))
      this.#visitUse(name);
  }

  /** A word in a string may be a method in brackets, or the module of a wrapper that is its default export. */
  visitString(text: ts.Node): void {
    const { parent } = text;
    const { evaluation } = this.#context;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === text) this.#visitUse(parent);
    else if (ts.isImportDeclaration(parent) && parent.importClause?.name) {
      this.#alias(importedValue(evaluation, parent.importClause, "value"), parent.importClause.name.text);
    } else if (ts.isExportDeclaration(parent) && parent.exportClause && ts.isNamedExports(parent.exportClause)) {
      for (const item of parent.exportClause.elements) {
        if (keyText(item.propertyName ?? item.name) === "default")
          this.#alias(importedValue(evaluation, item, "value"), specifierWord(item));
      }
    } else if (ts.isCallExpression(parent) && keyText(parent.expression) === "require") this.#visitUse(parent);
    else if (ts.isCallExpression(parent) && this.#conditionalMatches(parent).length > 0)
      this.#visitUse(parent.expression);
  }

  #visitUse(use: ts.Node): void {
    const outer = withWrapping(use);
    const { parent } = outer;
    if (this.#visited.has(outer)) return;
    this.#visited.add(outer);
    if (ts.isCallOrNewExpression(parent) && parent.expression === outer)
      this.#visitCall({ call: parent, via: undefined });
    else if (ts.isPropertyAccessExpression(parent)) {
      const method = parent.name.text;
      const call = parent.parent;
      if (!ts.isCallExpression(call) || call.expression !== parent) return;
      if (method === "bind" && call.arguments.length > 1) this.#visitCall({ call, via: method });
      if (method === "bind") this.#visitUse(call);
      else if (method === "call" || method === "apply") this.#visitCall({ call, via: method });
    } else if (ts.isHeritageClause(parent)) this.#visitSubclass(parent.parent);
    else if (assignmentAt(outer)) this.#visitReplaced(outer);
    else if (mayGoOn(outer)) this.#visitValue(outer);
  }

  /** Code that takes the place of the method which delivers every message may hear any name. */
  #visitReplaced(method: ts.Node): void {
    if (!this.#context.rules.named(writtenPath(method).at(-1)).some(({ rule }) => rule.delivers)) return;
    for (const match of resolveCallee(this.#context, method, undefined).matches) {
      if (match.rule.delivers) this.#open(match, NamePattern.any, method, "every message passes through this function");
    }
  }

  #visitCall(step: Step): void {
    const context = this.#context;
    const conditional = step.via ? [] : this.#conditionalMatches(step.call);
    for (const { dialect, rule, method } of conditional) {
      recordRoute(context, this.#index, { dialect, rule, method, tentative: false, steps: [step] }, undefined);
    }
    // A message inside a channel leaves the call a site of that channel too.
    if (conditional.some((match) => !nameKeysOf(match))) return;
    const { result: callee, isComplete } = context.evaluation.withinBound(() => this.#calleeOf(step));
    const before = this.#index.sites.length;
    for (const { dialect, rule, method, tentative, bound } of callee.matches) {
      const called = callee.getsCallback ? { ...step, getsCallback: true } : step;
      const steps = [bound ? { ...called, bound, isRelay: bound.length >= afterName(rule) } : called];
      recordRoute(context, this.#index, { dialect, rule, method, tentative, steps }, undefined);
    }
    // A bound function has its name already, which is checked where it is bound.
    const hasName = ({ parameter }: Forward): boolean =>
      callee.boundCount > parametersOf(parameter.parent as FunctionNode).indexOf(parameter);
    for (const relay of callee.relays.slice(0, maximumIndirectRoutes)) this.#recordRelayed(step, relay, relay.wrapper);
    let indirect = 0;
    for (const forward of callee.forwards) {
      if (forward.steps.length > 1 && !forward.site && ++indirect > maximumIndirectRoutes) continue;
      if (forward.steps.length >= maximumRouteLength || forward.steps.some(({ call }) => call === step.call)) continue;
      if (!forward.site && hasName(forward)) {
        this.#recordRelayed(step, forward, forward.parameter.parent as FunctionNode);
        continue;
      }
      this.#index.called.push(forward.key);
      const { dialect, rule, method, tentative } = forward;
      const steps = [{ ...step, target: forward.parameter.parent as FunctionNode }, ...forward.steps];
      recordRoute(context, this.#index, { dialect, rule, method, tentative, steps }, forward);
    }
    if (callee.unresolved !== undefined && this.#index.sites.length === before) {
      this.#recordPossible(step, callee.unresolved, undefined);
    }
    if (!isComplete && this.#index.sites.length === before)
      this.#recordPossible(step, writtenPath(calleeOf(step)).at(-1) ?? "", tooComplex);
    recordExposure(context, this.#index, step.call);
    if (callee.matches.length === 0) this.#visitResult(step.call);
  }

  #conditionalMatches(call: CallNode): RuleMatch[] {
    const { evaluation, rules } = this.#context;
    return rules.matchCall(call, (index) => evaluate(evaluation, call.arguments?.[index] ?? call, topScope));
  }

  #recordRelayed(
    step: Step,
    { dialect, rule, method, tentative, steps, key }: Relay | Forward,
    target: FunctionNode,
  ): void {
    if (steps.length >= maximumRouteLength || steps.some(({ call }) => call === step.call)) return;
    const before = this.#index.sites.length;
    const route = { dialect, rule, method, tentative, steps: [{ ...step, target, isRelay: true }, ...steps] };
    recordRoute(this.#context, this.#index, route, undefined);
    if (this.#index.sites.length > before) this.#index.called.push(key);
  }

  /** A call whose callee is not known may be any site of that word. `cause` says why, where it is not the receiver. */
  #recordPossible(step: Step, word: string, cause: string | undefined): void {
    const { call } = step;
    for (const { match, pattern, isLikely } of possibleNames(this.#context, step, word)) {
      const reason = cause ?? `the object that ${JSON.stringify(word)} is called on cannot be traced`;
      this.#open(match, pattern, call, reason);
      const isListed =
        match.rule.role === "call" && (isLikely || cause !== undefined || isDistinctive(pattern.wholeName ?? ""));
      if (
        isListed &&
        !this.#context.files.isTest(fileOf(call)) &&
        this.#index.unfollowed.at(-1)?.place.end !== call.end
      ) {
        this.#index.unfollowed.push({ place: placeOf(call), reason });
      }
    }
  }

  /** Most calls in a file are of one method on one variable, which is resolved once. */
  #calleeOf(step: Step): Callee {
    const expression = calleeOf(step);
    const owner = !step.via && ts.isPropertyAccessExpression(expression) ? expression.expression : undefined;
    const variable = owner && declarationOf(owner);
    const method = variable && keyText(nameNode(expression));
    const known = this.#callees.find((each) => each.variable === variable && each.method === method);
    if (known) return known.callee;
    const callee = resolveCallee(this.#context, expression, step.via ? undefined : step.call);
    if (variable && callee.evident && this.#callees.length < 20) this.#callees.push({ variable, method, callee });
    return callee;
  }

  /** A call may make a registry, or return a wrapper. */
  #visitResult(call: CallNode): void {
    const { evaluation, rules } = this.#context;
    const callee = evaluate(evaluation, call.expression, topScope);
    if (callee.kind === "opaque") {
      for (const dialect of rules.dialects) {
        const origin = originOf(dialect, {
          kind: "opaque",
          root: callee.root,
          parent: callee,
          call: { node: call, scope: topScope },
        });
        if (origin?.creation?.node === call) this.#index.registries.push({ dialect, origin });
      }
    } else if (ts.isCallExpression(call) && !ts.isExpressionStatement(withWrapping(call).parent)) this.#visitUse(call);
  }

  #visitSubclass(node: ts.Node): void {
    if (!ts.isClassLikeDeclaration(node)) return;
    const own = ownConstructor(node);
    const call = own && superCallIn(own);
    if (call) this.#visitCall({ call, via: undefined });
    else this.#alias({ kind: "class", node, scope: topScope }, wordFor(node));
  }

  /** A wrapper or a registry's method that is not called here is either given another name, or out of sight. */
  #visitValue(expression: ts.Node): void {
    const callee = resolveCallee(this.#context, expression);
    if (!isResolved(callee)) return;
    for (const relay of callee.relays.slice(0, maximumIndirectRoutes))
      this.#index.sites.push(...mentionOfRelay(this.#context, expression, relay));
    const word = wordFor(expression);
    const takesName = callee.forwards.length > 0 || callee.matches.some(({ bound }) => !bound);
    if (word !== undefined) (takesName ? this.#index.words : this.#index.relayWords).push(word);
    else if (takesName && callee.boundCount === 0) {
      const parameter = receivingParameter(this.#context.evaluation, expression);
      if (parameter !== undefined) this.#index.words.push(parameter);
      else this.#recordEscape(expression, callee);
    }
  }

  #alias(value: Value, word: string | undefined): void {
    const { rules } = this.#context;
    const isOfInterest = (each: Value): boolean =>
      each.kind === "function"
        ? rules.declaredFor([each.node], []).length > 0
        : each.kind === "opaque" &&
          (rules.match(each, []).length > 0 ||
            rules.dialects.some(({ registry }) => registry && registry.factory === each.name));
    const reached = (): Value[] => [...alternatives(value), ...opaquesOf(this.#context, value)];
    if (word && (forwardsOfValue(this.#context, value).length > 0 || reached().some(isOfInterest)))
      this.#index.words.push(word);
    else if (word && relaysOfValue(this.#context, value).length > 0) this.#index.relayWords.push(word);
  }

  #recordEscape(expression: ts.Node, callee: Callee): void {
    const reason = "a function that registers is passed on";
    for (const match of callee.matches) this.#open(match, NamePattern.any, expression, reason);
    for (const forward of callee.forwards) {
      if (forward.site)
        this.#index.flows.push({ site: forward.site, receiver: anyReceiver, file: placeOf(expression).file });
      else if (!forward.tentative) this.#open(forward, NamePattern.any.framedBy(forward.framing), expression, reason);
    }
  }

  #open(match: RuleMatch | Forward, pattern: NamePattern, node: ts.Node, reason: string): void {
    const { dialect, rule } = match;
    if (rule.role !== "registration" && !rule.delivers) return;
    const place = placeOf(node);
    const origins = dialect.registry ? undefined : this.#context.applicationsOf(dialect, place.file);
    const known = "receiver" in match ? match.receiver : anyReceiver;
    const receiver = origins ? { origins, untraced: false } : known;
    this.#index.openings.push({ dialect, table: rule.table ?? defaultTable, receiver, pattern, place, reason });
  }
}

function specifierWord(specifier: ts.ImportSpecifier | ts.ExportSpecifier): string | undefined {
  return specifier.name.text === "default" ? moduleWord(specifier) : specifier.name.text;
}

/** Whether an expression is put somewhere or handed to something, and not only tested, compared or dropped. */
function mayGoOn(expression: ts.Node): boolean {
  const { parent } = expression;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    if (ts.isAssignmentOperator(kind)) return parent.right === expression;
    if (kind === ts.SyntaxKind.AmpersandAmpersandToken && parent.left === expression) return false;
    return (
      (ts.isLogicalOperator(kind) || kind === ts.SyntaxKind.QuestionQuestionToken) && mayGoOn(withWrapping(parent))
    );
  }
  if (ts.isArrayLiteralExpression(parent)) return !isDependencyList(parent);
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  return !isTag && !isOnlyTested(expression) && !ts.isElementAccessExpression(parent);
}
