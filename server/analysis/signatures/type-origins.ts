import type * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import { formsOf, type Key, partsUnder, propertyOf } from "../checker/members.js";
import type { Types } from "../checker/types.js";
import { callSignaturesAt, type ParameterOrigin, type PlainSignature } from "./plain-signatures.js";

/** The type that a parameter has where it is declared, which may be behind wrappers and inside an envelope. */
export function typeAtOrigin(checker: Checker, node: ts.Node, origin: ParameterOrigin): Type | undefined {
  const symbol = callSignaturesAt(checker, node)[origin.overload]?.getParameters()[origin.position];
  const step = (owner: Type | undefined, key: Key): Type | undefined => {
    const [form] = owner ? formsOf(checker, owner) : [];
    const property = form && propertyOf(checker, form, key);
    return property ? checker.getTypeOfSymbol(property) : form && partsUnder(checker, form, key)[0];
  };
  return origin.path.reduce(step, symbol && checker.getTypeOfSymbol(symbol));
}

/**
 * Asks about what a signature returns. Where a wrapper's type says nothing of that, the function whose result it hands
 * back speaks. `isPromised` says that an `async` wrapper makes a promise of that result.
 */
export function askResult<Answer>(
  types: Types,
  { results = [] }: PlainSignature,
  question: (checker: Checker, type: Type, isPromised: boolean) => Answer,
): Answer | undefined {
  for (const origin of results) {
    const found = types.ask([origin.node], (checker, [node]) => {
      const type = callSignaturesAt(checker, node as ts.Node)[origin.overload]?.getReturnType();
      if (!type) return undefined;
      const isVague = (): boolean =>
        ((checker.getAwaitedType(type) ?? type).flags & (TypeFlags.AnyOrUnknown | TypeFlags.Instantiable)) !== 0;
      return origin !== results.at(-1) && isVague()
        ? undefined
        : { answer: question(checker, type, origin.isPromised) };
    });
    if (found) return found.answer;
  }
  return undefined;
}
