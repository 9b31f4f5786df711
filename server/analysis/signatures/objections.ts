// What a handler's own code does with one argument, whatever its types say. The argument is bound to the parameter, and
// each use on a path that this value takes is tried: `point.x` throws on `null`, and `words.trim()` on a number.
//
// What must hold: an objection `throws` only where every call with this argument gets to that line, and nothing catches
// the error. A test of any argument that cannot be decided ends the path, since it may be there to keep this value out.

import * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import { anyShape, describeShape, didYouMean, misspellingHint, within } from "../../../shared/analysis.js";
import { alternativesIn, isNothing, undefinedShape } from "../checker/unions.js";
import { isMet } from "../flow/conditions.js";
import type { Evaluation } from "../flow/evaluation.js";
import { addingMethods } from "../flow/library/containers.js";
import type { Use, UseOfKind } from "../flow/use.js";
import { allUses, hopsTo, isOriginal, onlyShows, precedes } from "../flow/use.js";
import { anyKey, usesOfArgument } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { enter } from "../flow/values/invocation.js";
import type { FunctionValue, Term, Value } from "../flow/values/value.js";
import { constant, topScope, unknown } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { walk } from "../syntax/control-flow.js";
import { declarationOf } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { contains, enclosingFunction, nameNode } from "../syntax/nodes.js";
import { returnsIn } from "../syntax/returns.js";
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

/** `args` are all that the handler gets, of which the one at `position` is tried. */
export function objectionTo(
  evaluation: Evaluation,
  handler: FunctionValue,
  args: readonly Shape[],
  position: number,
): Objection | undefined {
  const objections: Objection[] = [];
  for (const shape of alternativesIn(args[position] ?? anyShape)) {
    const items = args.map((each, index) => ({ value: valueOfShape(index === position ? shape : each, handler.node) }));
    const scope = enter(handler, { items, rest: unknown }, handler.node, handler.scope);
    const found = shape.kind === "any" ? undefined : new Trial(evaluation, shape).run({ ...handler, scope }, position);
    if (!found) return undefined;
    objections.push(found);
  }
  return objections.find(({ throws }) => !throws) ?? objections[0];
}

