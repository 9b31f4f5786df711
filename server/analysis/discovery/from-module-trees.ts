// The registries of a library whose names take their prefixes from where a module is mounted.

import * as ts from "typescript/ast";
import { type ModuleTree, moduleTrees } from "../dialects/libraries/module-trees.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { propertiesOf } from "../flow/values/members.js";
import type { Value } from "../flow/values/value.js";
import { MultiMap } from "../store/multimap.js";
import { declarationOf } from "../syntax/lexical.js";
import { unwrap, writtenUnder } from "../syntax/nodes.js";
import { inCompany, NameSet } from "./company.js";
import { type Candidate, type Found, textsOf } from "./found.js";
import { isImported } from "./from-libraries.js";
import type { Reader } from "./reader.js";

const maximumDepth = 8;

interface Modules {
  readonly handlers: MultiMap<string, Candidate>;
  /** The prefixes under which each handler is mounted. */
  readonly prefixes: MultiMap<ts.Node, string>;
  isComplete: boolean;
}

export function* moduleTreeRegistries(reader: Reader): Generator<Found> {
  for (const tree of moduleTrees) {
    const isSighted = Object.values(tree.tables).some((word) => reader.census.sightings(word).length > 0);
    if (!isSighted || !isImported(reader, tree.packages)) continue;
    const modules: Modules = { handlers: new MultiMap(), prefixes: new MultiMap(), isComplete: true };
    for (const { node, nameNode } of tree.makers.flatMap((word) => reader.calls(word))) {
      const maker = reader.valueOf(node.expression ?? node);
      if (maker.kind === "opaque" && maker.root.kind === "package" && tree.packages.includes(maker.root.specifier))
        readModule(reader, tree, reader.valueOf(nameNode), [], modules);
    }
    const isClosed = modules.isComplete && reader.holders(tree.adds).length === 0;
    for (const [table, word] of Object.entries(tree.tables)) {
      const registrations = modules.handlers.get(table);
      if (registrations.length === 0) continue;
      const calls = callsOf(reader, tree, word, modules, new NameSet(textsOf(registrations)));
      const reports = isClosed ? "all" : "slips";
      const { injected } = tree;
      yield { label: `${tree.name} ${table}`, basis: "library", registrations, calls, isBus: false, reports, injected };
    }
  }
}

function readModule(
  reader: Reader,
  tree: ModuleTree,
  module: Value,
  path: readonly (string | undefined)[],
  into: Modules,
): void {
  const { evaluation } = reader;
  const { known, rest } = propertiesOf(evaluation, module);
  const option = (key: string): Value | undefined => {
    const term = known.get(key)?.term;
    return term && valueOfTerm(evaluation, term);
  };
  const flag = option(tree.namespaced);
  if (rest || path.length > maximumDepth || (flag && flag.kind !== "constant")) {
    into.isComplete = false;
    return;
  }
  const own = flag?.value ? path : path.map((segment, index) => (index === path.length - 1 ? undefined : segment));
  const prefix = own.map((segment) => (segment === undefined ? "" : segment + tree.separator)).join("");
  for (const table of Object.keys(tree.tables)) {
    const handlers = option(table);
    const { keys = [], isComplete = true } = handlers ? reader.keys(handlers, table, prefix) : {};
    into.isComplete &&= isComplete;
    for (const key of keys) {
      into.handlers.add(table, key);
      const term = key.names[0]?.handler;
      const handler = term && valueOfTerm(evaluation, term);
      if (handler?.kind === "function") into.prefixes.add(handler.node, prefix);
      // A handler that is an object may ask to be mounted at the root.
      else if (handler?.kind === "object") into.isComplete = false;
    }
  }
  const children = option(tree.children);
  const inner = children && propertiesOf(evaluation, children);
  if (inner?.rest) into.isComplete = false;
  for (const { key, term } of inner?.known.values() ?? [])
    readModule(reader, tree, valueOfTerm(evaluation, term), [...own, key], into);
}

/** The calls on the store itself, and those on what a handler is given, whose names count from its module. */
function callsOf(reader: Reader, tree: ModuleTree, word: string, modules: Modules, known: NameSet): Candidate[] {
  const relative: Candidate[] = [];
  const absolute: Candidate[] = [];
  for (const call of reader.calls(word)) {
    const callee = unwrap(call.node.expression ?? call.node);
    const declaration = declarationOf(ts.isPropertyAccessExpression(callee) ? callee.expression : callee);
    const handler = declaration && ts.findAncestor(declaration, ts.isFunctionLikeDeclaration);
    const isGiven = declaration !== undefined && !ts.isVariableDeclaration(declaration) && handler !== undefined;
    const [prefix, other] = isGiven ? modules.prefixes.get(handler) : [];
    const options = call.node.arguments?.[2];
    if (options && writtenUnder(options, tree.fromRoot)?.kind === ts.SyntaxKind.TrueKeyword) relative.push(call);
    else if (prefix !== undefined && other === undefined && !options) relative.push(withPrefix(call, prefix));
    // A helper that is handed a module's context may be called from any module.
    else if (call.owner !== "" && (!isGiven || tree.holders.includes(call.owner))) absolute.push(call);
  }
  return [...relative, ...inCompany(absolute, known, 0.25)];
}

function withPrefix(call: Candidate, prefix: string): Candidate {
  if (prefix === "") return call;
  const names = call.names.map((name) => ({ ...name, text: prefix + name.text, spelling: undefined }));
  return { ...call, names, prefix };
}
