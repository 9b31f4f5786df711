import * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { anyShape, type Shape } from "../../../../shared/analysis.js";
import { formsOf, partsUnder, propertyOf } from "../../checker/members.js";
import type { Evaluation } from "../../flow/evaluation.js";
import type { Value } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import type { Callable } from "../../signatures/callable.js";
import { decorationsOf } from "../../signatures/decorated-parameters.js";
import { keyReadsOf } from "../../signatures/key-reads.js";
import type { PlainParameter } from "../../signatures/plain-signatures.js";
import { typeAtOrigin } from "../../signatures/type-origins.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { nestjs } from "./dialect.js";

/** The decorators of class-transformer, class-validator and Swagger that change what a field of a class takes. */
const converting: ReadonlySet<string> = new Set(["Type", "Transform", "Expose", "Exclude"]);
const omissible: ReadonlySet<string> = new Set(["IsOptional", "ValidateIf", "ApiPropertyOptional", "Expose"]);
const validating = /^(?:Is[A-Z]|Min|Max|Length$|Matches$)/;

/** A handler as it is after pipes, guards and interceptors, which may convert its payload or add to it. */
export function callableBehindPipes(snapshot: Snapshot, entry: Entry, handler: Value): Callable | undefined {
  const { dialect, rule } = entry.site;
  if (dialect.name !== nestjs.name || dialect.folder !== undefined || !rule.decorator) return undefined;
  const callable = snapshot.callables.asDeclared(entry);
  if (callable.kind !== "plain" || handler.kind !== "function") return undefined;
  const around = [handler.node, handler.node.parent].flatMap((node) => decorationsOf(snapshot.evaluation, node));
  const hasOwnPipe = around.some(
    ({ name, args }) => name === "UsePipes" && args.some((pipe) => !/^(?:new )?ValidationPipe\b/.test(pipe.getText())),
  );
  const mayGainKeys = around.some(({ name }) => name === "UseGuards" || name === "UseInterceptors");
  const shapeOf = (parameter: PlainParameter): Shape => {
    const shape = hasOwnPipe ? anyShape : transformed(snapshot, parameter);
    if (!mayGainKeys || shape.kind !== "object") return shape;
    return { ...shape, fields: new Map([...shape.fields].map(([key, field]) => [key, { ...field, optional: true }])) };
  };
  const overloads = callable.overloads.map((overload) => ({
    ...overload,
    parameters: overload.parameters.map((each) => ({ ...each, shape: shapeOf(each) })),
  }));
  return { ...callable, overloads };
}

/** What a parameter takes where a `ValidationPipe` makes instances of its classes. */
function transformed(snapshot: Snapshot, { shape, origin, picked, declaration }: PlainParameter): Shape {
  if (picked && shape.kind === "object") {
    const fields = [...picked].map(([key, each]) => {
      const optional = shape.fields.get(key)?.optional ?? true;
      return [key, { optional, shape: transformed(snapshot, each) }] as const;
    });
    return { ...shape, fields: new Map(fields) };
  }
  if (!origin || !holdsObject(shape)) return shape;
  const read = (declaration ? keyReadsOf(snapshot.evaluation, declaration) : []).flatMap(({ key, isOptional }) =>
    isOptional ? [] : [key],
  );
  const loose = snapshot.types.ask([origin.node], (checker, [node]) =>
    loosened(snapshot.evaluation, checker, shape, typeAtOrigin(checker, node as ts.Node, origin), read),
  );
  return loose ?? shape;
}

function holdsObject(shape: Shape): boolean {
  if (shape.kind === "union") return shape.members.some(holdsObject);
  return shape.kind === "array" ? holdsObject(shape.element) : shape.kind === "object";
}

/** `read` has the keys that the handler itself relies on. */
function loosened(
  evaluation: Evaluation,
  checker: Checker,
  shape: Shape,
  type: Type | undefined,
  read: readonly string[] = [],
): Shape {
  if (!type || !holdsObject(shape)) return shape;
  if (shape.kind === "union")
    return { ...shape, members: shape.members.map((each) => loosened(evaluation, checker, each, type, read)) };
  const forms = formsOf(checker, type);
  const under = (inner: Shape, key: string | number): Shape =>
    holdsObject(inner)
      ? loosened(evaluation, checker, inner, forms.flatMap((form) => partsUnder(checker, form, key))[0])
      : inner;
  if (shape.kind === "array") return { ...shape, element: under(shape.element, 0) };
  if (shape.kind !== "object") return shape;
  const fields = [...shape.fields].map(([key, field]) => {
    const [declaration] = forms.flatMap((form) => propertyOf(checker, form, key)?.valueDeclaration?.resolve() ?? []);
    const names = decorationsOf(evaluation, declaration).map(({ name }) => name);
    const isSupplied =
      declaration !== undefined &&
      (ts.isPropertyDeclaration(declaration) ? !!declaration.initializer : ts.isClassElement(declaration));
    // Handlers often declare a whole entity, and are sent a part of it. So a key is needed only where something shows it.
    const isNeeded =
      read.includes(key) ||
      names.some((name) => validating.test(name)) ||
      (declaration !== undefined &&
        ts.findAncestor(declaration, ts.isParameterDeclaration) !== undefined &&
        ts.isTypeLiteralNode(declaration.parent));
    const optional = field.optional || isSupplied || !isNeeded || names.some((name) => omissible.has(name));
    const isConverted = names.some((name) => converting.has(name));
    return [key, { ...field, optional, shape: isConverted ? anyShape : under(field.shape, key) }] as const;
  });
  return { ...shape, fields: new Map(fields) };
}
