// The registries whose code cannot be followed. Two places that share their strings, one of them beside functions, are one.

import * as ts from "typescript/ast";
import { standardWords } from "../dialects/libraries/list.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { alternatives, type Term, topScope } from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import { MultiMap } from "../store/multimap.js";
import { Queries } from "../store/query.js";
import { walk } from "../syntax/control-flow.js";
import { fileOf, keyText, withWrapping, writtenPath, writtenProperties } from "../syntax/nodes.js";
import type { Census } from "./census.js";
import { groupedBy, inCompany, NameSet } from "./company.js";
import { type Candidate, countAmong, type Found, textsOf } from "./found.js";
import { handlerAt, type Reader } from "./reader.js";

/** Fewer names than this may be shared by chance. */
const leastShared = 4;
/** The share of a callee's names that a table has to hold. */
const leastShare = 0.6;

/** `hook("name", fn)` and `fire("name")`. */
export function* pairedCalls(reader: Reader): Generator<Found> {
  const { census } = reader;
  const words = census.words().filter((word) => census.sightings(word).length >= leastShared);
  const registrars = words
    .filter((word) => takesHandlers(census, word))
    .map((word) => ({ word, names: census.namesAt(word) }));
  const callers = new MultiMap<string, string>();
  for (const word of registrars.length > 0 ? words : []) {
    if (registrars.some((each) => each.word === word)) continue;
    const names = census.namesAt(word);
    const [best] = registrars
      .map((each) => ({ word: each.word, shared: countAmong(names, each.names) }))
      .sort((a, b) => b.shared - a.shared);
    if (best && best.shared >= leastShared && best.shared >= leastShare * names.size) callers.add(best.word, word);
  }
  for (const registrar of callers.keys()) {
    const calling = callers.get(registrar).flatMap((word) => reader.calls(word));
    const registrations = inCompany(reader.calls(registrar), new NameSet(textsOf(calling)), 0.25);
    const known = new NameSet(textsOf(registrations));
    const calls = inCompany(calling, known, 0.5);
    if (countAmong(textsOf(calls), known) < leastShared) continue;
    const isBus = registrations.filter(({ names }) => names.length > 0).length > textsOf(registrations).size;
    yield { label: registrar, basis: "company", registrations, calls, isBus, reports: "slips" };
  }
}

function takesHandlers(census: Census, word: string): boolean {
  const sightings = census.sightings(word);
  const count = (next: string): number => sightings.filter((each) => each.next === next).length;
  return count("function") >= 0.5 * sightings.length && count("nothing") <= 0.1 * sightings.length;
}

/** Callees whose strings are the keys of tables of functions, or the names of descriptors. */
export class TableSearch {
  /** The tables of each file, as lists of their keys. */
  readonly #tables: Queries<string, Candidate[][]>;

  constructor(private readonly reader: Reader) {
    this.#tables = new Queries(reader.files.store, (file: string) => tablesIn(reader, file));
  }

