import * as ts from "typescript/ast";
import type { Value } from "../flow/values/value.js";
import { alternatives, type Opaque, trailOf } from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import type { RuleMatch } from "../index/records.js";
import { MultiMap } from "../store/multimap.js";
import type { CallNode } from "../syntax/nodes.js";
import { type FunctionNode, keyText, nameNode, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { calleesOf, type Dialect, isPackageOf, wordOf } from "./dialect.js";
import { isRegistry } from "./receivers.js";

interface Pattern extends RuleMatch {
  readonly specifier: string | undefined;
  readonly path: readonly string[];
}

/** The site rules of the dialects that are switched on, by the last word of their callees. */
export class Rules {
  readonly dialects: readonly Dialect[];
  readonly #byWord = new Map<string, Pattern[]>();
  /** The rules that hold only for some arguments. */
  readonly #conditional = new MultiMap<string, Pattern>();

  constructor(dialects: readonly Dialect[]) {
    this.dialects = dialects;
    for (const dialect of dialects) {
      for (const rule of dialect.sites) {
        for (const callee of calleesOf(rule)) {
          const method = wordOf(callee);
          const split = callee.indexOf("#");
          const specifier = split > 0 ? callee.slice(0, split) : undefined;
          const path = callee.slice(split > 0 ? split + 1 : 0).split(".");
          if (rule.when) this.#conditional.add(method, { dialect, rule, method, specifier, path });
          else
            this.#byWord.set(method, [...this.named(method), { dialect, rule, method, specifier, path }] as Pattern[]);
        }
      }
    }
  }

  /** The words that a file has to hold to have a site or make a registry. */
  words(): string[] {
    return [
      ...this.#byWord.keys(),
      // A text that an argument has to be is rarer than the callee, such as `addEventListener`.
      ...[...this.#conditional.keys()].flatMap((word) =>
        this.#conditional.get(word).flatMap(({ rule }) => rule.when?.text ?? word),
      ),
      ...this.dialects.flatMap(({ registry }) => registry?.factory ?? []),
      ...this.dialects.flatMap(({ exposes }) => exposes ?? []),
    ];
  }

  named(word: string | undefined): readonly RuleMatch[] {
    return this.#byWord.get(word ?? "") ?? [];
  }

  isPlatform(specifier: string): boolean {
    return this.dialects.some((dialect) => isPackageOf(dialect, specifier));
  }

  /** The rules that a callee matches, by the way to it, by its declared type, or by how it is written. */
  match(callee: Opaque, written: readonly string[]): RuleMatch[] {
    return (this.#byWord.get(callee.name ?? "") ?? []).filter((pattern) => {
      if (pattern.rule.receiver) return false;
      if (pattern.dialect.registry && !pattern.rule.declared)
        return callee.parent !== undefined && isRegistry(pattern.dialect, callee.parent);
      return (
        waysTo(this.#unchained(callee, pattern.dialect)).some((way) => matches(pattern, way)) ||
        matches(pattern, { names: written, specifier: undefined })
      );
    });
  }

  /** The rules with a condition that a call meets. `argumentAt` gives the value of one of its arguments. */
  matchCall(call: CallNode, argumentAt: (index: number) => Value): RuleMatch[] {
    const written = writtenPath(call.expression);
    // A method's owner may be any expression, which has no name.
    const names = ts.isPropertyAccessExpression(unwrap(call.expression)) ? ["", ...written] : written;
    return this.#conditional.get(written.at(-1) ?? "").filter((pattern) => {
      const { argument = 0, text = [], path = [] } = pattern.rule.when ?? {};
      if (
        !call.arguments?.[argument] ||
        !matches({ ...pattern, specifier: undefined }, { names, specifier: undefined })
      )
        return false;
      return alternatives(argumentAt(argument)).some((value) =>
        value.kind === "opaque"
          ? path.some((each) =>
              waysTo(value).some((way) => matches({ specifier: undefined, path: each.split(".") }, way)),
            )
          : value.kind === "constant" && text.some((each) => each === value.value),
      );
    });
  }

  /** The rules for a method of a type that is known only by its name. */
  matchByType(typeName: string, method: string): RuleMatch[] {
    const way = { names: [typeName, method], specifier: undefined };
    return (this.#byWord.get(method) ?? []).filter(
      (pattern) => !pattern.dialect.registry && !pattern.rule.receiver && matches(pattern, way),
    );
  }

  /** A method at the end of a chain of registrations belongs to what the chain starts from, as with any emitter. */
  #unchained(callee: Opaque, dialect: Dialect): Opaque {
    const chains = (method: string | undefined): boolean =>
      this.named(method).some(
        ({ dialect: owner, rule }) => owner === dialect && (rule.role === "registration" || rule.role === "removal"),
      );
    let owner = callee.parent;
    while (owner?.call && owner.parent?.parent && chains(owner.parent.name)) owner = owner.parent.parent;
    return owner && owner !== callee.parent ? { ...callee, parent: owner } : callee;
  }

  /** The declared rules that a callee matches by how it is written, or as a function of the workspace. */
  declaredFor(functions: readonly FunctionNode[], written: readonly string[]): RuleMatch[] {
    const ways = [written, ...functions.map(pathOfFunction)];
    const found = ways.flatMap((names) =>
      (this.#byWord.get(names.at(-1) ?? "") ?? []).filter(
        (pattern) => pattern.rule.declared && matches(pattern, { names, specifier: undefined }),
      ),
    );
    return [...new Set(found)];
  }

  /** The rules for calls that may reach another application. These go by spelling, since any client will do. */
  spelledLike(written: readonly string[]): RuleMatch[] {
    const patterns = this.#byWord.get(written.at(-1) ?? "") ?? [];
    return patterns.filter(
      (pattern) =>
        pattern.rule.open && !pattern.rule.receiver && matches(pattern, { names: written, specifier: undefined }),
    );
  }

  /** Whether a call lies in a function that a declared rule describes, whose callers give the names. */
  speaksFor({ dialect, rule }: RuleMatch, call: ts.Node): boolean {
    const isDescribed = (fn: ts.Node): boolean =>
      ts.isFunctionLikeDeclaration(fn) &&
      this.named(wordFor(fn)).some(
        (each) => each.rule.declared && each.dialect === dialect && each.rule.role === rule.role,
      );
    return dialect.sites.some(({ declared }) => declared) && ts.findAncestor(call, isDescribed) !== undefined;
  }
}

