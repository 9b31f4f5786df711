// All that the server may import from the engine. The package does not export it.

export type { CallOptions } from "./call/options.js";
export { inject, receiver, resolve } from "./call/resolvers.js";
export { keysOf, type Parameter } from "./call/signature.js";
export { convert, tryConvert } from "./convert/convert.js";
export { converter } from "./convert/custom.js";
export type { Settings } from "./convert/settings.js";
export { t } from "./convert/t.js";
export { validator, validators } from "./convert/validators.js";
export { CallsightError } from "./errors/error.js";
export {
  describeArgument,
  didYouMean,
  duplicateNameMessage,
  located,
  mismatch,
  misspellingHint,
  unknownMessage,
  unknownNameMessage,
} from "./errors/messages.js";
export { nearest, within } from "./errors/nearest.js";
export { indexOf, parsePath } from "./inspect/path.js";
export { readJson } from "./parsers/json.js";
export { coercesAnything, jsonArguments, parameterFinder } from "./registry/json-arguments.js";
export { annotationsOf } from "./types/annotations.js";
export { describeExpected, describeType } from "./types/describe.js";
export { alternativesOf, coreOf, isOptional, isType, layersOf, type Type } from "./types/type.js";
export {
  inputOfSchema,
  isUndecided,
  schemaStandIn,
  unknownFunction,
  unknownValidator,
  withOtherKeys,
} from "./verdict/callbacks.js";
export { constantOf, shapeOf } from "./verdict/constants.js";
export { convertedArgument } from "./verdict/converted.js";
export { declaredShape } from "./verdict/declared-shape.js";
export { describeParameter, describeShape } from "./verdict/describe.js";
export { followReference, type ReferenceScope } from "./verdict/follow.js";
export { conversionSettings, countProblem, judgeCall, judgeValue, passedParameters } from "./verdict/judge.js";
export { type NamingMethod, nameRefusal } from "./verdict/names.js";
export { opaqueType, unknownValue } from "./verdict/opaque.js";
export { parseReference, type Span } from "./verdict/reference-spans.js";
export * from "./verdict/shape.js";
export { uncountedProblem } from "./verdict/uncounted.js";
export * from "./verdict/verdict.js";
