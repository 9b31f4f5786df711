// The registries whose own code can be read: a store, the functions that fill it, and those that call what it holds.

import * as ts from "typescript/ast";
import { valueOfTerm } from "../flow/values/expressions.js";
import { member, propertiesOf } from "../flow/values/members.js";
import { alternatives, type Term, topScope, type Value } from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import { NamePattern } from "../index/name-pattern.js";
import { namesOf } from "../sites/written-site.js";
import { Queries } from "../store/query.js";
import { declarationOf, isExported, referencesTo } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { parametersOf, unwrap, writtenPath } from "../syntax/nodes.js";
import { groupedBy, inCompany, NameSet } from "./company.js";
import { type Dispatcher, dispatchersAt, type KeyParameter, likelyLookups, writersOf } from "./dispatchers.js";
import { type Candidate, countAmong, type Found, textsOf } from "./found.js";
import type { Reader } from "./reader.js";

type Entrance = Pick<KeyParameter, "fn" | "position" | "property">;

/** How many functions deep a name is followed on its way to a registry. */
const maximumWrappers = 3;

export class CodeSearch {
  readonly #dispatchers: Queries<string, Dispatcher[]>;

  constructor(private readonly reader: Reader) {
    const { files, evaluation } = reader;
    this.#dispatchers = new Queries(files.store, (file: string) => {
      const offsets = likelyLookups(files.text(file) ?? "");
      const tree = offsets.length > 0 ? files.tree(file) : undefined;
      evaluation.beginFile();
      return tree ? dispatchersAt(evaluation, tree, offsets) : [];
    });
  }

  *registries(): Generator<Found> {
    for (const file of this.reader.census.sources()) {
      const dispatchers = this.#dispatchers.get(file);
      const storeOf = ({ store }: Dispatcher): unknown => declarationOf(store) ?? writtenPath(store).join(".");
      for (const group of groupedBy(dispatchers, storeOf)) yield* this.#registriesOf(group);
    }
  }

  #registriesOf(dispatchers: readonly Dispatcher[]): Found[] {
    const { reader } = this;
    const first = dispatchers[0] as Dispatcher;
    reader.evaluation.beginFile();
    const { writers, isClosed } = writersOf(reader.evaluation, first.store);
    const storeWord = writtenPath(first.store).at(-1) ?? "table";
    const table = reader.valueOf(first.store);
    const fixed = table.kind === "object" ? reader.keys(table, storeWord) : undefined;
    const keys = fixed?.keys.filter((each) => reader.isFree(each)) ?? [];
    if (writers.length === 0 && keys.length === 0) return [];

    const registering = this.#callsOf(writers);
    const calling = this.#callsOf(dispatchers);
    const namesIn = (candidates: Candidate[]): NameSet => new NameSet(textsOf(candidates), first.foldsCase);
    const called = namesIn([...calling.traced, ...calling.untraced]);
    const registrations = [...keys, ...registering.traced, ...inCompany(registering.untraced, called, 0.25)];
    const known = namesIn(registrations);
    const calls = [...calling.traced, ...inCompany(calling.untraced, known, first.isBus ? 0.25 : 0.5)];
    const names = textsOf(calls);
    const matching = countAmong(names, known);
    if (textsOf(registrations).size === 0 || (writers.length === 0 && calls.length === 0)) return [];
    // Where most names miss, the registrations that count were not found.
    if (!first.isBus && names.size - matching > Math.max(4, matching)) return [];

    const isWhole = isClosed && (writers.length > 0 ? registering.isComplete : fixed?.isComplete === true);
    const least = (["none", "slips", "all"] as const).find((each) =>
      dispatchers.some(({ reports }) => reports === each),
    );
    const found: Found = {
      label: labelOf(first.fn),
      basis: "code",
      registrations,
      calls,
      isBus: first.isBus,
      reports: least === "all" && !isWhole ? "slips" : (least ?? "none"),
      foldsCase: first.foldsCase,
      passesArguments:
        dispatchers.every(({ passesArguments }) => passesArguments) &&
        writers.every(({ fn, property }) => !property && storesAsGiven(fn)) &&
        calls.every(({ word }) => dispatchers.some(({ fn }) => wordFor(fn) === word)) &&
        registrations.every(({ word }) => word === storeWord || writers.some(({ fn }) => wordFor(fn) === word)),
    };
    return declarationOf(first.store) || keys.length > 0 ? [found] : byInstance(found);
  }

  /** The calls of some functions and of their wrappers. An untraced one has only the word in common with them. */
  #callsOf(entrances: readonly Entrance[]): { traced: Candidate[]; untraced: Candidate[]; isComplete: boolean } {
    const { reader } = this;
    const result = { traced: [] as Candidate[], untraced: [] as Candidate[], isComplete: true };
    const seen = new Set(entrances.map(({ fn }) => fn));
    const visited = new Set<ts.Node>();
    let level = entrances;
    for (let depth = 0; depth <= maximumWrappers && level.length > 0; depth++) {
      const wrappers: Entrance[] = [];
      for (const { fn, position, property } of level) {
        const word = wordFor(fn) ?? "";
        result.isComplete &&= reader.readsAllCalls(word);
        for (const written of reader.calls(word, position)) {
          const callees = alternatives(reader.valueOf(written.node.expression ?? written.node));
          const isTraced = callees.some((callee) => callee.kind === "function" && callee.node === fn);
          if (visited.has(written.node) || (!isTraced && callees.every((callee) => isOther(callee, fn)))) continue;
          visited.add(written.node);
          const wrapper = isTraced ? wrapperAround(written.nameNode) : undefined;
          if (wrapper && depth < maximumWrappers) {
            if (!seen.has(wrapper.fn)) wrappers.push({ ...wrapper, property });
            seen.add(wrapper.fn);
          } else
            (isTraced ? result.traced : result.untraced).push(property ? this.#described(written, property) : written);
        }
      }
      level = wrappers;
    }
    return result;
  }

  /** A registration whose argument is a descriptor, as in `learn({ name: "frost", execute() {} })`. */
  #described(written: Candidate, property: string): Candidate {
    const { evaluation } = this.reader;
    const descriptor = this.reader.valueOf(written.nameNode);
    const terms = descriptor.kind === "object" ? [...propertiesOf(evaluation, descriptor).known.values()] : [];
    const methods = terms
      .map(({ term }): Term => term)
      .filter((term) => valueOfTerm(evaluation, term).kind === "function");
    const handler: Term = (methods.length === 1 && methods[0]) || { node: written.nameNode, scope: topScope };
    const names = namesOf(member(evaluation, descriptor, property), written.nameNode).map((name) => ({
      ...name,
      handler,
    }));
    return { ...written, isDescribed: true, names, unknowns: names.length > 0 ? [] : [NamePattern.any] };
  }
}

