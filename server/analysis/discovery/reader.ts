import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate } from "../flow/values/expressions.js";
import { partsOf } from "../flow/values/operators.js";
import { alternatives, noTerms, type Term, type Terms, topScope, type Value } from "../flow/values/value.js";
import { NamePattern } from "../index/name-pattern.js";
import type { Site } from "../index/records.js";
import { keysOf } from "../sites/names.js";
import { namesOf } from "../sites/written-site.js";
import type { Files } from "../store/files.js";
import { Queries } from "../store/query.js";
import type { CallNode } from "../syntax/nodes.js";
import { fileOf, namesIn, placeOf, spellingOf, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { isWithin } from "../syntax/place.js";
import { Census } from "./census.js";
import type { Candidate } from "./found.js";

/** A word that more files hold than this is read only where it is called with a string. */
const maximumHolders = 60;

/** Reads candidates from the syntax, and knows which of them are taken, by a dialect or by a registry found earlier. */
export class Reader {
  readonly files: Files;
  readonly census: Census;
  readonly #calls: Queries<string, Candidate[]>;
  readonly #taken = new Set<ts.Node>();

  constructor(
    readonly evaluation: Evaluation,
    /** The sites that the dialects have found in a file. */
    private readonly declaredIn: (file: string) => readonly Site[],
  ) {
    this.files = evaluation.files;
    this.census = new Census(this.files);
    this.#calls = new Queries(this.files.store, (key: string) => {
      const [file = "", word = "", position] = key.split("\0");
      return this.callNodesIn(file, word).flatMap((call) => this.candidateAt(call, Number(position)) ?? []);
    });
  }

  /** Forgets which candidates discovery itself has taken. */
  begin(): void {
    this.#taken.clear();
  }

  take(candidates: readonly Candidate[]): void {
    for (const { nameNode } of candidates) this.#taken.add(nameNode);
  }

  isFree({ node, nameNode }: Candidate): boolean {
    if (this.#taken.has(nameNode)) return false;
    const place = placeOf(nameNode);
    return !this.declaredIn(place.file).some(
      (site) => site.call === node || site.names.some((name) => isWithin(name.place, place)),
    );
  }

  valueOf(node: ts.Node): Value {
    return evaluate(this.evaluation, node, topScope);
  }

  /** The free calls of a word, in the files that pass it a string or a constant, and in all others too unless the word is common. */
  calls(word: string, position = 0): Candidate[] {
    const files = this.readsAllCalls(word) ? this.holders(word) : this.#passingName(word, position);
    return [...new Set(files)]
      .flatMap((file) => this.#calls.get(`${file}\0${word}\0${position}`))
      .filter((each) => this.isFree(each));
  }

  #passingName(word: string, position: number): readonly string[] {
    if (position > 0) return this.census.filesMatching(new RegExp(`${callPattern(word).source}[^()]*["'\`]`));
    return [...this.census.sightings(word).map(({ file }) => file), ...this.passingConstant([word])];
  }

  /** The files with a call such as `word(Events.SAVED`. */
  passingConstant(words: readonly string[]): readonly string[] {
    const choices = words.map((word) => word.replaceAll("$", "\\$")).join("|");
    return this.census.filesMatching(new RegExp(`\\.(?:${choices})\\(\\s*(?:\\w+\\.)*[A-Z][A-Z_\\d]{2,}\\s*[,)]`));
  }

  /** Whether `calls` gives the calls with a computed name too. */
  readsAllCalls(word: string): boolean {
    return this.holders(word).length <= maximumHolders;
  }

  /** The searched files that seem to call a word. */
  holders(word: string): readonly string[] {
    return this.census.filesMatching(callPattern(word));
  }

  callNodesIn(file: string, word: string): CallNode[] {
    const tree = callPattern(word).test(this.files.text(file) ?? "") ? this.files.tree(file) : undefined;
    this.evaluation.beginFile();
    return (tree ? namesIn(tree, word) : []).flatMap((name) => {
      const isMethod = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
      const callee = withWrapping(isMethod ? name.parent : name);
      return ts.isCallOrNewExpression(callee.parent) && callee.parent.expression === callee ? [callee.parent] : [];
    });
  }

  /** A call as a candidate. `nameNode` is given where the name stands inside the argument. */
  candidateAt(call: CallNode, position: number, nameNode?: ts.Node): Candidate | undefined {
    const written = [...(call.arguments ?? [])];
    const argument = nameNode ?? written[position];
    if (!argument) return undefined;
    const value = this.valueOf(argument);
    const spread = written.findIndex(ts.isSpreadElement);
    const items = (spread < 0 ? written : written.slice(0, spread)).map((node): Term => ({ node, scope: topScope }));
    const args: Terms = { items, rest: spread < 0 ? undefined : this.valueOf(written[spread] as ts.Node) };
    const handler = items.find(({ node }) => node && ts.isFunctionLikeDeclaration(node)) ?? items[position + 1];
    return {
      node: call,
      nameNode: argument,
      word: writtenPath(call.expression).at(-1) ?? "",
      owner: ownerOf(call),
      position,
      names: namesOf(value, argument, args).map((name) => ({ ...name, handler })),
      unknowns: alternatives(value).flatMap((each) => (each.kind === "constant" ? [] : new NamePattern(partsOf(each)))),
      args,
    };
  }

  /** The keys of an object as registrations, and whether it has no others. */
  keys(table: Value, word: string, prefix = ""): { keys: Candidate[]; isComplete: boolean } {
    const namings = keysOf(this.evaluation, table, undefined);
    const keys = namings.flatMap(({ value, key, handler }) =>
      value.kind === "constant" && key && this.census.searches(fileOf(key))
        ? [handlerAt(key, prefix + String(value.value), word, handler, prefix ? undefined : value.origin)]
        : [],
    );
    return { keys, isComplete: keys.length === namings.length };
  }
}

/** A key or a label that stands for a handler. */
export function handlerAt(
  key: ts.Node,
  text: string,
  word: string,
  handler: Term | undefined,
  spelledBy: ts.Node | undefined,
): Candidate {
  const spelling = spelledBy && spellingOf(spelledBy);
  return {
    node: key,
    nameNode: key,
    word,
    owner: "",
    position: 0,
    names: [{ text, place: placeOf(key), spelling, certainty: "certain", args: noTerms, handler }],
    unknowns: [],
    args: noTerms,
  };
}

function callPattern(word: string): RegExp {
  const escaped = word.replaceAll("$", "\\$");
  return new RegExp(`${escaped}(?<![\\w$]${escaped}) ?(?:\\?\\.)?[(<]`);
}

function ownerOf(call: CallNode): string {
  let callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return "";
  const method = callee.name.text;
  let owner = unwrap(callee.expression);
  // In `bus.on("a", f).on("b", g)`, both calls are made on `bus`.
  while (ts.isCallExpression(owner) && writtenPath(owner.expression).at(-1) === method) {
    callee = unwrap(owner.expression);
    if (!ts.isPropertyAccessExpression(callee)) break;
    owner = unwrap(callee.expression);
  }
  // `this` is another object in each file.
  if (owner.kind === ts.SyntaxKind.ThisKeyword) return `this ${fileOf(call)}`;
  return ts.isCallExpression(owner) ? `${writtenPath(owner.expression).at(-1)}()` : (writtenPath(owner).at(-1) ?? "?");
}