  registries(): Found[] {
    const { reader } = this;
    const { census } = reader;
    const found: Found[] = [];
    const sighted = census.words().map((word) => ({ word, names: [...census.namesAt(word)] }));
    for (const { word, names } of sighted.sort((a, b) => b.names.length - a.names.length)) {
      if (names.length < leastShared || takesHandlers(census, word)) continue;
      const keyed = names.filter((name) => !standardWords.has(name) && census.keysLike(name).length > 0);
      // The text does not show `save: saveAll` to be a handler, so ten names that it does show are reason enough to parse.
      if (keyed.length < leastShared || keyed.length < (keyed.length >= 10 ? 0.4 : leastShare) * names.length) continue;
      // A component `Dialog` beside a style "dialog" is no table that ignores case.
      const exactly = keyed.filter((name) => census.keysLike(name).some((key) => key.name === name));
      if (exactly.length < 0.3 * keyed.length) continue;
      const calling = reader.calls(word);
      const called = textsOf(calling);
      const fits = (registrations: readonly Candidate[]): boolean => {
        const shared = countAmong(called, new NameSet(textsOf(registrations), true));
        return shared >= leastShared && shared >= leastShare * called.size;
      };
      const own = new Set(this.#tablesOf(called));
      const earlier = found.find(({ registrations }) => registrations.some((each) => own.has(each)));
      const registrations = [...new Set([...(earlier?.registrations ?? []), ...own])];
      if (!fits(registrations)) continue;
      const exact = textsOf(registrations);
      const foldsCase =
        earlier?.foldsCase || countAmong(called, new NameSet(exact, true)) - countAmong(called, exact) >= 2;
      const calls = [...(earlier?.calls ?? []), ...inCompany(calling, new NameSet(exact, foldsCase), 0.5)];
      if (countAmong(textsOf(calls), new NameSet(exact, true)) < leastShared) continue;
      const label = earlier?.label ?? word;
      const registry: Found = {
        label,
        basis: "company",
        registrations,
        calls,
        isBus: false,
        reports: "slips",
        foldsCase,
      };
      found.splice(earlier ? found.indexOf(earlier) : found.length, earlier ? 1 : 0, registry);
    }
    return found.map((registry) => ({
      ...registry,
      calls: [...registry.calls, ...this.#furtherCalls(registry, found)],
    }));
  }

  /** A callee with too few names to show a table joins one that is found, where they all but match. */
  #furtherCalls({ registrations, foldsCase }: Found, found: readonly Found[]): Candidate[] {
    const { reader } = this;
    const known = new NameSet(textsOf(registrations), foldsCase);
    const taken = new Set(found.flatMap(({ calls }) => calls.map(({ word }) => word)));
    return reader.census.words().flatMap((word) => {
      const names = [...reader.census.namesAt(word)];
      if (taken.has(word) || countAmong(names, known) < 2 || takesHandlers(reader.census, word)) return [];
      const fitting = names.filter((name) => known.has(name) || known.near(name).length > 0);
      return fitting.length >= 0.8 * names.length ? inCompany(reader.calls(word), known, 0.8) : [];
    });
  }

  /** The tables that are held under the same word count as one. They are taken if they have several of the names. */
  #tablesOf(called: ReadonlySet<string>): Candidate[] {
    const { reader } = this;
    const files = new Set([...called].flatMap((name) => reader.census.keysLike(name).map(({ file }) => file)));
    const keys = [...files].flatMap((file) => this.#tables.get(file).flat()).filter((each) => reader.isFree(each));
    const missing = new Set(called);
    const groups = groupedBy(keys, ({ word }) => word).map((group) => ({
      group,
      names: new NameSet(textsOf(group), true),
    }));
    return groups
      .sort((a, b) => countAmong(called, b.names) - countAmong(called, a.names))
      .flatMap(({ group, names }) => {
        // Among the hundreds of methods of a framework's components, a few are bound to match.
        if (countAmong(missing, names) < Math.max(3, 0.08 * textsOf(group).size)) return [];
        for (const name of missing) if (names.has(name)) missing.delete(name);
        return group;
      });
  }
}

function tablesIn(reader: Reader, file: string): Candidate[][] {
  const tree = reader.files.tree(file);
  const tables: Candidate[][] = [];
  reader.evaluation.beginFile();
  if (tree)
    walk(tree, (node) => {
      if (ts.isObjectLiteralExpression(node)) tables.push(keysOfHandlers(reader, node));
      return true;
    });
  return tables;
}

/** The keys of an object that holds mostly handlers, or the name of one that describes a handler. */
function keysOfHandlers(reader: Reader, object: ts.ObjectLiteralExpression): Candidate[] {
  const properties = [...object.properties].flatMap((property) => {
    const key = ts.isSpreadAssignment(property) ? undefined : property.name;
    const text = keyText(key);
    const node = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
    return key && text !== undefined ? [{ key, text, term: { node, scope: topScope } }] : [];
  });
  const handlers = properties.filter(({ term }) => isHandler(reader, term));
  const written = writtenProperties(object);
  const name = (written?.get("name") ?? written?.get("id"))?.value;
  if (name && ts.isStringLiteralLikeNode(name)) {
    const [handler] = handlers;
    return handler ? [handlerAt(name, name.text, `{ ${handler.text} }`, handler.term, name)] : [];
  }
  if (handlers.length <= properties.length / 2) return [];
  const { parent } = withWrapping(object);
  const word = ts.isCallExpression(parent) ? writtenPath(parent.expression).at(-1) : wordFor(object);
  return properties.map(({ key, text, term }) => handlerAt(key, text, word ?? fileOf(object), term, key));
}

/** A function, a class, or what a call makes of an object of methods, as in `createClass({ execute() {} })`. */
function isHandler({ evaluation }: Reader, term: Term & { node: ts.Node }): boolean {
  if (ts.isFunctionLikeDeclaration(term.node)) return true;
  if (!ts.isIdentifier(term.node)) return false;
  return alternatives(valueOfTerm(evaluation, term)).some(
    (value) =>
      value.kind === "function" ||
      value.kind === "class" ||
      (value.kind === "opaque" &&
        value.call?.node.arguments?.some((each) =>
          [...(writtenProperties(each)?.values() ?? [])].some(({ value }) => ts.isFunctionLikeDeclaration(value)),
        ) === true),
  );
}
