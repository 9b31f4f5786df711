import * as ts from "typescript/ast";
import { type Checker, type Signature, type Type, TypeFlags } from "typescript/sync";
import { isInstalled } from "../../../workspace/paths.js";
import type { Types } from "../../checker/types.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import { annotate } from "../../signatures/lowering/annotate.js";
import { referenceTo } from "../../signatures/lowering/class-references.js";
import { Lowering } from "../../signatures/lowering/lower-type.js";
import {
  build,
  constant,
  modify,
  optional,
  type Recipe,
  required,
  Unreflectable,
} from "../../signatures/lowering/recipe.js";
import { callSignaturesAt } from "../../signatures/plain-signatures.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { oncePerSnapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { haveSameItems, Query } from "../../store/query.js";
import { documentationOf, parameterDocumentation, undocumented } from "../../syntax/documentation.js";
import { type CallNode, fileOf, hasSyntaxError, keyText, unwrap } from "../../syntax/nodes.js";
import { erasureOf } from "./erased-parameters.js";
import { callsNamed } from "./named-calls.js";
import { isEngineExport, isEnginePackage } from "./packages.js";
import { reflectingNames } from "./reflecting-names.js";

export interface LoweredSignature {
  readonly kind: "signature";
  readonly parameters: readonly { readonly name: string | undefined; readonly type: Recipe }[];
  readonly receiver: Recipe | undefined;
  /** Only where it has a run-time form, since it is never converted to. */
  readonly result: Recipe | undefined;
  readonly documentation: string;
}

/** What the build step writes out for a function or a type, and the files whose declarations went into it. */
export type Lowered = (
  | LoweredSignature
  | { readonly kind: "type"; readonly type: Recipe }
  | { readonly kind: "unreflectable"; readonly message: string }
) & {
  readonly files: ReadonlySet<string>;
};

/** Finds the calls that leave their types to the build step, and lowers those types. */
export class Reflections {
  readonly #evaluation: Evaluation;
  readonly #types: Types;
  readonly #lowered: Memo<ts.Node, Lowered>;
  readonly #names: Query<readonly string[]>;

