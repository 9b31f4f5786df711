// A name is often spelled in a type as well: `type Channels = "open" | "save"`, or a key of `interface Requests`. A
// rename changes the types that the name's own sites are declared with, and no others, whatever text they hold.

import * as ts from "typescript/ast";
import { type Checker, SignatureKind, SymbolFlags } from "typescript/sync";
import { twinIn } from "../../analysis/checker/types.js";
import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { fileOf, isTransparent, keyText, nameNode, unwrap, withWrapping } from "../../analysis/syntax/nodes.js";
import { tokenAt } from "../names/name-at.js";
import { writtenName } from "./name-sources.js";

/** Whether the name is one of a type's values, as in a union, or one of its keys. */
type Role = "value" | "key";

/** Finds where types spell one name. Each search gives strings and keys, and the values behind a `typeof`. */
export class TypeSpellings {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly name: string,
  ) {}

  /** In the type of the expression that gives a site its name. */
  ofExpression(occurrence: Entry): ts.Node[] {
    const written = writtenName(occurrence);
    if (!written) return [];
    const inner = unwrap(written);
    const declarations = ts.isStringLiteralLikeNode(inner) ? [] : this.declarationsOf(inner);
    return this.search([...annotationsOf(inner), ...declarations.flatMap((each) => this.typesOf(each))], "value");
  }

  /** In the types that a site's name has to fit: that of the parameter, and that of the constant or table that spells it. */
  ofDemands(occurrence: Entry): ts.Node[] {
    const { site, name } = occurrence;
    const written = writtenName(occurrence);
    const signature =
      written && this.ask(site.call, (checker, call) => [checker.getResolvedSignature(call)?.declaration]);
    const parameter =
      written && parameterAt(signature?.[0], [...(site.call.arguments ?? [])].indexOf(written as ts.Expression));
    const token = name.spelling && tokenAt(this.snapshot, name.spelling);
    const isKey = token !== undefined && nameNode(token.parent) === token;
    return [
      ...this.search(parameter ? this.typesOf(parameter) : [], "value"),
      ...(token ? this.search(annotationsOf(isKey ? token.parent.parent : token), isKey ? "key" : "value") : []),
    ];
  }

  /** In the types beside a string that picks from them, as in `Requests["save"]` or `Extract<Channels, "save">`. */
  pickedBy(literal: ts.Node): ts.Node[] {
    const type = ts.findAncestor(literal.parent.parent, (each) => !ts.isUnionTypeNode(each));
    if (!type || !(ts.isIndexedAccessTypeNode(type) || ts.isTypeReferenceNode(type))) return [];
    const others = ts.isIndexedAccessTypeNode(type) ? [type.objectType] : [type];
    const constraints = (ts.isTypeReferenceNode(type) ? this.declarationsOf(type.typeName) : []).flatMap((each) =>
      ts.isTypeAliasDeclaration(each) || ts.isInterfaceDeclaration(each) ? [...(each.typeParameters ?? [])] : [],
    );
    return [...this.search([...others, ...constraints], "value"), ...this.search(others, "key")];
  }

  private search(types: readonly ts.Node[], role: Role): ts.Node[] {
    const found: ts.Node[] = [];
    const seen: Record<Role, Set<ts.Node>> = { value: new Set(), key: new Set() };
    const visit = (node: ts.Node | undefined, role: Role): void => {
      if (!node || seen[role].has(node)) return;
      seen[role].add(node);
      const visitAll = (nodes: Iterable<ts.Node | undefined> = []): void => {
        for (const each of nodes) visit(each, role);
      };
      if (ts.isLiteralTypeNode(node)) {
        if (role === "value" && keyText(node.literal) === this.name) found.push(node.literal);
      } else if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) visitAll(node.types);
      else if (ts.isParenthesizedTypeNode(node) || ts.isTypeAliasDeclaration(node)) visit(node.type, role);
      else if (ts.isTypeParameterDeclaration(node)) visit(node.constraint, role);
      else if (ts.isTypeOperatorNode(node))
        visit(node.type, node.operator === ts.SyntaxKind.KeyOfKeyword ? "key" : role);
      else if (ts.isMappedTypeNode(node)) visit(role === "key" ? node.typeParameter : undefined, "value");
      else if (ts.isTypeQueryNode(node)) found.push(...this.declarationsOf(node.exprName));
      else if (ts.isIndexedAccessTypeNode(node)) {
        // `Requests[Name]` is what the map holds, but `(typeof names)[number]` and `{ … }[keyof T]` are names again.
        if (role === "value") visitAll([node.objectType, node.indexType]);
      } else if (ts.isTypeLiteralNode(node) || ts.isInterfaceDeclaration(node)) {
        if (role === "value") return;
        found.push(
          ...[...node.members].flatMap((each) => nameNode(each) ?? []).filter((key) => keyText(key) === this.name),
        );
        if (ts.isInterfaceDeclaration(node))
          visitAll([...(node.heritageClauses ?? [])].flatMap(({ types }) => [...types]));
      } else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
        const reference = ts.isTypeReferenceNode(node) ? node.typeName : node.expression;
        if (reference.getText() !== "Record")
          visitAll([...this.declarationsOf(reference), ...(node.typeArguments ?? [])]);
        else if (role === "key") visit(node.typeArguments?.[0], "value");
      }
    };
    for (const type of types) visit(type, role);
    return found;
  }

  /** The annotation of a declaration. A parameter without one has that of the function type which its function fills. */
  private typesOf(declaration: ts.Node): ts.Node[] {
    const { type } = declaration as { readonly type?: ts.Node };
    if (type) return [type];
    const owner = declaration.parent;
    if (!ts.isParameterDeclaration(declaration) || !ts.isFunctionLikeDeclaration(owner)) return [];
    const signatures = this.ask(owner, (checker, fn) => {
      const isMethod = ts.isMethodDeclaration(fn);
      const context = checker.getContextualType((isMethod ? fn.parent : fn) as ts.Expression);
      const member = isMethod ? context?.getProperties().find(({ name }) => name === keyText(fn.name)) : undefined;
      const filled = isMethod ? member && checker.getTypeOfSymbol(member) : context;
      return (filled ? checker.getSignaturesOfType(filled, SignatureKind.Call) : []).map((each) => each.declaration);
    });
    return signatures.flatMap((each) => parameterAt(each, [...owner.parameters].indexOf(declaration))?.type ?? []);
  }

  private declarationsOf(reference: ts.Node): ts.Node[] {
    return this.ask(reference, (checker, twin) => {
      const symbol = checker.getSymbolAtLocation(twin);
      return (
        (symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? []
      );
    });
  }

  /** The declarations that the checker gives for a node, as far as they stand in the workspace. */
  private ask(
    node: ts.Node,
    question: (checker: Checker, twin: ts.Node) => readonly (Handle | undefined)[],
  ): ts.Node[] {
    const { types, files } = this.snapshot;
    const declarations = types.ask([node], (checker, [twin]) =>
      question(checker, twin as ts.Node).flatMap((handle) =>
        handle && files.contains(files.realPath(handle.path)) ? (handle.resolve() ?? []) : [],
      ),
    );
    return (declarations ?? []).flatMap((theirs) => {
      const tree = files.tree(fileOf(theirs));
      return (tree && twinIn(tree, theirs)) ?? [];
    });
  }
}

interface Handle {
  readonly path: string;
  resolve(): ts.Node | undefined;
}

function parameterAt(signature: ts.Node | undefined, index: number): ts.ParameterDeclaration | undefined {
  const parameter = signature && ts.isFunctionLike(signature) ? signature.parameters[index] : undefined;
  return parameter && ts.isParameterDeclaration(parameter) ? parameter : undefined;
}

/** The types that are written on an expression: its casts, and the annotation of the variable that it starts. */
function annotationsOf(expression: ts.Node): ts.Node[] {
  const holders: ts.Node[] = [];
  for (let node = expression.parent; isTransparent(node); node = node.parent) holders.push(node);
  const { parent } = withWrapping(expression);
  if (ts.isVariableOrPropertyDeclaration(parent)) holders.push(parent);
  return holders.flatMap((holder) => (holder as { readonly type?: ts.Node }).type ?? []);
}
