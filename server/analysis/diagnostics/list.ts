import { argumentCount } from "./argument-count.js";
import { argumentType } from "./argument-type.js";
import { blockedName } from "./blocked-name.js";
import { duplicateName } from "./duplicate-name.js";
import { ineffectiveRemoval } from "./ineffective-removal.js";
import { invalidConfig } from "./invalid-config.js";
import { invalidOption } from "./invalid-option.js";
import type { DiagnosticKind } from "./kind.js";
import { missingReply } from "./missing-reply.js";
import { resultType } from "./result-type.js";
import { unboundMethod } from "./unbound-method.js";
import { uncheckedArgument } from "./unchecked-argument.js";
import { unclonableArgument } from "./unclonable-argument.js";
import { unclonableResult } from "./unclonable-result.js";
import { unknownArgument } from "./unknown-argument.js";
import { unknownMember } from "./unknown-member.js";
import { unknownName } from "./unknown-name.js";
import { unknownProperty } from "./unknown-property.js";
import { unreflectableType } from "./unreflectable-type.js";
import { unusedName } from "./unused-name.js";

/** Every diagnostic, in the order in which the docs give them. */
export const diagnosticKinds: readonly DiagnosticKind[] = [
  unknownName,
  argumentCount,
  argumentType,
  duplicateName,
  unknownArgument,
  invalidOption,
  unknownProperty,
  resultType,
  unreflectableType,
  unboundMethod,
  unclonableArgument,
  ineffectiveRemoval,
  missingReply,
  uncheckedArgument,
  unclonableResult,
  blockedName,
  unknownMember,
  unusedName,
  invalidConfig,
];

export function kindOfCode(code: string): DiagnosticKind | undefined {
  return diagnosticKinds.find((kind) => kind.code === code);
}
