import { isBuiltin } from "node:module";
import type { Dialect, ReceiverRule } from "../dialect.js";

/**
 * What is known of where a value came from. A collection, a reference and a function have the marks of what they hold
 * or return. An empty list says that nothing is known.
 */
export type Marks = readonly Mark[];

export type Mark =
  /** One of the dialect's kinds of receiver, with the place of the call that made it, if that was passed. */
  | { readonly is: "kind"; readonly kind: string; readonly madeAt?: string }
  /** A way from a package or the global object that may yet lead to a receiver, such as `pkg#connect`. */
  | { readonly is: "path"; readonly path: string }
  /** Something of Node's own, whose members are no receivers either. */
  | { readonly is: "node" }
  /** Any other object. It is no receiver, but may have one in a field. */
  | { readonly is: "other" };

export const other: Marks = [{ is: "other" }];

/** The members that give what a collection or a reference holds. */
export const unpacking: ReadonlySet<string> = new Set(
  "current value get at find filter slice values entries pop shift bind".split(" "),
);

/** Applies the `receivers` of one dialect to marks. */
export class ReceiverKinds {
  readonly #rules: ReadonlyMap<string, ReceiverRule>;
  readonly #sources: ReadonlyMap<string, string>;
  readonly #memberNames: ReadonlySet<string>;

  constructor({ receivers = {} }: Dialect) {
    this.#rules = new Map(Object.entries(receivers));
    this.#sources = new Map([...this.#rules].flatMap(([kind, { from = [] }]) => from.map((path) => [path, kind])));
    this.#memberNames = new Set([
      ...[...this.#sources.keys()].flatMap((path) => path.split(/[#.()]/)),
      ...[...this.#rules.values()].flatMap(({ gives = {} }) => Object.values(gives).flat()),
    ]);
  }

  ofPackage(specifier: string): Marks {
    return isBuiltin(specifier) ? [{ is: "node" }] : this.ofPath(`${specifier}#`);
  }

  /** A global's path has no package in front. */
  ofPath(path: string): Marks {
    const kind = this.#sources.get(path);
    if (kind !== undefined) return [{ is: "kind", kind }];
    const starts = /(?:^|#)$/.test(path) ? [path] : [`${path}.`, `${path}(`];
    const mayLeadToOne = [...this.#sources.keys()].some((source) => starts.some((start) => source.startsWith(start)));
    return mayLeadToOne ? [{ is: "path", path }] : [];
  }

  /** Whether the owner's origin can make a member of this name a receiver. Otherwise it need not be traced. */
  dependsOnOwner(name: string): boolean {
    return unpacking.has(name) || this.#memberNames.has(name);
  }

  ofMember(owner: Marks, name: string): Marks {
    if (owner.every(({ is }) => is === "other")) return unpacking.has(name) ? owner : this.ofPath(`*.${name}`);
    return owner.flatMap((mark): Marks => {
      if (mark.is === "path") return this.ofPath(mark.path + (/(?:^|#)$/.test(mark.path) ? "" : ".") + name);
      if (mark.is !== "kind" || unpacking.has(name)) return [mark];
      const { gives = {} } = this.#rules.get(mark.kind) ?? {};
      const kind = Object.keys(gives).find((each) => gives[each]?.includes(name));
      return kind === undefined ? other : [{ ...mark, kind }];
    });
  }

  ofResult(callee: Marks): Marks {
    return callee.flatMap((mark) => (mark.is === "path" ? this.ofPath(`${mark.path}()`) : [mark]));
  }

  /** The first parameter of a function that is passed to a method, after `text` if the call starts with one. */
  ofCallback(owner: Marks, method: string, text: string | undefined): Marks {
    return owner.flatMap((mark): Marks => {
      if (mark.is !== "kind") return mark.is === "node" ? [mark] : [];
      const passed = this.#rules
        .get(mark.kind)
        ?.passes?.find((each) => each.methods.includes(method) && (!each.text || each.text.includes(text ?? "")));
      return passed ? [{ is: "kind", kind: passed.kind }] : [];
    });
  }
}

export function distinct(marks: Marks): Marks {
  return marks.length < 2 ? marks : [...new Map(marks.map((mark) => [JSON.stringify(mark), mark])).values()];
}
