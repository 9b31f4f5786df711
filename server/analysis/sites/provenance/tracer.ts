import * as ts from "typescript/ast";
import { mentionsOfWord } from "../../flow/callers.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { baseOf } from "../../flow/values/classes.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope, type Value } from "../../flow/values/value.js";
import { lookUp, referencesTo, statementOf } from "../../syntax/lexical.js";
import type { CallNode } from "../../syntax/nodes.js";
import { contains, fileOf, isTransparent, keyText, namesIn, unwrap, writtenPath } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import { distinct, type Marks, other, type ReceiverKinds, unpacking } from "./marks.js";
import { marksOfParameter } from "./parameters.js";
import { marksOfType } from "./types.js";
import { providedAt, storedAt, storedInPackage, storedUnder } from "./writes.js";

const maximumSteps = 600;
const maximumDepth = 60;
/** How many of the files that a file imports, directly or not, may settle what a key holds. */
const maximumImports = 200;

/** The functions and classes whose result holds their first argument, or what their type argument says. */
const holding =
  /^(?:use(?:Ref|State|Memo|Context)|createContext|ref|shallowRef|computed|markRaw|writable|Map|Set|Promise|(?:Object\.(?:values|entries))|Array\.from)$/;

/**
 * Answers one question about where a value came from, by walking back from a use to all that is stored there. Unlike
 * the evaluator it does not tell calls or instances apart, so it also gets through callbacks, fields and collections.
 */
export class Tracer {
  readonly #known = new Map<ts.Node | string, Marks>();
  #depth = 0;
  /** Whether a bound was hit, so that some origin may be missing from the answer. */
  isCutShort = false;

  constructor(
    readonly evaluation: Evaluation,
    readonly kinds: ReceiverKinds,
    /** An annotation tells a value's kind, but hides the call that made it. */
    readonly annotations: "read" | "ignored" = "read",
  ) {}

  /** Works out the marks of a subject once. A cycle adds nothing to them. */
  once(subject: ts.Node | string, compute: () => Marks): Marks {
    const known = this.#known.get(subject);
    if (known) return known;
    this.isCutShort ||= this.#known.size > maximumSteps || this.#depth > maximumDepth;
    if (this.isCutShort) return [];
    this.#known.set(subject, []);
    this.#depth++;
    const marks = distinct(compute());
    this.#depth--;
    this.#known.set(subject, marks);
    return marks;
  }

  /** The marks of an expression or a declaration. */
  of(node: ts.Node): Marks {
    return this.once(node, () => {
      const { type } = node as { readonly type?: ts.Node };
      const declared = type && this.annotations === "read" ? marksOfType(this, type) : [];
      return declared.length > 0 ? declared : this.#ofSource(node);
    });
  }

  ofAll(nodes: Iterable<ts.Node | undefined>): Marks {
    return distinct([...nodes].flatMap((node) => (node ? this.of(node) : [])));
  }

  /** The evaluator crosses modules, and its values lead back into the source. */
  ofValue(value: Value): Marks {
    if (value.kind === "union") return value.members.flatMap((member) => this.ofValue(member));
    if (value.kind === "function") return this.of(value.node);
    if (value.kind === "class" || value.kind === "instance") {
      const base = baseOf(this.evaluation, value);
      const inherited = base?.kind === "opaque" ? this.ofValue(base) : [];
      return inherited.some(({ is }) => is === "kind") ? inherited : other;
    }
    if (value.kind !== "opaque") return [];
    const { root, parent, name, call } = value;
    if (call) return this.of(call.node);
    if (parent) return name === undefined ? [] : this.kinds.ofMember(this.ofValue(parent), name);
    if (root.kind === "package") return this.kinds.ofPackage(root.specifier);
    if (root.kind === "global") return this.kinds.ofPath("");
    return root.kind === "variable" ? this.of(root.need.declaration) : [];
  }

