// What a handler's own code does with one argument, whatever its types say. The argument is bound to the parameter, and
// each use on a path that this value takes is tried: `point.x` throws on `null`, and `words.trim()` on a number.
//
// What must hold: an objection `throws` only where every call with this argument gets to that line, and nothing catches
// the error.

import * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import { anyShape, describeShape, didYouMean, misspellingHint, within } from "../../../shared/analysis.js";
import { alternativesIn, isNothing, undefinedShape } from "../checker/unions.js";
import { isMet } from "../flow/conditions.js";
import type { Evaluation } from "../flow/evaluation.js";
import { reachAlong, reachOf } from "../flow/reach.js";
import type { Use, UseOfKind } from "../flow/use.js";
import { allUses, hopsTo, isOutOfSight, onlyShows, precedes } from "../flow/use.js";
import { anyKey, usesOfArgument } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { enter } from "../flow/values/invocation.js";
import type { FunctionValue, Term, Value } from "../flow/values/value.js";
import { constant, topScope, unknown } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { walk } from "../syntax/control-flow.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { contains } from "../syntax/nodes.js";
import { isScalar, membersOf } from "./assignability.js";
import { reckonsWithAbsence } from "./key-reads.js";

export interface Objection {
  /** The keys that lead to the part at fault. */
  readonly path: readonly string[];
  /** What happens, such as `the handler reads "x" of null`. */
  readonly sentence: string;
  readonly at: ts.Node;
  /** The key that an object lacks, where that is the fault. */
  readonly lackedKey?: string;
  readonly throws: boolean;
}

/** How many calls deep a handler's code is tried, and how many calls are entered in all. */
const maximumDepth = 4;
const maximumCalls = 20;

export interface Trying {
  /** A dialect vouches that the handler's decorators put no other function in its place. */
  readonly isUnwrapped?: boolean | undefined;
  /** Whether some code is known not to run for this call. */
  readonly isAside?: ((node: ts.Node) => boolean) | undefined;
}

/** `args` are all that the handler gets, of which the one at `position` is tried. */
export function objectionTo(
  evaluation: Evaluation,
  handler: FunctionValue,
  args: readonly Shape[],
  position: number,
  trying: Trying = {},
): Objection | undefined {
  const objections: Objection[] = [];
  for (const shape of alternativesIn(args[position] ?? anyShape)) {
    const items = args.map((each, index) => ({ value: valueOfShape(index === position ? shape : each, handler.node) }));
    const scope = enter(handler, { items, rest: unknown }, handler.node, handler.scope);
    const found =
      shape.kind === "any" ? undefined : new Trial(evaluation, shape).run({ ...handler, scope }, position, trying);
    if (!found) return undefined;
    objections.push(found);
  }
  return objections.find(({ throws }) => !throws) ?? objections[0];
}

/** As much of a shape as tests can be decided by. */
export function valueOfShape(shape: Shape, node: FunctionNode): Value {
  const termOf = (part: Shape): Term => ({ value: valueOfShape(part, node) });
  if (shape.kind === "constant") return constant(shape.value);
  if (shape.kind === "primitive")
    return shape.name === "string" ? { kind: "text", parts: ["", ""], need: undefined } : unknown;
  if (shape.kind === "tuple") return { kind: "list", items: shape.elements.map(termOf), rest: undefined };
  if (shape.kind === "array") return { kind: "list", items: [], rest: unknown };
  if (shape.kind !== "object" || !shape.exact) return unknown;
  const assigned = new Map(
    [...shape.fields].map(([key, field]) => [key, [termOf(field.optional ? anyShape : field.shape)]]),
  );
  return { kind: "object", node, scope: topScope, assigned };
}

class Trial {
  constructor(
    private readonly evaluation: Evaluation,
    private readonly argument: Shape,
  ) {}

