import * as ts from "typescript/ast";
import { type Checker, type Signature, type Type, TypeFlags } from "typescript/sync";
import { isInstalled } from "../../../workspace/paths.js";
import type { Types } from "../../checker/types.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import type { Value } from "../../flow/values/value.js";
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
import { isWrittenOut, serviceMethods } from "./services.js";

export interface LoweredSignature {
  readonly kind: "signature";
  readonly parameters: readonly { readonly name: string | undefined; readonly type: Recipe }[];
  readonly receiver: Recipe | undefined;
  /** Only where it has a run-time form, since it is never converted to. */
  readonly result: Recipe | undefined;
  readonly documentation: string;
}

export interface LoweredService {
  readonly kind: "service";
  /** None where the call is to be left as it is. A method has no signature where it needs no types. */
  readonly methods: readonly { name: string; documentation: string; signature: LoweredSignature | undefined }[];
}

/** What the build step writes out for a function or a type, and the files whose declarations went into it. */
export type Lowered = (
  | LoweredSignature
  | LoweredService
  | { readonly kind: "type"; readonly type: Recipe }
  | { readonly kind: "unreflectable"; readonly message: string }
) & {
  readonly files: ReadonlySet<string>;
};

type Lowerable = LoweredSignature | LoweredService | { kind: "type"; type: Recipe };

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
    return this.#ask(subject, (checker, node, files) => this.#lowerNode(checker, node, subject, files));
  }

  /** Each `registerAll(prefix, service)` of the engine in a file. */
  servicesIn(file: string): ts.CallExpression[] {
    return callsNamed(this.#evaluation, file, ["registerAll"]).filter((call) => {
      if (!isWrittenOut(call)) return false;
      return this.#types.ask([call.expression], (checker, [callee]) => {
        const declaration = callSignaturesAt(checker, callee as ts.Node)[0]?.declaration;
        return declaration !== undefined && this.#isOfEngine(declaration.path);
      });
    });
  }

  lowerService(site: ts.CallExpression): Lowered {
    return this.#ask(site, (checker, call, files) => {
      const [, service, options] = (call as ts.CallExpression).arguments;
      const found = serviceMethods(checker, service as ts.Node, options) ?? [];
      const methods = found.map(({ name, type, needsTypes }) => {
        const declaration = type.getCallSignatures()[0]?.declaration?.resolve();
        if (declaration) this.#note(fileOf(declaration), files);
        try {
          const signature = needsTypes ? this.#lowerFunction(checker, type, site, files, { count: 0 }) : undefined;
          return { name, signature, documentation: declaration ? documentationOf(declaration).text : "" };
        } catch (error) {
          if (error instanceof Unreflectable) error.path.unshift(name);
          throw error;
        }
      });
      return { kind: "service", methods };
    });
  }

  /** Each `reflect(fn, [types])` in a file whose function has a doc comment, which written types do not carry. */
  documentedIn(file: string): { call: ts.CallExpression; declaration: ts.Node; documentation: string }[] {
    return callsNamed(this.#evaluation, file, this.#names.get()).flatMap((call) => {
      const [fn, types] = call.arguments;
      const valueAt = (node: ts.Node): Value => evaluate(this.#evaluation, node, topScope);
      if (!fn || !types || hasSyntaxError(call) || call.arguments.some(ts.isSpreadElement)) return [];
      if (!isEngineExport(valueAt(call.expression), "reflect") || valueAt(types).kind !== "list") return [];
      const value = valueAt(bindingAt(fn)?.fn ?? fn);
      if (value.kind !== "function") return [];
      const documentation = documentationOf(value.node).text;
      return documentation ? { call, declaration: value.node, documentation } : [];
    });
  }

  #ask(subject: ts.Node, lower: (checker: Checker, node: ts.Node, files: Set<string>) => Lowerable): Lowered {
    return this.#lowered.get(subject, () => {
      const files = new Set<string>();
      const lowered = this.#types.ask([subject], (checker, [node]) => {
        try {
          return lower(checker, node as ts.Node, files);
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

  #isOfEngine(path: string): boolean {
    const { files } = this.#evaluation;
    return /\.d\.c?ts$/.test(path) && isEnginePackage(files.manifestOf(files.realPath(path))?.name);
  }

  #note(path: string, files: Set<string>): void {
    if (!isInstalled(path)) files.add(this.#evaluation.files.realPath(path));
  }

  #start(checker: Checker, site: ts.Node, files: Set<string>): Lowering {
    return new Lowering({
      checker,
      classReference: (symbol) => referenceTo(this.#evaluation, symbol, site, files),
      isCallsight: ({ declarations }) => declarations.some(({ path }) => this.#isOfEngine(path)),
      visit: ({ declarations }) => declarations.forEach(({ path }) => void this.#note(path, files)),
    });
  }

  #lowerNode(checker: Checker, node: ts.Node, site: ts.Node, files: Set<string>): Lowerable {
    if (
      ts.isCallExpression(node) &&
      isEngineExport(evaluate(this.#evaluation, (site as ts.CallExpression).expression, topScope), "typeOf")
    ) {
      throw new Unreflectable("typeOf is called without a type argument");
    }
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
      return { kind: "type", type: this.#start(checker, site, files).lower(checker.getTypeFromTypeNode(node)) };
    const bound = bindingAt(node);
    return this.#lowerFunction(checker, checker.getTypeAtLocation(bound?.fn ?? node), site, files, bound ?? { node });
  }

  /** A function is either bound, with `count` arguments, or is written at a node that may tell its receiver. */
  #lowerFunction(
    checker: Checker,
    fn: Type,
    site: ts.Node,
    files: Set<string>,
    use: { count: number } | { node: ts.Node },
  ): LoweredSignature {
    const start = (): Lowering => this.#start(checker, site, files);
    const [signature, ...overloads] = fn.isUnionType() ? [] : fn.getCallSignatures();
    if (!signature) throw new Unreflectable("its signature is not known");
    if (overloads.length > 0) throw new Unreflectable("the function is overloaded; wrap the signature that you mean");
    const erasure = erasureOf(checker, fn, signature);
    if (erasure) throw new Unreflectable(erasure);
    const declaration = signature.declaration?.resolve();
    if (declaration) this.#note(fileOf(declaration), files);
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
      parameters: this.#parameters(checker, start(), signature, declaration, "count" in use ? use.count : 0),
      receiver: "node" in use ? attempt(receiverType(checker, signature, declaration, use.node)) : undefined,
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
