import * as ts from "typescript/ast";
import { type Checker, type Signature, type Type, TypeFlags, TypeFormatFlags } from "typescript/sync";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import { shapeOfType, unionShape } from "../checker/type-shapes.js";
import { contains, isInJavaScript, keyText, namesIn } from "../syntax/nodes.js";

export interface PlainParameter {
  readonly name: string | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
  /** For a rest parameter, that of each argument. */
  readonly shape: Shape;
  /** Whether anyone wrote a type for it. */
  readonly typed: boolean;
  readonly declaration: ts.ParameterDeclaration | undefined;
}

export interface PlainSignature {
  readonly parameters: readonly PlainParameter[];
  readonly declaration: ts.Node | undefined;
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
      if (shape.kind !== "tuple")
        return [
          {
            name,
            optional: false,
            rest: true,
            shape: shape.kind === "array" ? shape.element : anyShape,
            typed,
            declaration,
          },
        ];
      return shape.elements.map((element) => ({
        name: undefined,
        optional: false,
        rest: false,
        shape: element,
        typed,
        declaration: undefined,
      }));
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
        shape: optional ? unionShape([shape, { kind: "constant", value: undefined }]) : shape,
        typed,
        declaration,
      },
    ];
  });
  const read = { parameters, declaration: signature.declaration?.resolve() };
  return signature.hasRestParameter ? read : withArguments(read);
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
