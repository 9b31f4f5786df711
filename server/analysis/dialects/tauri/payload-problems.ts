// The engine judges a payload as it would a strict conversion. These are the points in which Tauri and serde differ.

import { alternativesOf, anyShape, isOptional, located, type Shape, type Type } from "../../../../shared/analysis.js";
import { alternativesIn } from "../../checker/unions.js";
import type { CallProblem } from "../../signatures/judge.js";
import { type Transport, typesUnder } from "./as-json.js";
import { otherKeysOf } from "./lower-derived.js";

export interface Payload {
  /** What each message starts with. */
  readonly subject: string;
  /** The payload as the script writes it. */
  readonly sent: Shape;
  readonly type: Type;
  /** The keys that the command reads when it is built for another target. */
  readonly keysOfTwins: readonly string[];
  readonly transport: Transport;
}

type Path = CallProblem["path"];

export function revisedProblems(problems: readonly CallProblem[], payload: Payload): CallProblem[] {
  const revised = problems.flatMap((problem) =>
    problem.code === "unknown-property" ? ofOtherKey(problem, payload) : withCause(problem, payload),
  );
  return withKeysRegrouped([...revised, ...reservedKeys(payload)], payload);
}

function shapeAt(root: Shape, path: Path): Shape {
  return path.reduce<Shape>((shape, step) => {
    if (shape.kind === "tuple") return shape.elements[Number(step)] ?? anyShape;
    return (shape.kind === "object" && shape.fields.get(String(step))?.shape) || anyShape;
  }, root);
}

function objectsAt(type: Type, path: Path): Extract<Type, { kind: "object" }>[] {
  const types = path.reduce<Type[]>(typesUnder, [type]).flatMap(alternativesOf);
  return types.filter((each) => each.kind === "object");
}

/** A key that no field takes is dropped, unless serde refuses it or code that was not read may take it. */
function ofOtherKey(problem: CallProblem, { sent, type, keysOfTwins }: Payload): CallProblem[] {
  const { path, message } = problem;
  if (path.length === 1 && keysOfTwins.includes(String(path[0]))) return [];
  const fates = objectsAt(type, path.slice(0, -1)).map(otherKeysOf);
  if (fates.includes("unread")) return [];
  if (fates.length === 0 || fates.includes(undefined)) return [problem];
  // A key whose value is `undefined` is not sent.
  const isSent = alternativesIn(shapeAt(sent, path)).every(
    (each) => each.kind !== "any" && !(each.kind === "constant" && each.value === undefined),
  );
  return [{ ...problem, message: message.replace("the handler never gets", "serde refuses"), isRefused: isSent }];
}

/** The message speaks of what arrives, so it says where that is not what was written. */
function withCause(problem: CallProblem, { sent, transport }: Payload): CallProblem {
  const shape = shapeAt(sent, problem.path);
  const causes: Readonly<Record<string, string | false>> = {
    Promise: "JSON sends a promise as {}; did you forget await?",
    RegExp: "JSON sends a RegExp as {}",
    set: "JSON sends a Set as {}",
    function: "JSON does not send a function",
    Uint8Array: transport.version === 1 && "Tauri 1 sends a Uint8Array as an object, so pass Array.from(…)",
  };
  const cause = causes[shape.kind === "builtin" ? shape.name : shape.kind];
  return cause ? { ...problem, message: `${problem.message}; ${cause}` } : problem;
}

/** Tauri 1 spreads the arguments into its own message, which has these keys itself. */
function reservedKeys({ subject, sent, type, transport }: Payload): CallProblem[] {
  if (transport.version !== 1 || sent.kind !== "object") return [];
  return ["cmd", "callback", "error"].flatMap((key): CallProblem[] => {
    const [reader] = typesUnder([type], key);
    if (!reader || !sent.fields.has(key)) return [];
    const message = located(subject, [key], "Tauri 1 keeps this key for itself, so the parameter needs another name");
    return [{ code: "argument-type", message, argument: 0, path: [key], isRefused: !isOptional(reader) }];
  });
}

/** `{ shelf: 2, sealed: true }` for `fn find(filter: Filter)` is one mistake, however many keys it has. */
function withKeysRegrouped(problems: CallProblem[], { subject, sent, type }: Payload): CallProblem[] {
  const strays = problems.filter(({ code, path }) => code === "unknown-property" && path.length === 1);
  const [root] = objectsAt(type, []);
  if (!root || sent.kind !== "object") return problems;
  const candidates = [...root.fields]
    .filter(([name]) => !sent.fields.has(name))
    .map(([name, field]) => ({
      name,
      field,
      own: strays.filter(({ path }) => typesUnder(objectsAt(field, []), String(path[0])).length > 0),
    }))
    .sort((a, b) => b.own.length - a.own.length);
  const [best, rival] = candidates;
  if (!best || best.own.length === 0 || best.own.length === rival?.own.length) return problems;
  const keys = best.own.map(({ path }) => String(path[0]));
  const listed = keys.map((key) => JSON.stringify(key)).join(", ");
  const sentence = `${keys.length > 1 ? `the keys ${listed} belong` : `the key ${listed} belongs`} under ${JSON.stringify(best.name)}`;
  const isNeeded = !isOptional(best.field);
  const regrouped: CallProblem = {
    code: "argument-type",
    message: located(subject, [], sentence),
    argument: 0,
    path: [],
    isRefused: isNeeded,
    regrouping: { keys, under: best.name },
  };
  const isLackOfKey = ({ code, path }: CallProblem): boolean =>
    isNeeded && code === "argument-type" && path.length === 0;
  return [regrouped, ...problems.filter((each) => !best.own.includes(each) && !isLackOfKey(each))];
}
