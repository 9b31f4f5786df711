// A new registration may only stand where it runs as surely as the others of its table. This finds what a place in the
// code depends on, by going up through the calls and imports that lead to it.

import * as ts from "typescript/ast";
import { callersOf, mentionsOf } from "../../analysis/flow/callers.js";
import { evaluate } from "../../analysis/flow/values/expressions.js";
import { alternatives, topScope } from "../../analysis/flow/values/value.js";
import { moduleWord } from "../../analysis/flow/words.js";
import type { Entry } from "../../analysis/index/records.js";
import type { RegistrationCode } from "../../analysis/snapshot/registration-code.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { wordOffsets } from "../../analysis/store/word-search.js";
import { conditionsOver } from "../../analysis/syntax/conditions.js";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  fileOf,
  visitAt,
  withWrapping,
  writtenPath,
} from "../../analysis/syntax/nodes.js";
import { withBinding } from "../../analysis/syntax/value-uses.js";
import { tokenAt } from "../names/name-at.js";

/**
 * Something that has to happen for code to run: a test has to come out one way, a callback has to be called, or
 * something outside the workspace has to call a function, as VS Code calls `activate`.
 */
interface Proviso {
  readonly kind: "test" | "callback" | "entry point";
  readonly node: ts.Node;
  /** Which branch of a test it is. */
  readonly outcome?: boolean | ts.Node;
}

/** These call their callback as a matter of course, on any platform. */
const alwaysCallingBack: ReadonlySet<string> = new Set(
  "then finally forEach Promise useEffect useLayoutEffect onMount onMounted".split(" "),
);
/** A test of how or where a program was started fails for whole runs, however many registrations stand behind it. */
const aboutEnvironment = /dev|debug|test|prod|env\b|packaged|platform/i;
/** How many functions and files up a place is followed. */
const greatestHeight = 12;

/** The entries that depend on nothing but what all of them depend on. */
export function surestOf(snapshot: Snapshot, entries: readonly Entry[]): Entry[] {
  const shared = new Provisos(snapshot, []);
  const lists = entries.map(({ site, name }) => {
    const comparison = site.rule.compared === undefined ? undefined : comparisonOf(snapshot, name.place);
    if (!comparison) return shared.of(site.call);
    return [
      ...shared.of(site.call),
      ...new Provisos(
        snapshot,
        site.steps.map(({ call }) => call),
      ).of(comparison),
    ];
  });
  const isUsual = (proviso: Proviso): boolean => {
    const { kind, node, outcome } = proviso;
    if (!lists.every((list) => list.some((each) => each.node === node && each.outcome === outcome))) return false;
    // One registration alone does not show that a test or a callback is the way of its table.
    return (
      kind === "entry point" || (entries.length > 1 && !(kind === "test" && aboutEnvironment.test(node.getText())))
    );
  };
  return entries.filter((_, index) => lists[index]?.every(isUsual));
}

/** The `switch`, or the first `if` of the chain, that compares a message's name with the string at a place. */
export function comparisonOf(snapshot: Snapshot, place: Entry["name"]["place"]): ts.Node | undefined {
  const token = tokenAt(snapshot, place);
  let statement = token && ts.findAncestor(token, (each) => ts.isStatement(each) || ts.isFunctionLikeDeclaration(each));
  if (!statement || !(ts.isSwitchStatement(statement) || ts.isIfStatement(statement))) return undefined;
  while (ts.isIfStatement(statement.parent) && statement.parent.elseStatement === statement)
    statement = statement.parent;
  return statement;
}

class Provisos {
  readonly #known = new Map<ts.Node, readonly Proviso[]>();
  #height = 0;

