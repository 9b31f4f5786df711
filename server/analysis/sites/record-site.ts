import * as ts from "typescript/ast";
import { asPassed } from "../flow/aliases.js";
import { isSkipped } from "../flow/conditions.js";
import { tooComplex } from "../flow/evaluation.js";
import { partsOf } from "../flow/values/operators.js";
import {
  alternatives,
  noTerms,
  type Term,
  topScope,
  unknownMember,
  type Value,
  withBindings,
} from "../flow/values/value.js";
import { moduleWord, wordFor } from "../flow/words.js";
import { NamePattern } from "../index/name-pattern.js";
import { parentPatterns } from "../index/parents.js";
import type { FileIndex, Forward, Name, Opening, Receiver, Route, Site, Step } from "../index/records.js";
import { anyReceiver, originsOf } from "../index/records.js";
import { declarationOf } from "../syntax/lexical.js";
import {
  type CallNode,
  contains,
  type FunctionNode,
  fileOf,
  hasModifier,
  isAssignment,
  parametersOf,
  placeOf,
  spellingOf,
  unwrap,
  withWrapping,
  writtenPath,
} from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import type { ScanContext } from "./context.js";
import type { SiteRule } from "./dialect.js";
import { defaultTable, tableOf } from "./dialect.js";
import { messageTablesOf } from "./message-names.js";
import { declaredNames, isKnownName, type Naming } from "./names.js";
import { isRegistry, receiverOf } from "./receivers.js";
import { isUnmentioned, relayingFunction } from "./relays.js";
import { type Arrival, argumentsOf, follow } from "./routes.js";
import { partsOfName } from "./structured-names.js";

/** Follows a route from a call in the file, and adds the site, or what the call tells another site, to the index. */
export function recordRoute(context: ScanContext, index: FileIndex, route: Route, through: Forward | undefined): void {
  if (context.code.some((code) => code.disowns?.(context.evaluation, route))) return;
  const { call } = route.steps[0] as Step;
  const file = fileOf(call);
  const { result: arrivals, isComplete } = context.evaluation.withinBound(() => follow(context, route));
  const isNamed = arrivals.every(({ namings }) => namings.every(({ value }) => isKnownName(value)));
  if (!isNamed && context.rules.speaksFor(route, call)) return;
  const isRelayed = route.steps[0]?.isRelay === true;
  // The site in the wrapper says why its name is not known.
  if (isRelayed && !isNamed) return;
  const key = keyOf(route);
  const receiver = receiverFor(context, route, arrivals, file);
  // A caller that passes something else than a registry has nothing to do with this route.
  if (!receiver) return;

  const waiting =
    arrivals.find(({ waitsFor }) => waitsFor?.part === "name") ?? arrivals.find(({ waitsFor }) => waitsFor);
  const forward = waiting?.waitsFor && forwardFor(index, { ...route, key, receiver }, waiting, through?.site);
  if (through?.site) {
    index.flows.push({ site: through.site, receiver, file });
    return;
  }

  const nameTerm =
    isRelayed || route.rule.fixedName !== undefined
      ? calleeName(call)
      : writtenName(context, route, through, arrivals[0]?.namings[0]?.term);
  const namePlace = nameTerm ? placeOf(nameTerm) : emptyNamePlace(call);
  const names: Name[] = [];
  const unknowns: NamePattern[] = [];
  for (const arrival of arrivals) {
    for (const naming of arrival.namings) readNaming(context, { call, namePlace, arrival, naming }, names, unknowns);
  }
  const { dialect, rule } = route;
  const table = rule.table ?? defaultTable;
  const forwardsName = forward && !forward.site ? forward.key : undefined;
  const site: { -readonly [Key in keyof Site]: Site[Key] } = {
    // Spreading the route would make each of these objects several times as slow to build and to read.
    dialect,
    rule,
    method: route.method,
    steps: route.steps,
    tentative: route.tentative,
    key,
    call,
    role: rule.role,
    table,
    place: placeOf(call),
    namePlace,
    names:
      forwardsName && rule.role !== "call"
        ? []
        : isRelayed
          ? names.map((name) => ({ ...name, spelling: undefined, parts: name.parts && [] }))
          : names,
    framing: through?.framing,
    receiver,
    args: arrivals[0]?.args ?? noTerms,
    partial: unknowns.length > 0,
    forward: forwardsName,
    isTooComplex: !isComplete,
    isRelayed,
    relay: undefined,
  };
  const wrapper = isNamed || forwardsName ? relayingFunction(site, forward?.parameter.parent) : undefined;
  const words = wrapper ? wordsFor(wrapper) : [];
  if (wrapper && words.length > 0) {
    site.relay = `${key}>relay`;
    index.relays.push({ ...route, key: site.relay, wrapper });
    index.relayWords.push(...words);
  }
  index.sites.push(site);
  for (const code of context.code) index.sites.push(...(code.sitesInside?.(context.evaluation, site) ?? []));
  if (rule.role !== "registration" || isRelayed) return;
  for (const nameKey of new Set(arrivals.flatMap(({ namings }) => namings.flatMap((each) => each.nameKey ?? []))))
    for (const each of messageTablesOf(context, route)) index.nameKeys.push([each, nameKey]);
  const nameGiver = forwardsName && (forward?.parameter.parent as FunctionNode);
  if (nameGiver && (isUnmentioned(context, nameGiver) || replacesMethod(context, nameGiver, rule))) return;
  index.openings.push(...openingsOf(site, names, unknowns));
}