  run(handler: FunctionValue, position: number, { isUnwrapped, isAside = () => false }: Trying): Objection | undefined {
    let calls = 0;
    const unread = new Set<Use>();
    const enters = (use: Use): boolean =>
      hopsTo(use).length <= maximumDepth &&
      ++calls <= maximumCalls &&
      reachOf(this.evaluation, use.node, use) !== undefined;
    const goesOn = (use: Use): boolean =>
      use.likeness === "same" && this.#partAt(use) !== undefined && (use.kind !== "passed" || enters(use));
    const own = usesOfArgument(this.evaluation, handler, position).filter(
      ({ node, kind }) => !(isUnwrapped && kind === "escapes" && node === handler.node),
    );
    const uses = allUses(own, (use) => {
      if (isAside(use.node)) return false;
      const isRead = goesOn(use);
      if (!isRead && use.kind === "passed") unread.add(use);
      return isRead;
    }).filter(({ node }) => !isAside(node));
    const objections = uses.flatMap((use): Objection[] => {
      const found = use.likeness === "same" && use.packed.length === 0 ? this.#objectionAt(use, uses) : undefined;
      if (!found || uses.some((other) => this.#mayAlter(other, use, unread.has(other)))) return [];
      const reach = reachAlong(this.evaluation, found.at, use);
      return reach ? [{ ...found, throws: found.throws && reach === "surely" }] : [];
    });
    return objections.find(({ throws }) => throws) ?? objections[0];
  }

  /** The part of the argument that a use gets. Nothing where it is not known, or where a default takes its place. */
  #partAt({ path, defaults }: Pick<Use, "path" | "defaults">): Shape | undefined {
    let part: Shape | undefined = this.argument;
    for (let length = 0; part; length++) {
      if (
        defaults.includes(length) &&
        alternativesIn(part).some((each) => each.kind === "constant" && each.value === undefined)
      )
        return undefined;
      const key = path[length];
      if (key === undefined) return part.kind === "any" ? undefined : part;
      part = partOf(part, key);
    }
    return undefined;
  }

  #objectionAt(use: Use, all: readonly Use[]): Objection | undefined {
    const part = this.#partAt(use);
    if (!part) return undefined;
    const isAll = (test: (shape: Shape) => boolean): boolean => alternativesIn(part).every(test);
    const { path, node } = use;
    const got = describeShape(alternativesIn(part)[0] ?? part);
    const last = path.at(-1) ?? "";
    const owner = path.length > 0 ? this.#partAt({ ...use, path: path.slice(0, -1) }) : undefined;
    // For `42` and `value.title.trim()`, the fault is that a number has no title.
    const isLacking = owner !== undefined && part === undefinedShape;
    const fault = (doing: string, at: ts.Node, throws = true): Objection =>
      isLacking
        ? {
            path: path.slice(0, -1),
            lackedKey: last,
            sentence: `the handler needs ${JSON.stringify(last)}, which ${describeShape(owner)} lacks${hintFor(last, owner)}`,
            at,
            throws,
          }
        : { path, sentence: `the handler ${doing} ${got}`, at, throws };
    switch (use.kind) {
      case "read":
      case "changed": {
        const at = use.kind === "read" ? use.at : node;
        const doing = `${use.kind === "read" ? "reads" : "sets"} ${JSON.stringify(use.key ?? "a key")} of`;
        if (isAll(isNothing))
          return ts.isOptionalChain(at) || (use.kind === "changed" && use.key === undefined)
            ? undefined
            : fault(doing, at);
        const isMissed =
          use.kind === "read" && use.key !== undefined && isAll(isScalar) && partOf(part, use.key) === undefinedShape;
        return isMissed && !reckonsWithAbsence(use) ? fault(doing, at, false) : undefined;
      }
      case "called": {
        // A workspace may have added the method to a standard prototype.
        if (ts.isOptionalChain(use.call) || (isLacking && this.#mayInherit(owner, last))) return undefined;
        return isAll((shape) => isScalar(shape) || shape.kind === "tuple" || (shape.kind === "object" && shape.exact))
          ? fault("calls", use.call)
          : undefined;
      }
      case "iterated":
        return isAll((shape) =>
          isScalar(shape) ? !(Symbol.iterator in membersOf(shape)) : shape.kind === "object" && shape.exact,
        )
          ? fault("iterates over", node)
          : undefined;
      case "tested":
      case "compared":
      case "key": {
        // A branch of its own that throws, as one that is yet to be written does, is no fault of the caller.
        const isOwnLabel = (other: ts.Node): boolean => {
          const label = evaluate(this.evaluation, other, use.scope);
          return (
            part.kind === "constant" &&
            typeof part.value === "string" &&
            part.value !== "" &&
            label.kind === "constant" &&
            label.value === part.value
          );
        };
        if (use.kind === "compared" && use.others.some(isOwnLabel)) return undefined;
        const refusal = throwsBehind(use).find((statement) => this.#isDecidedFor(statement, use));
        return refusal
          ? fault("refuses", refusal)
          : use.kind === "compared"
            ? this.#missedLabel(use, part, all)
            : undefined;
      }
      default:
        return undefined;
    }
  }

  /** Whether the tests around a statement all let this value through. */
  #isDecidedFor(statement: ts.Node, use: Use): boolean {
    const { fn, scope } = use;
    const conditions = conditionsOver(statement).filter(({ test }) => fn && contains(fn, test));
    return conditions.every((condition) => isMet(this.evaluation, condition, scope) === true);
  }

  #mayInherit(owner: Shape, key: string): boolean {
    const { files } = this.evaluation;
    const standard = membersOf(owner).constructor.name;
    const extension = new RegExp(`${standard}\\.prototype(?:\\s*,|\\[|\\.[\\w$]+\\s*=[^=])`);
    return files
      .holding(`${standard}.prototype`)
      .some((file) => extension.test(files.code(file)) && files.holding(key).includes(file));
  }

  /** Whether one use may have changed what a later one finds, by a write or by handing an object to code that is not read. */
  #mayAlter(earlier: Use, use: Use, isUnread: boolean): boolean {
    if (earlier === use || earlier.likeness === "derived") return false;
    // `arguments[1] = …` writes to the parameter.
    if (earlier.kind === "escapes" && !earlier.target && earlier.packed.length > 0) return precedes(earlier, use);
    const path = earlier.kind === "called" ? earlier.path.slice(0, -1) : earlier.path;
    const owner = path.every((key, index) => key === use.path[index]) ? this.#partAt({ ...earlier, path }) : undefined;
    if (!owner || isScalar(owner)) return false;
    if (earlier.kind === "changed") return [undefined, "__proto__", use.path[path.length]].includes(earlier.key);
    // What is done through `value ?? {}`, a copy or a computed key is not tried, and may write to the parts.
    const isUntried = earlier.kind === "read" && (earlier.likeness !== "same" || earlier.key === undefined);
    const getsHold =
      isUnread || isUntried || isOutOfSight(earlier) || earlier.kind === "called" || earlier.kind === "iterated";
    return getsHold && path.length < use.path.length && precedes(earlier, use);
  }

