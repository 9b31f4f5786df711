import * as ts from "typescript/ast";
import type { Symbol as TypeScriptSymbol } from "typescript/sync";
import { isJavaScript } from "../../workspace/paths.js";
import type { Plain } from "../callables.js";
import { shapesOf } from "../checks/call-arguments.js";
import { type CheckContext, diagnostic } from "../checks/context.js";
import { plainProblems } from "../checks/plain-call.js";
import { callsight } from "../dialects/callsight.js";
import type { Diagnostic } from "../model.js";
import { contains, fileOf, hasModifier, placeOf, unwrap } from "../syntax/nodes.js";
import { partAt } from "../types/argument-shapes.js";
import { readSignature } from "../types/signatures.js";
import { isStandardLibrary } from "../types/type-shapes.js";
import { termsOf } from "../values/invocation.js";
import { topScope } from "../values/value.js";
import type { Inspection } from "./calls.js";
import { formsOf, propertyOf } from "./members.js";

/** What TypeScript would say of the direct call, where the method certainly gets its arguments untouched. */
export function checkMethodArguments(context: CheckContext, inspection: Inspection, name: string): Diagnostic[] {
  const callable = plainMethod(context, inspection, name);
  if (!callable) return [];
  const { call, rest, selector } = inspection;
  const { items, rest: spread } = termsOf(context.indexer.evaluation, call.arguments, topScope);
  const args = { items: items.slice(2), rest: spread };
  const written = (index: number): ts.Node | undefined => {
    const node = args.items[index]?.node;
    return node && rest.includes(node) ? node : undefined;
  };
  return plainProblems(name, callable, shapesOf(context, args), callsight).map((problem): Diagnostic => {
    const { code, message, argument, path, suggestion } = problem;
    const node = written(argument);
    if (code === "argument-count") {
      const closing = { file: fileOf(call), start: call.end - 1, end: call.end };
      if (!node) return diagnostic(code, callable.checked ? "error" : "warning", closing, message);
      const place = { ...placeOf(node), end: (rest.at(-1) ?? node).end };
      return { ...diagnostic(code, callable.checked ? "error" : "warning", place, message), surplus: true };
    }
    const part = node && partAt(node, topScope, path ?? []);
    const inner = (code === "unknown-property" && part?.key) || part?.node;
    const place = placeOf(inner && contains(call, inner) ? inner : (node ?? selector));
    const found = diagnostic(code, code === "unknown-property" ? "warning" : "error", place, message);
    const isKeyHere = part?.key !== undefined && contains(call, part.key);
    return suggestion !== undefined && isKeyHere ? { ...found, suggestion: { place, text: suggestion } } : found;
  });
}

function plainMethod({ indexer: { types } }: CheckContext, { subject }: Inspection, name: string): Plain | undefined {
  const overloads = types.ask([subject], (checker, [twin]) => {
    const forms = formsOf(checker, checker.getTypeAtLocation(twin as ts.Node));
    const methods = forms.map((form) => propertyOf(checker, form, name));
    // JavaScript makes no promise that `[1]` is a list of numbers.
    if (isJavaScript(fileOf(subject)) && methods.some(isStandardLibrary)) return [];
    if (!methods.every((method) => method !== undefined && isPlain(method))) return [];
    return [...new Set(methods as TypeScriptSymbol[])]
      .flatMap((method) => formsOf(checker, checker.getTypeOfSymbol(method)))
      .flatMap((type) => type.getCallSignatures().map((signature) => readSignature(checker, signature)));
  });
  if (!overloads || overloads.length === 0) return undefined;
  const checked = overloads.some(
    ({ declaration, parameters }) =>
      !isJavaScript(fileOf(declaration ?? subject)) || parameters.some(({ typed }) => typed),
  );
  const checksNull = types.checksNull(subject);
  return {
    kind: "plain",
    overloads,
    checked,
    checksNull,
    injected: [],
    ignoresAll: false,
    implementation: undefined,
    typed: undefined,
  };
}

/** Behind a mere signature, or a decorator, there may be a function made with `reflect`, which converts. */
function isPlain(method: TypeScriptSymbol): boolean {
  if (isStandardLibrary(method)) return true;
  const node = method.declarations.at(-1)?.resolve();
  if (!node || hasModifier(node, ts.SyntaxKind.Decorator)) return false;
  if (ts.isMethodDeclaration(node)) return node.body !== undefined;
  const value = ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node) ? node.initializer : undefined;
  return value !== undefined && ts.isFunctionLikeDeclaration(unwrap(value));
}