/** In `ipcMain.handle = (name, fn) => original(name, fn)`, the wrapper's callers are the rule's own sites. */
function replacesMethod({ rules }: ScanContext, wrapper: FunctionNode, rule: SiteRule): boolean {
  const { parent } = withWrapping(wrapper);
  const path = isAssignment(parent) ? writtenPath(parent.left) : [];
  return rules.match(unknownMember(path.at(-1) ?? ""), path).some((match) => match.rule === rule);
}

/** The names that a registration may register beside its entries. */
function openingsOf(site: Site, names: readonly Name[], unknowns: readonly NamePattern[]): Opening[] {
  const { dialect, table, receiver, key, namePlace: place, rule, forward } = site;
  const known = names.map(({ text }) => NamePattern.exactly(text));
  const shared = { dialect, table, receiver, key, place, hears: rule.hears, unlessCalled: forward };
  const openings = [...unknowns, ...(forward ? known : [])].map((pattern) => ({
    ...shared,
    pattern,
    reason: whyUnknown(site),
  }));
  const { parentsIn } = tableOf(site);
  if (parentsIn === undefined) return openings;
  const parents = [...unknowns, ...known].flatMap((path) => parentPatterns(path, tableOf(site)));
  return [
    ...openings,
    ...parents.map((pattern) => ({ ...shared, table: parentsIn, pattern, reason: "a longer path starts with it" })),
  ];
}

function whyUnknown({ forward, isTooComplex, rule }: Site): string {
  if (forward) return "the name is a parameter, and no caller was found";
  if (rule.service) return "a service may have methods that its type does not show";
  if (rule.compared !== undefined) return "a listener hears every name";
  return isTooComplex ? tooComplex : "the name is computed";
}

