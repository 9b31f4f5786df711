// What one pipe does to a payload. Only `ValidationPipe` is known, and only with the options that are listed here.

import type * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { completeValueOf } from "../../flow/sources.js";
import { evaluate } from "../../flow/values/expressions.js";
import { member } from "../../flow/values/members.js";
import { truthOf } from "../../flow/values/operators.js";
import { isExport, topScope } from "../../flow/values/value.js";
import { keysInForce } from "../options.js";
import { commonPackage } from "./dialect.js";

export interface PipeEffect {
  /** A `ValidationPipe` touches only the `fields` of classes. Any other pipe may convert the whole `payload`. */
  readonly converts: "nothing" | "fields" | "payload";
  /** Every validator of a class runs, whether or not its key was sent. */
  readonly validates: boolean;
  /** A key that the class does not declare is refused. */
  readonly forbidsOtherKeys: boolean;
}

/** These change neither a value nor which validators run. */
const harmlessOptions: ReadonlySet<string> = new Set([
  ...["transform", "whitelist", "forbidNonWhitelisted", "forbidUnknownValues", "validateCustomDecorators"],
  ...["exceptionFactory", "errorHttpStatusCode", "errorFormat", "validationError", "stopAtFirstError"],
  ...["disableErrorMessages", "dismissDefaultMessages", "enableDebugMessages"],
]);
/** These change no value, but switch some validators off. */
const skippingOptions: ReadonlySet<string> = new Set([
  ...["skipMissingProperties", "skipUndefinedProperties", "skipNullProperties"],
  ...["groups", "strictGroups", "always"],
]);

const unreadPipe: PipeEffect = { converts: "payload", validates: false, forbidsOtherKeys: false };
const unreadOptions: PipeEffect = { ...unreadPipe, converts: "fields" };

/** A pipe is written as a class or as an instance. */
export function effectOfPipe(evaluation: Evaluation, written: ts.Node): PipeEffect {
  const pipe = evaluate(evaluation, written, topScope);
  if (pipe.kind !== "opaque" || !isExport(pipe.call ? pipe.parent : pipe, commonPackage, "ValidationPipe"))
    return unreadPipe;
  const argument = pipe.call?.node.arguments?.[0];
  if (!pipe.call || !argument) return { converts: "nothing", validates: true, forbidsOtherKeys: false };
  const options = completeValueOf(evaluation, evaluate(evaluation, argument, pipe.call.scope));
  const isOn = (key: string): boolean => truthOf(member(evaluation, options, key)) === true;
  const others = keysInForce(evaluation, options)?.filter((key) => !harmlessOptions.has(key));
  if (!others) return unreadOptions;
  const transforming = others.includes("transformOptions")
    ? keysInForce(evaluation, member(evaluation, options, "transformOptions"))
    : [];
  // Implicit conversion changes what was sent, and supplies nothing.
  const isKnown = (key: string): boolean =>
    key === "transformOptions"
      ? transforming?.every((each) => each === "enableImplicitConversion") === true
      : skippingOptions.has(key);
  if (!others.every(isKnown)) return unreadOptions;
  return {
    converts: transforming?.length ? "fields" : "nothing",
    validates: !others.some((key) => skippingOptions.has(key)),
    forbidsOtherKeys: isOn("whitelist") && isOn("forbidNonWhitelisted"),
  };
}
