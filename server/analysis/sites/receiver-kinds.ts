// Some objects are known by where they came from, and not by how they are written: the `socket` in
// `io.on("connection", (socket) => …)` is a server's, whatever it is called. A dialect's `receivers` name these kinds.

import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { narrowingMethods, pickingMethods } from "../flow/library/containers.js";
import { sourcesOf } from "../flow/sources.js";
import { anyKey } from "../flow/uses.js";
import { resultStep } from "../flow/values/annotations.js";
import { baseOf } from "../flow/values/classes.js";
import { evaluate } from "../flow/values/expressions.js";
import type { Opaque, Value } from "../flow/values/value.js";
import { isNullish, topScope } from "../flow/values/value.js";
import type { RuleMatch } from "../index/records.js";
import { Memo } from "../store/memo.js";
import { declarationOf, isFree } from "../syntax/lexical.js";
import type { CallNode } from "../syntax/nodes.js";
import { unwrap, writtenPath } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import type { Dialect, ReceiverRule, SiteRule } from "./dialect.js";
import { injectionAt } from "./injections.js";

/** What the way to a value says about it. */
type Mark =
  | { readonly is: "kind"; readonly kind: string }
  /** A way from a package or the global object that may yet lead to a receiver, such as `pkg#connect`. */
  | { readonly is: "path"; readonly path: string }
  /** Something of Node's own, whose members are no receivers either. */
  | { readonly is: "node" }
  /** Any other object. It is no receiver, but may have one in a field. */
  | { readonly is: "other" };

const other: Mark = { is: "other" };

/** Applies the `receivers` of one dialect to values. */
export class ReceiverKinds {
  readonly #rules: ReadonlyMap<string, ReceiverRule>;
  readonly #starts: ReadonlyMap<string, string>;
  /** The members that some rule speaks of. */
  readonly #members: ReadonlySet<string>;
  readonly #injectingWords: readonly string[];
  readonly #marks: Memo<ts.Node, readonly Mark[]>;

  constructor(
    private readonly evaluation: Evaluation,
    { receivers = {} }: Dialect,
  ) {
    this.#rules = new Map(Object.entries(receivers));
    this.#starts = new Map([...this.#rules].flatMap(([kind, { from = [] }]) => from.map((path) => [path, kind])));
    this.#members = new Set([
      ...[...this.#starts.keys()].flatMap((path) => path.split(/[#.()]/)),
      ...[...this.#rules.values()].flatMap(({ gives = {} }) => Object.values(gives).flat()),
    ]);
    this.#injectingWords = [...this.#rules.values()].flatMap(({ injectedBy = [] }) => injectedBy);
    this.#marks = new Memo(evaluation.files.store);
  }

