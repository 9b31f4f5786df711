import * as ts from "typescript/ast";
import { type Edit, lineBreakOf, lineUnder, pastLineComment, pointIn, usualQuote } from "../../syntax/edits.js";
import { isModuleSyntax, lookUp } from "../../syntax/lexical.js";
import { keyText, nameNode } from "../../syntax/nodes.js";

/** Names the exports of the engine's package for the code at one node, and imports those that the file lacks. */
export class CallsightImports {
  readonly #at: ts.Node;
  readonly #packageName: string;
  readonly #tree: ts.SourceFile;
  /** The specifiers and binding elements that take one export. */
  readonly #members: (ts.ImportSpecifier | ts.BindingElement)[] = [];
  /** The declarations that take the whole module. */
  readonly #wholes: ts.Node[] = [];
  readonly #missing = new Map<string, string>();

  constructor(at: ts.Node, packageName: string) {
    this.#packageName = packageName;
    this.#at = at;
    this.#tree = at.getSourceFile();
    for (const statement of this.#tree.statements) {
      if (ts.isImportDeclaration(statement) && keyText(statement.moduleSpecifier) === packageName) {
        const bindings = statement.importClause?.namedBindings;
        if (!bindings || /^import\s+type\b/.test(statement.getText())) continue;
        if (ts.isNamedImports(bindings)) this.#members.push(...bindings.elements);
        else this.#wholes.push(bindings);
      }
      for (const declaration of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
        if (requiredBy(declaration) !== packageName) continue;
        if (!ts.isObjectBindingPattern(declaration.name)) this.#wholes.push(declaration);
        else this.#members.push(...declaration.name.elements.filter(({ dotDotDotToken }) => !dotDotDotToken));
      }
    }
  }

  spell(exported: string): string {
    const visibleName = (declaration: ts.Node): string[] => {
      const name = keyText(nameNode(declaration));
      const isVisible = name !== undefined && lookUp(name, this.#at, "value").includes(declaration);
      return isVisible && !ts.isTypeOnlyImportDeclaration(declaration) ? [name] : [];
    };
    const [known] = [
      ...this.#members.filter((each) => keyText(each.propertyName ?? each.name) === exported).flatMap(visibleName),
      ...this.#wholes.flatMap(visibleName).map((name) => `${name}.${exported}`),
    ];
    if (known) return known;
    let local = exported;
    const isTaken = (): boolean => lookUp(local, this.#at, "value").length > 0;
    for (let count = 2; isTaken(); count++) local = `${exported}${count}`;
    this.#missing.set(exported, local);
    return local;
  }

  /** What has to be added for all that was spelled. */
  edits(): Edit[] {
    if (this.#missing.size === 0) return [];
    const { text, statements } = this.#tree;
    const written = (isImport: boolean): string[] =>
      [...this.#missing]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([exported, local]) => (exported === local ? local : `${exported}${isImport ? " as" : ":"} ${local}`));
    const last = this.#members.at(-1);
    if (last) {
      const separator = `,${lineUnder(text, last.getStart()) ?? " "}`;
      return [
        { place: pointIn(last, last.end), text: separator + written(ts.isImportSpecifier(last)).join(separator) },
      ];
    }
    const isImport = this.#takesImports();
    const from = `${usualQuote(text)}${this.#packageName}${usualQuote(text)}`;
    const names = `{ ${written(isImport).join(", ")} }`;
    const source = isImport ? `import ${names} from ${from};` : `const ${names} = require(${from});`;
    const anchor = statements.filter((each) => each.end <= this.#at.pos && isPreamble(each)).at(-1);
    if (anchor)
      return [{ place: pointIn(anchor, pastLineComment(text, anchor.end)), text: lineBreakOf(text) + source }];
    const top = /^#!.*\r?\n/.exec(text)?.[0].length ?? 0;
    return [{ place: pointIn(this.#tree, top), text: source + lineBreakOf(text) }];
  }

  #takesImports(): boolean {
    const { fileName, statements, text } = this.#tree;
    if (!/\.jsx?$/.test(fileName)) return !fileName.endsWith(".cjs");
    return statements.some(isModuleSyntax) || !/\brequire\(|\bexports\b/.test(text);
  }
}

function requiredBy({ initializer }: ts.VariableDeclaration): string | undefined {
  const isRequire = initializer && ts.isCallExpression(initializer) && keyText(initializer.expression) === "require";
  return isRequire ? keyText(initializer.arguments[0]) : undefined;
}

/** An import, a `require`, or a directive such as `"use strict"`. */
function isPreamble(statement: ts.Node): boolean {
  if (ts.isExpressionStatement(statement)) return ts.isStringLiteral(statement.expression);
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.some(requiredBy);
  return ts.isImportDeclaration(statement);
}
