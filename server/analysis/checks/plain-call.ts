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
import { mismatchOf } from "../types/assignability.js";
import type { PlainParameter } from "../types/signatures.js";

/** What TypeScript would say of the direct call. Of several overloads, the one that comes closest speaks. */
export function plainProblems(name: string, callable: Plain, args: ArgumentShapes, dialect: Dialect): Problem[] {
  const attempts = callable.overloads.map(({ parameters }) => {
    const wanted = parameters.map((each) => (dialect.strict || each.typed ? each : { ...each, optional: !each.rest }));
    return overloadProblems(name, wanted, args, callable.checksNull);
  });
  const distance = (problems: Problem[]): number =>
    problems.reduce((sum, { code }) => sum + (code === "argument-count" ? 1000 : code === "argument-type" ? 10 : 1), 0);
  return attempts.sort((a, b) => distance(a) - distance(b))[0] ?? [];
}

function overloadProblems(
  name: string,
  parameters: readonly PlainParameter[],
  args: ArgumentShapes,
  checksNull: boolean,
): Problem[] {
  const count = countProblem(name, parameters, args);
  const problems = count ? [count] : [];
  args.known.forEach((shape, argument) => {
    const parameter = parameters[argument] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
    if (!parameter) return;
    const subject = `${name}: ${describeArgument(argument, parameter.name)}`;
    const found = mismatchOf(shape, parameter.shape, { checksNull, lenient: false });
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
  const members = shape.members.filter((member) => member.kind !== "constant" || member.value !== undefined);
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
