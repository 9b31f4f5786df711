import type { Signature } from "../call/signature.js";
import { t } from "../convert/t.js";
import { invalidDefinition } from "../errors/error.js";
import type { Type } from "../types/type.js";
import type { Difference } from "./diff.js";
import { diffTypes } from "./type-diff.js";

/**
 * Where two callables, or signatures, differ in the parameters that a caller passes and in their results. Types are
 * compared as by `diffTypes`. Names and docs do not count, and a result that is not declared is `unknown`.
 *
 * @example
 * diffSignatures(before, after)[0].message; // "at parameters[0]: int became string"
 */
export function diffSignatures(left: Signature, right: Signature): Difference<Type>[] {
  return diffTypes(typeOfSignature(left), typeOfSignature(right));
}

/** Whether {@link diffSignatures} finds no difference. */
export function equalSignatures(left: Signature, right: Signature): boolean {
  return diffSignatures(left, right).length === 0;
}

function typeOfSignature(signature: Signature): Type {
  if (!Array.isArray(signature?.parameters))
    throw invalidDefinition("a callable made by reflect, or a signature", signature);
  const parameters = t.tuple(signature.parameters.map(({ type }) => type));
  return t.object({ parameters, returns: signature.returns ?? t.unknown });
}