  constructor(evaluation: Evaluation, types: Types) {
    this.#evaluation = evaluation;
    this.#types = types;
    this.#lowered = new Memo(evaluation.files.store);
    this.#names = new Query<readonly string[]>(
      evaluation.files.store,
      () => reflectingNames(evaluation),
      haveSameItems,
    );
  }

  /** Each such call in a file, with its function or its type argument. */
  in(file: string): { call: ts.CallExpression; subject: ts.Node }[] {
    return callsNamed(this.#evaluation, file, this.#names.get()).flatMap((call) => {
      const subject = this.subjectOf(call);
      return subject ? [{ call, subject }] : [];
    });
  }

  /** The function of a `reflect(fn)` or `reflect(fn, options)`, or the type of a `typeOf<T>()`. */
  subjectOf(call: CallNode): ts.Node | undefined {
    const args = [...(call.arguments ?? [])];
    if (hasSyntaxError(call) || args.length > 2 || args.some(ts.isSpreadElement)) return undefined;
    const callee = evaluate(this.#evaluation, call.expression, topScope);
    if (isEngineExport(callee, "typeOf")) return args.length === 0 ? (call.typeArguments?.[0] ?? call) : undefined;
    if (!isEngineExport(callee, "reflect")) return undefined;
    const [fn, second] = args;
    const given = second && evaluate(this.#evaluation, second, topScope);
    const isOptions =
      !given || given.kind === "object" || (given.kind === "opaque" && this.#types.shapeAt(second).kind === "object");
    return isOptions ? fn : undefined;
  }

  /** For a type, or for an expression that is a function. */
  lower(subject: ts.Node): Lowered {
    return this.#lowered.get(subject, () => {
      const files = new Set<string>();
      const lowered = this.#types.ask([subject], (checker, [node]) => {
        try {
          return this.#lowerNode(checker, node as ts.Node, subject, files);
        } catch (error) {
          if (!(error instanceof Unreflectable)) throw error;
          return { kind: "unreflectable", message: `cannot reflect ${error.subject}: ${error.message}` } as const;
        }
      });
      return {
        ...(lowered ?? { kind: "unreflectable", message: "cannot reflect it: the compiler cannot read its type" }),
        files,
      };
    });
  }

  #lowerNode(
    checker: Checker,
    node: ts.Node,
    site: ts.Node,
    files: Set<string>,
  ): LoweredSignature | { kind: "type"; type: Recipe } {
    const note = (path: string): void => void (isInstalled(path) || files.add(this.#evaluation.files.realPath(path)));
    const start = (): Lowering =>
      new Lowering({
        checker,
        classReference: (symbol) => referenceTo(this.#evaluation, symbol, site, files),
        isCallsight: ({ declarations }) =>
          declarations.some(
            ({ path }) =>
              /\.d\.c?ts$/.test(path) &&
              isEnginePackage(this.#evaluation.files.manifestOf(this.#evaluation.files.realPath(path))?.name),
          ),
        visit: ({ declarations }) => declarations.forEach(({ path }) => void note(path)),
      });
    if (
      ts.isCallExpression(node) &&
      isEngineExport(evaluate(this.#evaluation, (site as ts.CallExpression).expression, topScope), "typeOf")
    ) {
      throw new Unreflectable("typeOf is called without a type argument");
    }
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
      return { kind: "type", type: start().lower(checker.getTypeFromTypeNode(node)) };
    const bound = bindingAt(node);
    const [signature, ...overloads] = callSignaturesAt(checker, bound?.fn ?? node);
    if (!signature) throw new Unreflectable("its signature is not known");
    if (overloads.length > 0) throw new Unreflectable("the function is overloaded; wrap the signature that you mean");
    const erasure = erasureOf(checker, bound?.fn ?? node, signature);
    if (erasure) throw new Unreflectable(erasure);
    const declaration = signature.declaration?.resolve();
    if (declaration) note(fileOf(declaration));
    const attempt = (type: Type | undefined): Recipe | undefined => {
      try {
        return type && !(type.flags & TypeFlags.VoidLike) ? start().lower(type) : undefined;
      } catch (error) {
        if (error instanceof Unreflectable) return undefined;
        throw error;
      }
    };
    return {
      kind: "signature",
      parameters: this.#parameters(checker, start(), signature, declaration, bound?.count ?? 0),
      receiver: bound ? undefined : attempt(receiverType(checker, signature, declaration, node)),
      result: attempt(checker.getAwaitedType(signature.getReturnType())),
      documentation: declaration ? documentationOf(declaration).text : "",
    };
  }

  #parameters(
    checker: Checker,
    lowering: Lowering,
    signature: Signature,
    fn: ts.Node | undefined,
    boundCount: number,
  ): LoweredSignature["parameters"] {
    const symbols = signature.getParameters();
    const outer = fn ? documentationOf(fn) : undocumented;
    return symbols.flatMap((symbol, index) => {
      const resolved = symbol.valueDeclaration?.resolve();
      const declaration = resolved && ts.isParameterDeclaration(resolved) ? resolved : undefined;
      const name = declaration ? keyText(declaration.name) : symbol.name;
      const type = checker.getTypeOfSymbol(symbol);
      const isRest = signature.hasRestParameter && index === symbols.length - 1;
      if (isRest && type.isTupleType())
        return lowering
          .elements(type)
          .slice(Math.max(0, boundCount - index))
          .map((element) => ({ name: undefined, type: element }));
      if (index < boundCount && !isRest) return [];
      const recipe = lowering.within(name ?? `parameter ${index + 1}`, () => {
        const element = isRest ? (type.getNumberIndexType() ?? type) : type;
        if (declaration && !declaration.type && element.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Never))
          throw new Unreflectable("it has no type annotation");
        const own = declaration ? documentationOf(declaration) : undocumented;
        const documentation = { text: own.text || parameterDocumentation(outer, name ?? ""), tags: own.tags };
        const lowered = lowering.lower(element);
        if (isRest) return build("rest", annotate(lowered, documentation));
        const annotated = annotate(
          declaration?.initializer || declaration?.questionToken ? optional(lowered) : lowered,
          documentation,
        );
        // The function applies its own default; the type repeats it only so that it can be shown.
        const fallback =
          declaration?.initializer && isPlainLiteral(declaration.initializer)
            ? evaluate(this.#evaluation, declaration.initializer, topScope)
            : undefined;
        return fallback?.kind === "constant"
          ? modify(required(annotated), "default", constant(fallback.value))
          : annotated;
      });
      return [{ name, type: recipe }];
    });
  }
}

export const reflectionsOf: (snapshot: Snapshot) => Reflections = oncePerSnapshot(
  ({ evaluation, types }) => new Reflections(evaluation, types),
);

/** For `fn.bind(self, …)`: the function, whose own signature has the names that the bound one's type may lack. */
function bindingAt(node: ts.Node): { fn: ts.Node; count: number } | undefined {
  if (!ts.isCallExpression(node) || node.arguments.some(ts.isSpreadElement)) return undefined;
  const callee = unwrap(node.expression);
  const isBind = ts.isPropertyAccessExpression(callee) && callee.name.text === "bind" && node.arguments.length > 0;
  return isBind ? { fn: callee.expression, count: node.arguments.length - 1 } : undefined;
}

function isPlainLiteral(node: ts.Node): boolean {
  return ts.isPrefixUnaryExpression(node)
    ? isPlainLiteral(node.operand)
    : ts.isLiteralExpression(node) || ts.isBooleanLiteral(node) || ts.isNullLiteral(node);
}

/** The declared `this`, or the class of a method that is taken from its prototype. */
function receiverType(
  checker: Checker,
  signature: Signature,
  declaration: ts.Node | undefined,
  written: ts.Node,
): Type | undefined {
  const declared = signature.getThisParameter();
  if (declared) return checker.getTypeOfSymbol(declared);
  const owner = ts.isPropertyAccessExpression(written) ? written.expression : undefined;
  const isOfPrototype = owner && ts.isPropertyAccessExpression(owner) && owner.name.text === "prototype";
  return isOfPrototype && declaration && ts.isMethodDeclaration(declaration)
    ? checker.getTypeAtLocation(owner)
    : undefined;
}