/** A function's own name, after that of the class or object that it is a method of. */
function pathOfFunction(fn: FunctionNode): string[] {
  const member = ts.isExpression(fn) ? withWrapping(fn).parent : fn;
  const holder = member.parent;
  const isMethod = ts.isClassLikeDeclaration(holder) || ts.isObjectLiteralExpression(holder);
  const owner =
    isMethod && !ts.isConstructorDeclaration(fn) ? (keyText(nameNode(holder)) ?? wordFor(holder)) : undefined;
  return [...(owner === undefined ? [] : [owner]), wordFor(fn) ?? ""];
}

interface Way {
  readonly names: readonly string[];
  /** The package, where the names lead from its exports. */
  readonly specifier: string | undefined;
}

function waysTo(value: Opaque): Way[] {
  const { names, start } = trailOf(value);
  const { root } = start;
  if (start.parent) {
    const called = start.call ? trailOf(start.parent).names : [];
    const result = called.map((name, index) => (index === called.length - 1 ? `${name}()` : name));
    return [{ names: [...result, ...names], specifier: undefined }];
  }
  const declared = root.kind === "variable" && root.declared ? alternatives(root.declared) : [];
  return [
    { names, specifier: root.kind === "package" ? root.specifier : undefined },
    ...declared
      .flatMap((type) => (type.kind === "opaque" ? waysTo(type) : []))
      .map((way) => ({ ...way, names: [...way.names, ...names] })),
  ];
}

/** An object and its type are named alike but for the first letter, so case counts only in the last name. */
function matches({ specifier, path }: Pick<Pattern, "specifier" | "path">, way: Way): boolean {
  if (specifier !== undefined && (way.specifier !== specifier || way.names.length !== path.length)) return false;
  const tail = way.names.slice(-path.length);
  const isSame = (name: string, index: number): boolean =>
    name === "*" || name.toLowerCase() === tail[index]?.toLowerCase();
  return tail.length === path.length && tail.at(-1) === path.at(-1) && path.every(isSame);
}
