import * as ts from "typescript/ast";
import { type Checker, ElementFlags, type Signature, type Type, TypeFlags, TypeFormatFlags } from "typescript/sync";
import { anyShape, type Type as EngineType, type Shape } from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import { orUndefined } from "../checker/unions.js";
import { contains, isInJavaScript, keyText, nameNode, namesIn } from "../syntax/nodes.js";

export interface PlainParameter {
  readonly name: string | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
  /** For a rest parameter, that of each argument. */
  readonly shape: Shape;
  /** Whether anyone wrote a type for it. */
  readonly typed: boolean;
  /** Whether it is passed on to a parameter whose type could not be read. */
  readonly reachesUnreadType?: boolean;
  readonly declaration: ts.ParameterDeclaration | undefined;
  /** The name or pattern that takes it, where it arrives as a field of an envelope. */
  readonly pattern?: ts.Node | undefined;
  /** Its index in the tuple type of a rest parameter, where it comes from one. */
  readonly element?: number;
  readonly origin?: ParameterOrigin | undefined;
  readonly guard?: Guard;
  /** Where it stands for a message of which decorators pick keys: the parameters that get them. */
  readonly picked?: ReadonlyMap<string, PlainParameter>;
}

/** A test that the handler or a validator puts an argument to, and that throws. A dialect reads it from the code. */
export interface Guard {
  /** All that it takes. Without this, it tests only a part of what the parameter's own type says. */
  readonly type?: EngineType;
  refusalOf(shape: Shape): GuardRefusal | undefined;
}

export interface GuardRefusal {
  readonly path: readonly (string | number)[];
  readonly sentence: string;
  /** Whether it is about a key that may never arrive. */
  readonly isDoubtful?: boolean;
  /** The validator that refuses. */
  readonly at?: ts.Node;
}

/** One of the call signatures of a node's type. */
interface SignatureOrigin {
  readonly node: ts.Node;
  readonly overload: number;
}

/** Where the checker has a parameter's type: under some keys of one parameter of a signature. */
export interface ParameterOrigin extends SignatureOrigin {
  readonly position: number;
  readonly path: readonly (string | number)[];
}

export interface PlainSignature {
  /** The signatures that may tell what it returns: its own, then those of the functions whose result it hands back. */
  readonly results?: readonly (SignatureOrigin & { readonly isPromised: boolean })[];
  readonly parameters: readonly PlainParameter[];
  readonly declaration: ts.Node | undefined;
}

/** Whether a parameter has a type that could not be read, as one from a package that is not installed. */
export function hasUnreadType({ shape, typed, declaration, reachesUnreadType }: PlainParameter): boolean {
  if (shape.kind !== "any") return false;
  return reachesUnreadType || (typed && (declaration?.type === undefined || ts.isTypeReferenceNode(declaration.type)));
}

export function callSignaturesAt(checker: Checker, node: ts.Node): readonly Signature[] {
  const type = checker.getTypeAtLocation(node);
  return type.isUnionType() ? [] : type.getCallSignatures();
}

export function readSignature(checker: Checker, signature: Signature): PlainSignature {
  const symbols = signature.getParameters();
  const types = symbols.length > 0 ? checker.getTypeOfSymbol(symbols) : [];
  const parameters = symbols.flatMap((symbol, index): PlainParameter[] => {
    const node = symbol.valueDeclaration?.resolve();
    const declaration = node && ts.isParameterDeclaration(node) ? node : undefined;
    const type = types[index] as Type;
    const isUntypedScript = declaration !== undefined && !declaration.type && isInJavaScript(declaration);
    const typed =
      declaration?.type !== undefined ||
      (!isUntypedScript && !(type.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Never)));
    const shape = typed ? shapeOfType(checker, type, { target: true, checksNull: true }) : anyShape;
    const name = declaration ? keyText(declaration.name) : symbol.name;
    if (signature.hasRestParameter && index === symbols.length - 1) {
      const element = shape.kind === "array" ? shape.element : anyShape;
      return (
        (typed && tupleParameters(checker, type)) || [
          { name, optional: false, rest: true, shape: element, typed, declaration },
        ]
      );
    }
    const optional =
      isUntypedScript ||
      !declaration ||
      Boolean(declaration.questionToken ?? declaration.initializer) ||
      takesVoid(type);
    return [
      {
        name,
        optional,
        rest: false,
        shape: optional ? orUndefined(shape) : shape,
        typed,
        declaration,
      },
    ];
  });
  const read = { parameters, declaration: signature.declaration?.resolve() };
  return signature.hasRestParameter ? read : withArguments(read);
}

/** The parameters that a rest parameter stands for, where its type is a tuple with no rest but at its end. */
function tupleParameters(checker: Checker, type: Type): PlainParameter[] | undefined {
  if (!type.isTupleType()) return undefined;
  const { elementFlags, labeledElementDeclarations } = type.getTarget();
  const isUncounted = (flag: ElementFlags, index: number): boolean =>
    (flag & (index < elementFlags.length - 1 ? ElementFlags.Variable : ElementFlags.Variadic)) !== 0;
  if (elementFlags.some(isUncounted)) return undefined;
  const types = checker.getTypeArguments(type);
  return elementFlags.map((flag, element) => {
    const own = types[element] as Type;
    const shape = shapeOfType(checker, own, { target: true, checksNull: true });
    const optional = (flag & ElementFlags.Optional) !== 0 || takesVoid(own);
    const label = labeledElementDeclarations?.[element]?.resolve();
    return {
      name: label && keyText(nameNode(label)),
      optional,
      rest: (flag & ElementFlags.Rest) !== 0,
      shape: optional ? orUndefined(shape) : shape,
      typed: true,
      declaration: undefined,
      element,
    };
  });
}

/** A function that reads `arguments` takes any number of them. */
export function withArguments({ parameters, declaration }: PlainSignature): PlainSignature {
  if (!declaration || parameters.at(-1)?.rest || !readsArguments(declaration)) return { parameters, declaration };
  const rest = { name: "args", optional: false, rest: true, shape: anyShape, typed: false, declaration: undefined };
  return { parameters: [...parameters, rest], declaration };
}

function readsArguments(fn: ts.Node): boolean {
  return isInJavaScript(fn) && namesIn(fn.getSourceFile(), "arguments").some((use) => contains(fn, use));
}

function takesVoid(type: Type): boolean {
  return (type.isUnionType() ? type.getTypes() : [type]).some(({ flags }) => flags & TypeFlags.Void);
}

export function typeText(checker: Checker, type: Type): string {
  return checker.typeToString(type, undefined, TypeFormatFlags.UseAliasDefinedOutsideCurrentScope);
}
