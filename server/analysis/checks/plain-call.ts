import {
  type ArgumentShapes,
  countProblem,
  describeArgument,
  describeShape,
  located,
  mismatch,
  nearest,
  type Problem,
  type Shape,
} from "../../../shared/analysis.js";
import type { Plain } from "../callables.js";
import type { Dialect } from "../dialects/dialect.js";
import { type AssignOptions, mismatchOf } from "../types/assignability.js";
import type { PlainParameter } from "../types/signatures.js";

/** What TypeScript would say of the direct call. Of several overloads, the one that comes closest speaks. */
export function plainProblems(
  name: string,
  callable: Plain,
  args: ArgumentShapes,
  dialect: Dialect,
  narrowed = false,
): Problem[] {
  if (callable.ignoresAll) return [];
  // Across a host's boundary nobody has had to narrow a type, so only one that cannot fit is a fault.
  const options = { checksNull: callable.checksNull, lenient: narrowed || !dialect.strict };
  const attempts = callable.overloads.map(({ parameters }) => {
    if (dialect.strict) return overloadProblems(name, parameters, args, options);
    // Nothing counts the arguments, so to leave one out is to pass `undefined`, and `undefined` or `null` is no surplus.
    const wanted = parameters.map((each) => ({
      ...each,
      optional: !each.rest && (each.optional || !mismatchOf(nothing, each.shape, { checksNull: true, lenient: false })),
    }));
    const known = args.known.slice(
      0,
      Math.max(
        parameters.length,
        args.known.findLastIndex((shape) => shape.kind !== "constant" || shape.value != null) + 1,
      ),
    );
    return overloadProblems(name, wanted, { ...args, known }, options).map((problem) =>
      withShiftHint(problem, callable, known.length),
    );
  });
  const distance = (problems: Problem[]): number =>
    problems.reduce((sum, { code }) => sum + (code === "argument-count" ? 1000 : code === "argument-type" ? 10 : 1), 0);
  return attempts.sort((a, b) => distance(a) - distance(b))[0] ?? [];
}

const nothing: Shape = { kind: "constant", value: undefined };
const isUndefined = (shape: Shape): boolean => shape.kind === "constant" && shape.value === undefined;

/** A handler that forgets an injected parameter has all its own shifted, which shows as a surplus. */
function withShiftHint(problem: Problem, { injected: [first] }: Plain, count: number): Problem {
  if (problem.code !== "argument-count" || problem.argument >= count || !first) return problem;
  if (/^_*(?:e|ev|evt)?$|event|editor/i.test(first.name ?? first.declaration?.getText() ?? "")) return problem;
  return {
    ...problem,
    message: `${problem.message}; the handler's first parameter${first.name ? `, ${first.name},` : ""} is filled in by the registry`,
  };
}

function overloadProblems(
  name: string,
  parameters: readonly PlainParameter[],
  args: ArgumentShapes,
  options: AssignOptions,
): Problem[] {
  const count = countProblem(name, parameters, args);
  const problems = count ? [count] : [];
  args.known.forEach((shape, argument) => {
    const parameter = parameters[argument] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
    if (!parameter) return;
    const subject = `${name}: ${describeArgument(argument, parameter.name)}`;
    const found = mismatchOf(shape, parameter.shape, options);
    if (found) {
      const reason = found.missing === undefined ? undefined : `it lacks ${JSON.stringify(found.missing)}`;
      const sentence = mismatch(describeShape(withoutUndefined(found.target)), describeShape(found.source), reason);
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
    const message = located(
      subject,
      [],
      `unknown key ${JSON.stringify(key)}; did you mean ${JSON.stringify(suggestion)}?`,
    );
    return [{ code: "unknown-property", message, argument, path: [key], suggestion }];
  });
}