  #evaluated(node: ts.Node): Marks {
    return this.ofValue(evaluate(this.evaluation, node, topScope));
  }

  #ofSource(node: ts.Node): Marks {
    if (isTransparent(node) || ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return this.of(node.expression);
    if (ts.isIdentifier(node)) return this.#ofName(node);
    if (ts.isPropertyAccessExpression(node)) return this.#ofMember(node, node.expression, node.name.text);
    if (ts.isElementAccessExpression(node)) {
      const key = node.argumentExpression;
      return ts.isStringLiteralLikeNode(key)
        ? this.#ofMember(node, node.expression, key.text)
        : this.of(node.expression);
    }
    if (ts.isCallOrNewExpression(node)) return this.#ofCall(node);
    if (ts.isConditionalExpression(node)) return this.ofAll([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      const isChoice = kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken;
      return this.ofAll(isChoice ? [node.left, node.right] : [node.right]);
    }
    if (ts.isArrayLiteralExpression(node)) return this.ofAll(node.elements);
    if (ts.isFunctionLikeDeclaration(node)) return this.ofAll(returnedBy(node));
    if (ts.isPropertyDeclaration(node)) return this.ofAll([node.initializer]);
    if (ts.isThisExpression(node)) return this.#ofThis(node);
    if (ts.isQualifiedName(node)) return this.#evaluated(node);
    if (!isVariable(node)) return [];
    const stored = ts.isIdentifier(node.name ?? node) ? referencesTo(node).flatMap(storedAt) : [];
    return [...this.#ofBinding(node), ...this.ofAll([node.initializer, ...stored])];
  }

  #ofName(name: ts.Identifier): Marks {
    const [declaration] = lookUp(name.text, name, "value");
    if (declaration && isVariable(declaration)) return either(this.of(declaration), () => this.#evaluated(name));
    if (declaration) return this.#evaluated(name);
    const assigned = namesIn(name.getSourceFile(), name.text).filter(
      (use) => lookUp(name.text, use, "value").length === 0,
    );
    return either(this.ofAll(assigned.flatMap(storedAt)), () => this.#evaluated(name));
  }

  #ofThis(node: ts.Node): Marks {
    const owner = ts.findAncestor(node, (each) => ts.isFunctionLikeDeclaration(each) && !ts.isArrowFunction(each));
    const first = (owner as ts.FunctionLikeDeclaration | undefined)?.parameters[0];
    return first?.type && first.name.getText() === "this" ? marksOfType(this, first.type) : this.#evaluated(node);
  }

  /** What a variable gets other than by an initializer or an assignment. */
  #ofBinding(variable: Variable): Marks {
    if (ts.isParameterDeclaration(variable)) return marksOfParameter(this, variable);
    if (ts.isVariableDeclaration(variable)) {
      const statement = statementOf(variable);
      return ts.isForOfStatement(statement) ? this.of(statement.expression) : [];
    }
    const pattern = variable.parent;
    if (!ts.isArrayBindingPattern(pattern)) {
      const key = keyText(variable.propertyName ?? variable.name);
      return key === undefined ? [] : this.#ofMember(variable, pattern.parent, key);
    }
    // The second item of React's `useState` stores the first.
    const [first, setter] = pattern.elements;
    const isState = first === variable && setter && /^set[A-Z]/.test(setter.getText());
    const calls = isState ? referencesTo(setter).map(({ parent }) => parent) : [];
    return this.ofAll([pattern.parent, ...calls.filter(ts.isCallExpression).map((call) => call.arguments[0])]);
  }

  #ofMember(node: ts.Node, owner: ts.Node, key: string): Marks {
    const holder = ts.isThisExpression(unwrap(owner)) ? ts.findAncestor(node, ts.isClassLikeDeclaration) : undefined;
    const own = holder ? storedUnder(node.getSourceFile(), key).filter((each) => contains(holder, each)) : [];
    if (own.length > 0) return this.ofAll(own);
    const given = this.kinds.ofMember(this.kinds.dependsOnOwner(key) ? this.of(owner) : [], key);
    return either(given, () => either(this.#evaluated(node), () => this.#ofKey(node, key)));
  }

  /** Where the owner of a field is not known, the field holds what its package stores under that key anywhere. */
  #ofKey(node: ts.Node, key: string): Marks {
    const { files } = this.evaluation;
    const file = fileOf(node);
    if (unpacking.has(key)) return [];
    return this.once(`${key} in ${file}`, () => {
      const stored = storedInPackage(files, file, key);
      const all = this.ofAll(stored);
      if (all.length < 2) return all;
      const imported = new Set([file, ...files.dependenciesOf(file, maximumImports)]);
      return either(this.ofAll(stored.filter((each) => imported.has(fileOf(each)))), () => all);
    });
  }

  #ofCall(call: CallNode): Marks {
    const path = writtenPath(call.expression);
    const word = path.at(-1) ?? "";
    const [first] = call.arguments ?? [];
    if (word === "require" || ts.isImportExpression(call.expression)) return this.#evaluated(call);
    if (holding.test(word) || holding.test(path.join("."))) {
      const type = [...(call.typeArguments ?? [])].at(-1);
      const uses =
        word === "useContext" && first ? mentionsOfWord(this.evaluation, writtenPath(first).at(-1) ?? "") : [];
      return either(type ? marksOfType(this, type) : [], () =>
        this.ofAll([first, ...(uses ?? []).flatMap(providedAt)]),
      );
    }
    const madeAt = `${fileOf(call)}:${call.pos}`;
    // A page's global comes from a script tag, even where a server's script has a variable of the same name.
    const isGlobal = call.expression.getText() === path.join(".") && lookUp(path[0] ?? "", call, "value").length === 0;
    const fromGlobal = isGlobal ? this.kinds.ofPath(`${path.join(".")}()`) : [];
    const marks = either(fromGlobal, () => this.kinds.ofResult(this.of(call.expression))).map((mark) =>
      mark.is === "kind" && this.annotations === "ignored" ? { madeAt, ...mark } : mark,
    );
    if (ts.isNewExpression(call)) return either(marks, () => other);
    const isLookUp = /^(?:get|inject)$/.test(word) && first && ts.isStringLiteralLikeNode(first);
    return isLookUp && !marks.some(({ is }) => is === "kind") ? this.#ofKey(call, first.text) : marks;
  }
}

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

function isVariable(node: ts.Node): node is Variable {
  return ts.isVariableDeclaration(node) || ts.isParameterDeclaration(node) || ts.isBindingElement(node);
}

function either(marks: Marks, otherwise: () => Marks): Marks {
  return marks.length > 0 ? marks : otherwise();
}
