import * as ts from "typescript/ast";
import type { Symbol as TypeScriptSymbol } from "typescript/sync";
import { formsOf, propertyOf } from "../../../checker/members.js";
import { isStandardLibrary } from "../../../checker/type-shapes.js";
import { termsOf } from "../../../flow/values/invocation.js";
import { topScope } from "../../../flow/values/value.js";
import { shapesOf } from "../../../signatures/call-arguments.js";
import type { Plain } from "../../../signatures/callable.js";
import { plainProblems } from "../../../signatures/plain-call.js";
import { readSignature } from "../../../signatures/plain-signatures.js";
import type { JudgedCall } from "../../../snapshot/fault.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import { hasModifier, isInJavaScript, placeOf, unwrap } from "../../../syntax/nodes.js";
import { callsight } from "../dialect.js";
import type { Inspection } from "./calls.js";

/** What TypeScript would say of the direct call, where the method certainly gets its arguments untouched. */
export function judgeMethodCall(snapshot: Snapshot, inspection: Inspection, name: string): JudgedCall | undefined {
  const callable = plainMethod(snapshot, inspection, name);
  if (!callable) return undefined;
  const { call, selector } = inspection;
  const { items, rest } = termsOf(snapshot.evaluation, call.arguments, topScope);
  const terms = { items: items.slice(2), rest };
  const problems = plainProblems(name, callable, shapesOf(snapshot, terms), callsight);
  return { call, namePlace: placeOf(selector), terms, isStrict: true, callable, problems };
}

function plainMethod({ types }: Snapshot, { subject }: Inspection, name: string): Plain | undefined {
  const overloads = types.ask([subject], (checker, [twin]) => {
    const forms = formsOf(checker, checker.getTypeAtLocation(twin as ts.Node));
    const methods = forms.map((form) => propertyOf(checker, form, name));
    // JavaScript makes no promise that `[1]` is a list of numbers.
    if (isInJavaScript(subject) && methods.some(isStandardLibrary)) return [];
    if (!methods.every((method) => method !== undefined && isPlain(method))) return [];
    return [...new Set(methods as TypeScriptSymbol[])]
      .flatMap((method) => formsOf(checker, checker.getTypeOfSymbol(method)))
      .flatMap((type) => type.getCallSignatures().map((signature) => readSignature(checker, signature)));
  });
  if (!overloads || overloads.length === 0) return undefined;
  const checked = overloads.some(
    ({ declaration, parameters }) => !isInJavaScript(declaration ?? subject) || parameters.some(({ typed }) => typed),
  );
  const checksNull = types.checksNull(subject);
  return {
    kind: "plain",
    overloads,
    checked,
    checksNull,
    wrappers: [],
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