/** Whether a callee is known not to be a function. Another method may override it, or be its facade. */
function isOther(callee: Value, fn: FunctionNode): boolean {
  if (callee.kind === "function") return !ts.isMethodDeclaration(fn);
  return callee.kind === "opaque" && callee.root.kind === "package";
}

/** The function whose parameter an argument is, as in `order(...all) { this.orders.run(...all); }`. */
function wrapperAround(argument: ts.Node): Omit<Entrance, "property"> | undefined {
  const parameter = declarationOf(ts.isSpreadElement(argument) ? argument.expression : unwrap(argument));
  if (!parameter || !ts.isParameterDeclaration(parameter)) return undefined;
  const fn = parameter.parent as FunctionNode;
  // A wrapper that does more with the name may handle some names itself.
  const onlyPasses = referencesTo(parameter).length === 1 && wordFor(fn) !== undefined;
  return onlyPasses ? { fn, position: parametersOf(fn).indexOf(parameter) } : undefined;
}

/** Whether a function takes a name and a handler, and does one thing with the handler, which is then to store it. */
function storesAsGiven(fn: FunctionNode): boolean {
  const [, handler, surplus] = parametersOf(fn);
  const [use, other] = handler && !surplus ? referencesTo(handler) : [];
  if (!use || other) return false;
  const { parent } = use;
  return (
    ts.isBinaryExpression(parent) || (ts.isCallExpression(parent) && writtenPath(parent.expression).at(-1) === "set")
  );
}

function labelOf(fn: FunctionNode): string {
  const holder = ts.isClassDeclaration(fn.parent) ? fn.parent.name?.text : undefined;
  return holder ? `${holder}.${wordFor(fn)}` : (wordFor(fn) ?? "");
}

/** Instances are kept apart where every site is on a variable that is made with `new` and gets nowhere else. */
function byInstance(found: Found): Found[] {
  const instanceOf = ({ node: { expression } }: Candidate): ts.Node | undefined => {
    const variable =
      expression && ts.isPropertyAccessExpression(expression) ? declarationOf(expression.expression) : undefined;
    const isMade =
      variable &&
      ts.isVariableDeclaration(variable) &&
      variable.initializer &&
      ts.isNewExpression(variable.initializer);
    const stays =
      isMade &&
      !isExported(variable) &&
      referencesTo(variable).every(({ parent }) => ts.isPropertyAccessExpression(parent));
    return stays ? variable : undefined;
  };
  const instances = new Set([...found.registrations, ...found.calls].map(instanceOf));
  if (instances.size < 2 || instances.has(undefined)) return [found];
  return [...instances].map((instance) => {
    const [registrations = [], calls = []] = [found.registrations, found.calls].map((list) =>
      list.filter((each) => instanceOf(each) === instance),
    );
    return { ...found, label: `${(registrations[0] ?? calls[0])?.owner} (${found.label})`, registrations, calls };
  });
}
