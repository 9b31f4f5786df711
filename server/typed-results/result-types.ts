import type * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { mayHaveMiddleware } from "../analysis/dialects/callsight/middleware.js";
import type { Entry } from "../analysis/index/records.js";
import { callSignaturesAt } from "../analysis/signatures/plain-signatures.js";
import { askResult } from "../analysis/signatures/type-origins.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { fileOf } from "../analysis/syntax/nodes.js";
import { LocalTypes } from "./local-types.js";
import { mayAwaitResolver } from "./options.js";
import { unionText } from "./source-text.js";
import { TypeNames } from "./type-names.js";
import { TypePrinter } from "./type-printer.js";

/** Writes what calls of entries give, as types for one generated file. */
export class ResultTypes {
  readonly locals: LocalTypes = new LocalTypes();
  readonly #printers = new Map<Checker, TypePrinter>();

  /** `creator` is a file beside the generated one. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly creator: string,
  ) {}

  of(entry: Entry): string {
    const { types, callables, names } = this.snapshot;
    const callable = callables.of(entry);
    if (callable.kind === "unknown" || !callable.typed) return "unknown";
    const reach = names.reachOf(entry.site);
    const registries = reach && !reach.untraced ? reach.origins : names.registries(entry.site.dialect);
    const view = names.viewOf(entry.site);
    const mayAwait =
      mayAwaitResolver(this.snapshot, entry, callable, registries) ||
      (view !== undefined && mayHaveMiddleware(this.snapshot, view));
    const sources = [callable.typed, callable.implementation?.node].flatMap((node) => (node ? fileOf(node) : []));
    const write = (checker: Checker, type: Type, isPromised = false): string[] => {
      const printer = this.#printerFor(checker);
      for (const file of sources)
        if (this.snapshot.files.checkerOf(file) === checker) printer.names.learnImportsOf(file);
      const promise = (): string => `Promise<${printer.print(checker.getAwaitedType(type) ?? type)}>`;
      return isPromised ? [promise()] : [printer.print(type), ...(mayAwait ? [promise()] : [])];
    };
    const results =
      callable.kind === "plain"
        ? callable.overloads.map((overload) => askResult(types, overload, write))
        : types.ask([callable.typed], (checker, [node]) =>
            callSignaturesAt(checker, node as ts.Node).map((each) => write(checker, each.getReturnType())),
          );
    return results?.length ? unionText(results.flatMap((each) => each ?? "unknown")) : "unknown";
  }

  #printerFor(checker: Checker): TypePrinter {
    const printer =
      this.#printers.get(checker) ??
      new TypePrinter(checker, new TypeNames(this.snapshot.files, checker, this.creator), this.locals);
    this.#printers.set(checker, printer);
    return printer;
  }
}
