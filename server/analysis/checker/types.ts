import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/sync";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import { isCompilerDeath } from "../../workspace/compiler.js";
import { isDeclarationFile } from "../../workspace/paths.js";
import type { Files } from "../store/files.js";
import { Memo } from "../store/memo.js";
import { MultiMap } from "../store/multimap.js";
import { fileOf, isInJavaScript, nodeAt } from "../syntax/nodes.js";
import { formsOf } from "./members.js";
import { typeInComponent } from "./template-types.js";
import { isStandardLibrary, shapeOfType } from "./type-shapes.js";

/** Where a member comes from: a package or the standard library, code in the workspace, or a type there. */
export type MemberDeclaration =
  | { readonly kind: "package"; readonly name: string; readonly owner: string | undefined }
  | { readonly kind: "source"; readonly node: ts.Node }
  | { readonly kind: "signature"; readonly node: ts.Node };

/** Every question to the checker goes through here. */
export class Types {
  readonly #files: Files;
  readonly #shapes: Memo<ts.Node, Shape>;
  /** A program mostly shares a file's tree, which saves fetching its own. Where it does not, it refuses the nodes. */
  readonly #parsedOtherwise = new WeakSet<ts.SourceFile>();

  constructor(files: Files) {
    this.#files = files;
    this.#shapes = new Memo(files.store);
  }

  /** Asks about nodes of one file. A question that the checker fails on has no answer, as if the type were `any`. */
  ask<Answer>(nodes: readonly ts.Node[], question: (checker: Checker, nodes: ts.Node[]) => Answer): Answer | undefined {
    const file = fileOf(nodes[0] as ts.Node);
    const own = (nodes[0] as ts.Node).getSourceFile();
    try {
      const checker = this.#files.checkerOf(file);
      if (!checker || !this.#parsedOtherwise.has(own)) return checker && question(checker, [...nodes]);
      const checked = this.#files.checked(file);
      const twins = checked ? nodes.map((node) => twinIn(checked.tree, node)) : [];
      return checked && twins.every((twin) => twin !== undefined)
        ? question(checked.project.checker, twins)
        : undefined;
    } catch (error) {
      if (isCompilerDeath(error)) throw error;
      if (this.#parsedOtherwise.has(own)) return undefined;
      this.#parsedOtherwise.add(own);
      return this.ask(nodes, question);
    }
  }

  checksNull(node: ts.Node): boolean {
    return !isInJavaScript(node) && this.#files.checksNull(fileOf(node));
  }

  /** Fetches the shapes of many expressions in one round trip for each file. */
  prefetch(nodes: Iterable<ts.Node>): void {
    for (const wanted of this.#unknownByFile(nodes)) {
      this.#shapes.fill(wanted, () => {
        const shapes = this.ask(wanted, (checker, twins) =>
          this.#shapesOf(checker, wanted, checker.getTypeAtLocation(twins)),
        );
        return shapes ?? wanted.map(() => anyShape);
      });
    }
  }