function calleeName({ expression }: CallNode): ts.Node {
  const callee = unwrap(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.name : callee;
}

/** The words by which callers know a function. A default export is also known by the name of its module. */
function wordsFor(fn: FunctionNode): string[] {
  const isDefaultExport = hasModifier(ts.isConstructorDeclaration(fn) ? fn.parent : fn, ts.SyntaxKind.DefaultKeyword);
  return [wordFor(fn), isDefaultExport ? moduleWord(fn) : undefined].filter((word) => word !== undefined);
}

function keyOf({ steps, dialect, rule }: Route): string {
  const calls = steps.map(({ call }) => `${fileOf(call)}:${call.pos}:${call.end}`);
  return [...calls, dialect.name, dialect.sites.indexOf(rule)].join(">");
}

function receiverFor(
  context: ScanContext,
  route: Route,
  arrivals: readonly Arrival[],
  file: string,
): Receiver | undefined {
  if (!route.dialect.registry) {
    const origins = context.applicationsOf(route.dialect, file);
    return origins.length > 0 ? { origins, untraced: false } : undefined;
  }
  const receivers = arrivals.map((arrival) => {
    // A declared callee such as `rpc(name)` is no method of a registry, and may reach any.
    if (
      route.rule.declared &&
      !alternatives(arrival.receiver).some((each) => each.kind === "opaque" && isRegistry(route.dialect, each))
    )
      return anyReceiver;
    const receiver = receiverOf(route.dialect, arrival.receiver);
    return receiver.passed && !arrival.waitsFor ? { ...receiver, passed: false, untraced: true } : receiver;
  });
  const origins = originsOf(receivers).filter((origin) => !route.tentative || origin.creation);
  const passed = receivers.some((each) => each.passed);
  const untraced = receivers.some((each) => each.untraced);
  if (origins.length === 0 && !passed && (route.tentative || !untraced)) return undefined;
  return {
    origins,
    untraced,
    passed,
    tentative: route.tentative && origins.length === 0,
    varies: receivers.some((each) => each.varies),
  };
}

function forwardFor(
  index: FileIndex,
  route: Route & Pick<Forward, "key" | "receiver">,
  arrival: Arrival,
  anchor: string | undefined,
): Forward | undefined {
  if (!arrival.waitsFor) return undefined;
  const { part, parameter } = arrival.waitsFor;
  const fn = parameter.parent as FunctionNode;
  const name = arrival.namings[0]?.value;
  const [prefix = "", suffix = ""] = name?.kind === "text" && name.parts.length === 2 ? name.parts : [];
  const forward: Forward = {
    ...route,
    parameter,
    word: wordFor(fn),
    framing: prefix || suffix ? { prefix, suffix } : undefined,
    site: anchor ?? (part === "receiver" ? route.key : undefined),
  };
  index.forwards.push(forward);
  index.words.push(...wordsFor(fn));
  return forward;
}

/** The expression in the outermost call that gives the name, or that the name is made from. */
function writtenName(
  context: ScanContext,
  route: Route,
  through: Forward | undefined,
  term: Term | undefined,
): ts.Node | undefined {
  const step = route.steps[0] as Step;
  const inside = (each: Term | undefined): ts.Node | undefined =>
    each?.node && contains(step.call, each.node) ? each.node : undefined;
  if (!through) return inside(term) ?? step.call.arguments?.[0];
  const position = parametersOf(through.parameter.parent as FunctionNode).indexOf(through.parameter);
  return (
    inside(term && asPassed(term)) ??
    inside(argumentsOf(context.evaluation, step, topScope).items[position]) ??
    step.call.expression
  );
}

function emptyNamePlace(call: CallNode): Place {
  const start = call.arguments?.pos ?? call.end;
  return { file: fileOf(call), start, end: start };
}

interface Reading {
  readonly call: CallNode;
  readonly namePlace: Site["namePlace"];
  readonly arrival: Arrival;
  readonly naming: Naming;
}

/** Whether the tests around a variable leave out one of the names that it may hold. */
function isRuledOut({ evaluation }: ScanContext, term: Term | undefined, value: Value): boolean {
  const declaration = term?.node && declarationOf(term.node);
  return (
    !!declaration &&
    !!term?.node &&
    isSkipped(evaluation, term.node, withBindings(term.scope, [[declaration, { value }]]))
  );
}

function readNaming(context: ScanContext, reading: Reading, names: Name[], unknowns: NamePattern[]): void {
  const { call, namePlace, arrival, naming } = reading;
  let value: Value = naming.value;
  let certainty: Name["certainty"] =
    arrival.uncertain || naming.isOneOfSeveral || (value.kind === "union" && value.uncertain) ? "possible" : "certain";
  const written = naming.term && asPassed(naming.term);
  if (!isKnownName(value) && written?.node) {
    const declared = declaredNames(context, written.node, written.scope);
    if (isKnownName(declared.value)) {
      value = declared.value;
      if (value.kind === "union") certainty = declared.enumerated ? "possible" : "declared";
    }
  }
  for (const choice of alternatives(value)) {
    if (choice.kind !== "constant") unknowns.push(new NamePattern(partsOf(choice)));
    else if (typeof choice.value === "string") {
      const { origin } = choice;
      // A listener may compare its names anywhere in the file.
      const around = naming.nameKey === undefined ? call : call.getSourceFile();
      const written = (around === call ? [origin, naming.key] : [naming.key, origin]).find(
        (node) => node && contains(around, node),
      );
      const place = written ? placeOf(written) : namePlace;
      const spelling = origin && spellingOf(origin);
      const skipped = arrival.skipped || (value.kind === "union" && isRuledOut(context, naming.term, choice));
      names.push({
        text: choice.value,
        place,
        spelling,
        parts: partsOfName(choice),
        certainty: skipped ? "possible" : certainty,
        skipped,
        way: arrival,
        args: naming.args ?? arrival.args,
        handler: naming.handler,
        member: naming.member,
      });
    }
  }
}