  /** `listening` are the calls whose callback gets every message, and so is no proviso of a comparison in it. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly listening: readonly ts.Node[],
  ) {}

  of(node: ts.Node): readonly Proviso[] {
    const owner = enclosingFunction(node) ?? node.getSourceFile();
    const tests = conditionsOver(node)
      .filter((each) => contains(owner, each.test))
      .filter((each) => each.clause || !each.holds || !this.#codes().some((code) => code.alwaysHolds?.(each.test)))
      .map((each): Proviso => ({ kind: "test", node: each.test, outcome: each.clause ?? each.holds }));
    const rescue = ts.findAncestor(node, ts.isCatchClause);
    if (rescue && contains(owner, rescue)) tests.push({ kind: "callback", node: rescue });
    return [...tests, ...this.#ofOwner(owner)];
  }

  /** Of several ways in which a function or a file comes to run, the one with the fewest provisos counts. */
  #ofOwner(owner: FunctionNode | ts.SourceFile): readonly Proviso[] {
    const known = this.#known.get(owner);
    if (known) return known;
    const unknown: Proviso[] = [{ kind: "callback", node: owner }];
    if (this.#height >= greatestHeight) return unknown;
    this.#known.set(owner, ts.isSourceFile(owner) ? [] : unknown);
    this.#height++;
    const ways = ts.isSourceFile(owner) ? this.#waysToLoad(owner) : this.#waysToCall(owner);
    this.#height--;
    const [surest = []] = ways.toSorted((a, b) => a.length - b.length);
    this.#known.set(owner, surest);
    return surest;
  }

  #waysToCall(fn: FunctionNode): (readonly Proviso[])[] {
    const { evaluation } = this.snapshot;
    const own = this.#asCallback(fn);
    if (own) return [own];
    const references = (mentionsOf(evaluation, fn) ?? []).filter((mention) =>
      alternatives(evaluate(evaluation, mention, topScope)).some(
        (each) => each.kind === "function" && each.node === fn,
      ),
    );
    const ways = [
      ...callersOf(evaluation, fn).flatMap(({ call }) => (this.#counts(call, fn) ? [this.of(call)] : [])),
      ...references.flatMap((each) => (this.#counts(each, fn) ? [this.#asCallback(each)] : [])),
    ].filter((way) => way !== undefined);
    if (ways.length > 0) return ways;
    return [[{ kind: enclosingFunction(fn) ? "callback" : "entry point", node: fn }, ...this.of(fn)]];
  }

  /** Nothing where a function is not handed to a call, or called on the spot. */
  #asCallback(fn: ts.Node): readonly Proviso[] | undefined {
    const outer = withWrapping(withBinding(fn));
    const call = outer.parent;
    if (!ts.isCallOrNewExpression(call)) return undefined;
    if (this.listening.includes(call)) return [];
    const isSure =
      call.expression === outer ||
      (call.arguments?.[0] === outer && alwaysCallingBack.has(writtenPath(call.expression).at(-1) ?? "")) ||
      (ts.isCallExpression(call) && this.#codes().some((code) => code.alwaysCallsBack?.(call)));
    return [...(isSure ? [] : [{ kind: "callback", node: call } as const]), ...this.of(call)];
  }

  /** A file that nothing imports is where a program starts. */
  #waysToLoad(tree: ts.SourceFile): (readonly Proviso[])[] {
    const { files } = this.snapshot;
    const word = moduleWord(tree) ?? "";
    const ways: (readonly Proviso[])[] = [];
    for (const file of word ? files.holding(word) : []) {
      const leadsHere = (specifier: string): boolean => files.resolveModule(specifier, file) === fileOf(tree);
      const importer = files.importsOf(file).some(({ specifier }) => leadsHere(specifier))
        ? files.tree(file)
        : undefined;
      if (!importer || !this.#counts(importer, tree)) continue;
      const specifiers: ts.Node[] = [];
      visitAt(importer, [...wordOffsets(importer.text, word)], (node) => {
        if (ts.isStringLiteralLikeNode(node) && leadsHere(node.text)) specifiers.push(node);
      });
      ways.push(...specifiers.map((specifier) => this.of(specifier)));
    }
    return ways;
  }

  /** That a test runs some code says nothing about the application. */
  #counts(caller: ts.Node, called: ts.Node): boolean {
    return fileOf(caller) === fileOf(called) || !this.snapshot.files.isTest(fileOf(caller));
  }

  #codes(): RegistrationCode[] {
    return this.snapshot.dialectCode.flatMap(({ registration }) => registration ?? []);
  }
}