  /** Fetches the shapes of expressions in many files at once. Those of other programs than the first are left to `prefetch`. */
  prefetchAcrossFiles(nodes: Iterable<ts.Node>): void {
    const groups = this.#unknownByFile(nodes).filter(
      ([first]) => first && !this.#parsedOtherwise.has(first.getSourceFile()),
    );
    const checkerFor = ([first]: ts.Node[]): Checker | undefined => first && this.#files.checkerOf(fileOf(first));
    const checker = checkerFor(groups[0] ?? []);
    if (!checker) return;
    const asked = groups.filter((group) => checkerFor(group) === checker);
    try {
      const types = [...checker.getTypeAtLocation(asked.flat())];
      for (const group of asked) {
        // Asking for the checker again records that these shapes depend on the types of their file.
        this.#shapes.fill(group, () =>
          this.#shapesOf(checkerFor(group) as Checker, group, types.splice(0, group.length)),
        );
      }
    } catch (error) {
      if (isCompilerDeath(error)) throw error;
    }
  }

  #shapesOf(checker: Checker, nodes: readonly ts.Node[], types: readonly Type[]): Shape[] {
    const options = { target: false, checksNull: this.checksNull(nodes[0] as ts.Node) };
    return types.map((type, at) => {
      const corrected = this.#corrected(checker, nodes[at] as ts.Node, type);
      return corrected ? shapeOfType(checker, corrected, options) : anyShape;
    });
  }

  #corrected(checker: Checker, node: ts.Node, type: Type): Type | undefined {
    const embedded = this.#files.embedded(fileOf(node));
    if (!embedded) return type;
    const typesOf = (nodes: ts.Node[]) => this.ask(nodes, (same, twins) => same.getTypeAtLocation(twins));
    return typeInComponent(checker, embedded, node, type, typesOf);
  }

  #unknownByFile(nodes: Iterable<ts.Node>): ts.Node[][] {
    const byFile = new MultiMap<string, ts.Node>();
    for (const node of nodes) if (!this.#shapes.find(node)) byFile.add(fileOf(node), node);
    return [...byFile.keys()].map((file) => byFile.get(file));
  }

  shapeAt(node: ts.Node): Shape {
    if (!this.#shapes.find(node)) this.prefetch([node]);
    return this.#shapes.get(node, () => anyShape);
  }

  /** The strings that an expression's type allows, if they can be counted. */
  literalsAt(node: ts.Node): { values: string[]; enumerated: boolean } | undefined {
    return this.ask([node], (checker, [twin]) => {
      const declared = this.#corrected(checker, node, checker.getTypeAtLocation(twin as ts.Node));
      if (!declared) return undefined;
      const members = formsOf(checker, declared);
      const values = members.flatMap((member) =>
        member.isStringLiteralType() || member.isNumberLiteralType() ? [String(member.value)] : [],
      );
      const enumerated = members.some((member) => member.flags & TypeFlags.EnumLiteral);
      return values.length > 0 && values.length === members.length ? { values, enumerated } : undefined;
    });
  }

  /** The name of an expression's type, where that comes from a package which is not installed. */
  nameOfUnresolvedType(node: ts.Node): string | undefined {
    return this.ask([node], (checker, [twin]) => {
      const type = checker.getTypeAtLocation(twin as ts.Node);
      return type.flags & TypeFlags.Any ? type.getAliasSymbol()?.name : undefined;
    });
  }

  /** Nothing where the member has no type. */
  declarationOf(name: ts.Node): MemberDeclaration | undefined {
    return this.ask([name], (checker, [twin]): MemberDeclaration | undefined => {
      const found = checker.getSymbolAtLocation(twin as ts.Node);
      const symbol =
        found && (found.flags & SymbolFlags.Transient ? (checker.getRootSymbols(found)[0] ?? found) : found);
      const handle = symbol?.declarations.at(-1);
      if (!symbol || !handle || symbol.flags & (SymbolFlags.Variable | SymbolFlags.Alias)) return undefined;
      if (isStandardLibrary(symbol)) return { kind: "package", name: "", owner: undefined };
      const file = this.#files.realPath(handle.path);
      if (isDeclarationFile(file) && !this.#files.contains(file)) {
        return { kind: "package", name: this.#files.manifestOf(file)?.name ?? "", owner: symbol.getParent()?.name };
      }
      const theirs = handle.resolve();
      const tree = theirs && this.#files.tree(fileOf(theirs));
      const node = theirs && tree && twinIn(tree, theirs);
      if (!node) return undefined;
      if (ts.isInterfaceDeclaration(node.parent) || ts.isTypeLiteralNode(node.parent))
        return { kind: "signature", node };
      if (ts.isFunctionLikeDeclaration(node)) return node.body && { kind: "source", node };
      if (ts.isShorthandPropertyAssignment(node)) return { kind: "source", node: node.name };
      const value = ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node) ? node.initializer : undefined;
      return value && { kind: "source", node: value };
    });
  }
}

/** The same node in another parse of the same text. */
export function twinIn(tree: ts.SourceFile, node: ts.Node): ts.Node | undefined {
  if (node.getSourceFile() === tree) return node;
  const inner = nodeAt(tree, Math.max(node.pos, node.end - 1));
  return ts.findAncestor(inner, (each) => each.kind === node.kind && each.pos === node.pos && each.end === node.end);
}