  /** In `switch (action) { case "on": … }`, text that all but equals a label, or a value of another type, was meant for one. */
  #missedLabel(use: UseOfKind<"compared">, part: Shape, all: readonly Use[]): Objection | undefined {
    const alike = all.filter(({ path }) => path.join(".") === use.path.join("."));
    if (part.kind !== "constant" || isNothing(part)) return undefined;
    const labels = alike.flatMap((each) =>
      each.kind === "compared" ? each.others.map((other) => evaluate(this.evaluation, other, each.scope)) : [],
    );
    const texts = labels.flatMap((label) =>
      label.kind === "constant" && typeof label.value === "string" ? [label.value] : [],
    );
    if (texts.length < 2 || texts.length < labels.length || texts.includes(String(part.value))) return undefined;
    const near =
      typeof part.value === "string" ? texts.find((text) => within(text, 0, String(part.value), 0, 1)) : undefined;
    if (typeof part.value === "string" && (near === undefined || part.value.length < 4)) return undefined;
    if (alike.some((each) => !["compared", "tested"].includes(each.kind) && !onlyShows(each))) return undefined;
    return {
      path: use.path,
      sentence: `the handler has no case for ${describeShape(part)}${didYouMean(near)}`,
      at: use.node,
      throws: false,
    };
  }
}

/** The `throw` statements that a test of the value stands guard over. */
function throwsBehind({ node, fn }: Use): ts.Node[] {
  const guard = ts.findAncestor(node, (outer) => ts.isStatement(outer) || outer === fn);
  const found: ts.Node[] = [];
  if (!guard || !(ts.isIfStatement(guard) || ts.isSwitchStatement(guard))) return found;
  walk(guard, (inner) => {
    if (ts.isThrowStatement(inner)) found.push(inner);
    return !ts.isExpression(inner) && !ts.isFunctionLikeDeclaration(inner);
  });
  return found;
}

/** The shape under a key. It is `undefinedShape` itself where the value is known to lack the key. */
export function partOf(shape: Shape, key: string): Shape | undefined {
  if (key === anyKey || isNothing(shape)) return undefined;
  if (shape.kind === "object") {
    const field = shape.fields.get(key);
    if (field) return field.optional ? undefined : field.shape;
    return shape.exact && !(key in Object.prototype) ? undefinedShape : undefined;
  }
  if (/^\d+$/.test(key)) return shape.kind === "tuple" ? (shape.elements[Number(key)] ?? undefinedShape) : undefined;
  const isPlain = shape.kind === "tuple" || (isScalar(shape) && !shape.branded);
  return isPlain && !(key in membersOf(shape)) && !newerMembers.has(key) ? undefinedShape : undefined;
}

/** The members of standard prototypes that the oldest supported Node lacks, and an application's runtime may have. */
const newerMembers: ReadonlySet<string> = new Set([
  "isWellFormed",
  "toWellFormed",
  "toSorted",
  "toReversed",
  "toSpliced",
  "with",
]);

function hintFor(key: string, owner: Shape): string {
  return owner.kind === "object" ? misspellingHint(key, owner.fields.keys()) : "";
}