/** As much of a shape as tests can be decided by. */
function valueOfShape(shape: Shape, node: FunctionNode): Value {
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

/** Whether a call with the argument `surely` gets to a node, `maybe` does, or does not as far as can be told. */
type Reach = "surely" | "maybe" | undefined;

class Trial {
  constructor(
    private readonly evaluation: Evaluation,
    private readonly argument: Shape,
  ) {}

  run(handler: FunctionValue, position: number): Objection | undefined {
    let calls = 0;
    const unread = new Set<Use>();
    const enters = (use: Use): boolean =>
      hopsTo(use).length <= maximumDepth && ++calls <= maximumCalls && this.#reach(use.node, use) !== undefined;
    const goesOn = (use: Use): boolean =>
      use.likeness === "same" && this.#partAt(use) !== undefined && (use.kind !== "passed" || enters(use));
    const uses = allUses(usesOfArgument(this.evaluation, handler, position), (use) => {
      const isRead = goesOn(use);
      if (!isRead && use.kind === "passed") unread.add(use);
      return isRead;
    });
    const objections = uses.flatMap((use): Objection[] => {
      const found = use.likeness === "same" && use.packed.length === 0 ? this.#objectionAt(use, uses) : undefined;
      if (!found || uses.some((other) => mayAlter(other, use, unread.has(other)))) return [];
      const reaches = [
        ...hopsTo(use)
          .slice(0, -1)
          .map((hop) => this.#reach(hop.node, hop)),
        this.#reach(found.at, use),
      ];
      return reaches.includes(undefined) ? [] : [{ ...found, throws: found.throws && !reaches.includes("maybe") }];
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
        if (
          ts.isOptionalChain(use.call) ||
          (isLacking && this.evaluation.files.holding(`prototype.${last}`).length > 0)
        )
          return undefined;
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
        const refusal = throwsBehind(use).find((statement) => this.#reach(statement, use) === "surely");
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

  #reach(node: ts.Node, { fn, scope }: Use): Reach {
    if (!fn) return undefined;
    const outcomeOf = (inner: ts.Node): Reach | "never" => {
      const conditions = conditionsOver(inner).filter(({ test }) => contains(fn, test));
      const outcomes = conditions.map((condition) => isMet(this.evaluation, condition, scope));
      if (outcomes.includes(false)) return "never";
      const open = conditions.filter((_, index) => outcomes[index] === undefined);
      return open.length === 0 ? "surely" : open.some(({ test }) => dependsOnArguments(test, fn)) ? undefined : "maybe";
    };
    const own = outcomeOf(node);
    if (own === "never" || own === undefined) return undefined;
    const exits = returnsIn(enclosingFunction(node) ?? fn)
      .filter(({ end }) => end <= node.pos)
      .map(outcomeOf);
    if (exits.includes(undefined) || exits.includes("surely")) return undefined;
    let isSure = own === "surely" && !exits.includes("maybe") && !("asteriskToken" in fn && fn.asteriskToken);
    for (let inner = node; inner !== fn && inner.parent; inner = inner.parent) {
      const outer: ts.Node = inner.parent;
      // The right of `a ?? b` and the arguments in `a?.(b)` run only for some values.
      if (ts.isBinaryExpression(outer) && inner === outer.right && /\?\?|[|&]{2}=/.test(outer.operatorToken.getText()))
        return undefined;
      if ((ts.isBindingElement(outer) || ts.isParameterDeclaration(outer)) && inner === outer.initializer)
        return undefined;
      if (ts.isIterationStatement(outer, false) && inner === outer.statement) {
        if (dependsOnArguments(outer, fn, inner)) return undefined;
        isSure = false;
      }
      const isCaught = ts.isTryStatement(outer) && outer.catchClause !== undefined && inner !== outer.finallyBlock;
      isSure &&=
        !isCaught &&
        !(ts.isOptionalChain(outer) && inner !== (outer as ts.CallExpression).expression) &&
        (outer === fn || !ts.isFunctionLikeDeclaration(outer));
    }
    return isSure ? "surely" : "maybe";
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

/** Whether one use may have changed what a later one finds, by a write or by handing an object to code that is not read. */
function mayAlter(earlier: Use, use: Use, isUnread: boolean): boolean {
  const written = earlier.kind === "called" ? earlier.path.slice(0, -1) : earlier.path;
  const isAbove = written.length < use.path.length && written.every((key, index) => key === use.path[index]);
  if (!isAbove || earlier === use || !isOriginal(earlier)) return false;
  if (earlier.kind === "changed") return earlier.key === undefined || earlier.key === use.path[written.length];
  return (
    precedes(earlier, use) &&
    (isUnread ||
      earlier.kind === "stored" ||
      earlier.kind === "escapes" ||
      (earlier.kind === "called" && addingMethods.has(earlier.path.at(-1) ?? "")))
  );
}

/** Whether code reads a parameter or a variable of a function, whose value may come from an argument. */
function dependsOnArguments(code: ts.Node, fn: FunctionNode, except?: ts.Node): boolean {
  const isOwn = (node: ts.Node): boolean => {
    const declaration =
      nameNode(node.parent) === node && !ts.isShorthandPropertyAssignment(node.parent)
        ? undefined
        : declarationOf(node);
    return declaration !== undefined && contains(fn, declaration);
  };
  let isFound = isOwn(code);
  walk(code, (node) => {
    isFound ||= isOwn(node);
    return !isFound && node !== except;
  });
  return isFound;
}

/** The shape under a key. It is `undefinedShape` itself where the value is known to lack the key. */
function partOf(shape: Shape, key: string): Shape | undefined {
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