  /** The kinds that a receiver may be of, with `undefined` for an object of no kind. It is empty where nothing is known. */
  kindsAt(receiver: ts.Node): (string | undefined)[] {
    const injected = this.#injectedKind(receiver);
    if (injected !== undefined) return [injected];
    // All uses of a variable have one answer.
    const marks = this.#marks.get(declarationOf(receiver) ?? receiver, () => {
      const { sources } = sourcesOf(this.evaluation, { node: receiver, scope: topScope }, this.#tells);
      return sources.flatMap(({ value }) => (this.#tells(value) && this.#markOf(value)) || []);
    });
    return [...new Set(marks.map((mark) => (mark.is === "kind" ? mark.kind : undefined)))];
  }

  /** For each receiver that an expression may be, the receivers that it was got from, starting with the first one made. */
  waysTo(receiver: ts.Node): { ways: Opaque[][]; isComplete: boolean } {
    const { sources, isComplete } = sourcesOf(this.evaluation, { node: receiver, scope: topScope }, this.#isMade);
    const present = sources.filter(({ value }) => !isNullish(value));
    const ways = present.flatMap(({ value }) => (this.#markOf(value)?.is === "kind" ? [this.#wayTo(value)] : []));
    return { ways, isComplete: isComplete && ways.length === present.length };
  }

  /** A decorator speaks only where no type does, since a framework may inject the objects of several libraries. */
  #injectedKind(receiver: ts.Node): string | undefined {
    const mayInject = this.#injectingWords.some((word) => this.evaluation.files.holding(word).length > 0);
    const injection = mayInject ? injectionAt(this.evaluation, Object.fromEntries(this.#rules), receiver) : undefined;
    const type = injection?.declaration.type;
    if (!injection || (type && type.kind !== ts.SyntaxKind.AnyKeyword)) return undefined;
    const step = (kind: string | undefined, key: string): string | undefined => kind && this.#kindGiven(kind, key);
    return injection.keys.reduce(step, injection.kind);
  }

  #kindGiven(owner: string, member: string): string | undefined {
    const { gives = {} } = this.#rules.get(owner) ?? {};
    return Object.keys(gives).find((each) => gives[each]?.includes(member));
  }

  readonly #tells = (value: Value): boolean => {
    const mark = this.#markOf(value);
    return mark !== undefined && mark.is !== "path";
  };

  /** An annotation tells a receiver's kind, but hides the call that made it. */
  readonly #isMade = (value: Value): boolean => this.#wayTo(value).some(({ call }) => call);

  #wayTo(value: Value | undefined): Opaque[] {
    if (value?.kind !== "opaque") return [];
    return [...this.#wayTo(value.parent), ...(this.#markOf(value)?.is === "kind" ? [value] : [])];
  }

  #markOf(value: Value | undefined): Mark | undefined {
    if (value?.kind === "class" || value?.kind === "instance") {
      const inherited = this.#markOf(baseOf(this.evaluation, value));
      return inherited?.is === "kind" ? inherited : other;
    }
    if (value?.kind !== "opaque") return undefined;
    const { root, parent, name, call, given } = value;
    if (given) return parent && this.#ofCallback(parent, given);
    if (call || name === resultStep) return this.#ofResult(parent, call?.node);
    if (parent) return name === undefined ? undefined : this.#ofMember(parent, name);
    if (root.kind === "package") return isBuiltin(root.specifier) ? { is: "node" } : this.#ofPath(`${root.specifier}#`);
    return root.kind === "global" ? this.#ofPath("") : undefined;
  }

  /** A global's path has no package in front. */
  #ofPath(path: string): Mark | undefined {
    const kind = this.#starts.get(path);
    if (kind !== undefined) return { is: "kind", kind };
    const ways = /(?:^|#)$/.test(path) ? [path] : [`${path}.`, `${path}(`];
    const mayLeadToOne = [...this.#starts.keys()].some((start) => ways.some((way) => start.startsWith(way)));
    return mayLeadToOne ? { is: "path", path } : undefined;
  }

  #ofMember(parent: Opaque, name: string): Mark | undefined {
    const owner = this.#markOf(parent);
    // A table of receivers, such as `namespace.sockets`, has the kind of its items.
    const isItem = name === anyKey || pickingMethods.has(name) || narrowingMethods.has(name);
    if (owner?.is === "node") return isItem || this.#members.has(name) || !isOfCall(parent) ? owner : undefined;
    if (owner?.is === "kind") {
      const kind = isItem ? owner.kind : this.#kindGiven(owner.kind, name);
      return kind === undefined ? (this.#members.has(name) ? other : undefined) : { is: "kind", kind };
    }
    const path =
      owner?.is === "path" ? this.#ofPath(owner.path + (/(?:^|#)$/.test(owner.path) ? "" : ".") + name) : undefined;
    // Any other export of a package, such as the type `WebSocket` of `ws`, is known to be something else.
    const isExport = parent.root.kind === "package" && !parent.parent;
    return path ?? this.#ofPath(`*.${name}`) ?? (isExport ? other : undefined);
  }

  #ofResult(callee: Opaque | undefined, call: CallNode | undefined): Mark | undefined {
    // A page's global comes from a script tag, even where a server's script has a variable of the same name.
    let start: ts.Node | undefined = call?.expression;
    while (start && ts.isPropertyAccessExpression(start)) start = start.expression;
    const ofGlobal =
      call && start && isFree(start) ? this.#ofPath(`${writtenPath(call.expression).join(".")}()`) : undefined;
    const called = ofGlobal ?? this.#markOf(callee);
    const mark = called?.is === "path" && !ofGlobal ? this.#ofPath(`${called.path}()`) : called;
    return call && ts.isNewExpression(call) ? (mark ?? other) : mark === other ? undefined : mark;
  }

  /** The first parameter of a function that is passed to a method, after some text if the call starts with one. */
  #ofCallback(method: Opaque, { node, scope, position }: NonNullable<Opaque["given"]>): Mark | undefined {
    const owner = this.#markOf(method.name === undefined ? method : method.parent);
    if (position !== 0 || owner?.is !== "kind") return position === 0 && owner?.is === "node" ? owner : undefined;
    const first = evaluate(this.evaluation, node.arguments?.[0] ?? node, scope);
    const text = first.kind === "constant" ? String(first.value) : "";
    const { passes = [] } = this.#rules.get(owner.kind) ?? {};
    const passed = passes.find(
      (each) => each.methods.includes(method.name ?? "") && (each.text?.includes(text) ?? true),
    );
    return passed && { is: "kind", kind: passed.kind };
  }
}

/** Whether a value is an object that a call has made or handed over, to which a program may add fields of its own. */
function isOfCall({ call, given }: Opaque): boolean {
  return given !== undefined || (call !== undefined && ts.isNewExpression(call.node));
}

const kindsByDialect = new WeakMap<Evaluation, Map<Dialect, ReceiverKinds>>();

export function receiverKindsOf(evaluation: Evaluation, dialect: Dialect): ReceiverKinds {
  const byDialect = kindsByDialect.get(evaluation) ?? new Map<Dialect, ReceiverKinds>();
  const kinds = byDialect.get(dialect) ?? new ReceiverKinds(evaluation, dialect);
  kindsByDialect.set(evaluation, byDialect.set(dialect, kinds));
  return kinds;
}

/**
 * The rules that a method matches by the kind of its receiver. All its known kinds have to suit a rule. The answer is an
 * empty list for a dialect's own object that has no such rule, and nothing for any other receiver.
 */
export function matchByReceiver({ evaluation, rules }: ScanContext, expression: ts.Node): RuleMatch[] | undefined {
  const callee = unwrap(expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const candidates = rules.named(callee.name.text).filter(({ rule }) => rule.receiver);
  for (const dialect of new Set(candidates.map((each) => each.dialect))) {
    const kinds = receiverKindsOf(evaluation, dialect).kindsAt(callee.expression);
    if (kinds.length === 0) continue;
    const suits = ({ receiver = [] }: SiteRule): boolean =>
      kinds.every((kind) => kind !== undefined && receiver.includes(kind));
    const matches = candidates.filter((each) => each.dialect === dialect && suits(each.rule));
    if (matches.length > 0 || (kinds.length === 1 && kinds[0] !== undefined)) return matches;
  }
  return undefined;
}
