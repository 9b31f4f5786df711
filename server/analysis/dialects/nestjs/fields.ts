// What the decorators on one field of a class say about the values that it takes.

import type * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import { type Decoration, decorationsOf } from "../../sites/decorations.js";
import { keysInForce } from "../options.js";

/** What a validator lets pass. None of these takes `null` or `undefined`. */
export type Wanted = "a string" | "a number" | "an integer" | "a boolean" | "an array" | "a value";

export interface Validator {
  readonly decoration: Decoration;
  readonly wanted: Wanted;
}

export interface FieldRules {
  /** Those of its validators whose test is known. */
  readonly validators: readonly Validator[];
  /** With `@IsOptional()`, no validator runs for `null` and `undefined`. */
  readonly isOptional: boolean;
  /** A decorator may put another value in the place of what was sent. */
  readonly isConverted: boolean;
  /** A decorator may supply a value, or switch the validators off. */
  readonly isUnread: boolean;
}

/** Each validator with the number of its own arguments, after which come the options that all validators share. */
const validatorsByWant: Readonly<Record<Wanted, Readonly<Record<string, number>>>> = {
  "a string": {
    ...{ IsString: 0, IsMongoId: 0, IsJWT: 0, IsAscii: 0, IsLowercase: 0, IsUppercase: 0, IsHexColor: 0 },
    ...{ IsEmail: 1, IsUUID: 1, IsUrl: 1, IsDateString: 1, IsISO8601: 1, IsNumberString: 1, IsPhoneNumber: 1 },
    ...{ IsAlpha: 1, IsAlphanumeric: 1, IsStrongPassword: 1, Matches: 1, MinLength: 1, MaxLength: 1, Length: 1 },
  },
  "a number": { IsNumber: 1, IsPositive: 0, IsNegative: 0, Min: 1, Max: 1 },
  "an integer": { IsInt: 0 },
  "a boolean": { IsBoolean: 0 },
  "an array": { IsArray: 0, ArrayNotEmpty: 0, ArrayMinSize: 1, ArrayMaxSize: 1 },
  "a value": { IsDefined: 0, IsNotEmpty: 0, IsEnum: 1, IsObject: 0 },
};
const harmlessValidatorOptions: readonly string[] = ["message", "context"];

/** The decorators of these packages only describe a class or a field. */
const describingPackages: ReadonlySet<string | undefined> = new Set([
  ...["@nestjs/swagger", "@nestjs/graphql", "@nestjs/mongoose", "typeorm", "@mikro-orm/core"],
]);

export function onlyDescribes({ specifier }: Decoration): boolean {
  return describingPackages.has(specifier);
}

export function rulesOfField(evaluation: Evaluation, declaration: ts.Node | undefined): FieldRules {
  const decorations = decorationsOf(evaluation, declaration);
  const has = (name: string): boolean => decorations.some((each) => each.name === name);
  const others = decorations.filter((each) => each.specifier !== "class-validator" && !onlyDescribes(each));
  // These two run only for a key that was sent.
  const onlyConverts = ({ specifier, name }: Decoration): boolean =>
    specifier === "class-transformer" && (name === "Type" || name === "Transform");
  return {
    validators: decorations.flatMap((each) => validatorOf(evaluation, each) ?? []),
    isOptional: has("IsOptional"),
    isConverted: others.length > 0,
    isUnread: has("ValidateIf") || has("ValidatePromise") || !others.every(onlyConverts),
  };
}

function validatorOf(evaluation: Evaluation, decoration: Decoration): Validator | undefined {
  const { name, specifier, args } = decoration;
  const [wanted, counts] = Object.entries(validatorsByWant).find(([, each]) => Object.hasOwn(each, name)) ?? [];
  if (specifier !== "class-validator" || !counts) return undefined;
  const isHarmless = (argument: ts.Node): boolean => {
    const value = evaluate(evaluation, argument, topScope);
    return (
      value.kind === "constant" ||
      keysInForce(evaluation, value)?.every((key) => harmlessValidatorOptions.includes(key)) === true
    );
  };
  return args.slice(counts[name]).every(isHarmless) ? { decoration, wanted: wanted as Wanted } : undefined;
}
