import type * as ts from "typescript/ast";
import {
  type ArgumentShapes,
  countProblem,
  describeArgument,
  describeShape,
  located,
  mismatch,
  misspellingHint,
  nearest,
  type Problem,
  type Shape,
  uncountedProblem,
  unknownMessage,
} from "../../../shared/analysis.js";
import { undefinedShape } from "../checker/unions.js";
import { NamePattern } from "../index/name-pattern.js";
import type { Dialect } from "../sites/dialect.js";
import { type AssignOptions, type Mismatch, mismatchOf } from "./assignability.js";
import type { Plain } from "./callable.js";
import type { PlainParameter } from "./plain-signatures.js";

export interface PlainProblem extends Problem {
  /** The validator that refuses the value before the handler runs. */
  readonly refusedAt?: ts.Node;
}

/** What TypeScript would say of the direct call. Of several overloads, the one that comes closest speaks. */
export function plainProblems(
  name: string,
  callable: Plain,
  args: ArgumentShapes,
  dialect: Dialect,
  narrowed = false,
): PlainProblem[] {
  if (callable.ignoresAll) return [];
  // Across a host's boundary nobody has had to narrow a type, so only one that cannot fit is a fault.
  const options = { checksNull: callable.checksNull, lenient: narrowed || !dialect.strict };
  const attempts = callable.overloads.map(({ parameters }) => {
    const count = dialect.strict
      ? countProblem(name, parameters, args)
      : uncountedProblem(
          name,
          parameters.map((each) => ({ ...each, takesUndefined: takesUndefined(each) })),
          args,
        );
    const hinted = count && count.argument < args.known.length ? withShiftHint(count, callable, dialect) : count;
    return [...(hinted ? [hinted] : []), ...argumentProblems(name, parameters, args, options)];
  });
  const distance = (problems: Problem[]): number =>
    problems.reduce((sum, { code }) => sum + (code === "argument-count" ? 1000 : code === "argument-type" ? 10 : 1), 0);
  return attempts.sort((a, b) => distance(a) - distance(b))[0] ?? [];
}

const isUndefined = (shape: Shape): boolean => shape.kind === "constant" && shape.value === undefined;

function takesUndefined({ shape, guard }: PlainParameter): boolean {
  if (guard?.type) return false;
  return !mismatchOf(undefinedShape, shape, { checksNull: true, lenient: false });
}

/** A handler that forgets an injected parameter has all its own shifted, which shows as a surplus. */
function withShiftHint(surplus: Problem, { injected: [first] }: Plain, { injectedNames = [] }: Dialect): Problem {
  const written = (first?.name ?? first?.declaration?.getText() ?? "").replace(/^_+/, "").toLowerCase();
  if (written === "" || injectedNames.some((each) => NamePattern.parse(each).matches(written))) return surplus;
  const which = `the handler's first parameter${first?.name ? `, ${first.name},` : ""}`;
  return { ...surplus, message: `${surplus.message}; ${which} is filled in by the platform, and not by the call` };
}

function argumentProblems(
  name: string,
  parameters: readonly PlainParameter[],
  args: ArgumentShapes,
  options: AssignOptions,
): PlainProblem[] {
  const problems: PlainProblem[] = [];
  args.known.forEach((shape, argument) => {
    const parameter = parameters[argument] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
    if (!parameter) return;
    const subject = `${name}: ${describeArgument(argument, parameter.name)}`;
    const refusal = parameter.guard?.refusalOf(shape);
    if (refusal) {
      const { path, sentence, isDoubtful, at } = refusal;
      const code = isDoubtful ? "unknown-property" : "argument-type";
      problems.push({ code, message: located(subject, path, sentence), argument, path, ...(at && { refusedAt: at }) });
      return;
    }
    const found = mismatchOf(shape, parameter.shape, options);
    if (found) {
      const sentence = mismatch(
        describeShape(withoutUndefined(found.target)),
        describeShape(found.source),
        lackOf(found),
      );
      problems.push({
        code: "argument-type",
        message: located(subject, found.path, sentence),
        argument,
        path: found.path,
      });
    } else problems.push(...misspelledKeys(subject, shape, withoutUndefined(parameter.shape), argument));
  });
  return problems;
}

function lackOf({ missing, source, target }: Mismatch): string | undefined {
  if (missing === undefined) return undefined;
  const keysOf = (shape: Shape): string[] => (shape.kind === "object" ? [...shape.fields.keys()] : []);
  const strangers = keysOf(source).filter((key) => !keysOf(target).includes(key));
  return lackReason(missing, strangers);
}

/** Names the key that is missing, and beside it one of the value's other keys that looks like a slip for it. */
export function lackReason(missing: string, otherKeys: Iterable<string>): string {
  return `it lacks ${JSON.stringify(missing)}${misspellingHint(missing, otherKeys)}`;
}

function withoutUndefined(shape: Shape): Shape {
  if (shape.kind !== "union") return shape;
  const members = shape.members.filter((member) => !isUndefined(member));
  return members.length === 1 ? (members[0] as Shape) : { kind: "union", members };
}

/** A further key is passed along unharmed, so it is worth a word only where it looks like a slip for an optional one. */
function misspelledKeys(subject: string, source: Shape, target: Shape, argument: number): Problem[] {
  if (source.kind !== "object" || !source.exact || target.kind !== "object" || target.rest) return [];
  const absent = [...target.fields.keys()].filter((key) => !source.fields.has(key));
  return [...source.fields.keys()].flatMap((key): Problem[] => {
    const suggestion = target.fields.has(key) ? undefined : nearest(key, absent);
    if (suggestion === undefined) return [];
    const message = located(subject, [], unknownMessage("key", key, suggestion));
    return [{ code: "unknown-property", message, argument, path: [key], suggestion }];
  });
}
