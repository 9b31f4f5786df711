// The one walk forward: where does a value go? It follows variables, patterns, literals, results and the functions of
// the workspace. Whoever asks filters the answer, and writes no walk of their own.
//
// What must hold: every way that the value takes ends in a use. Where the walk cannot go on, that use is `escapes`,
// `stored` or `returned`, so "nothing changes it" may be concluded from their absence.

import * as ts from "typescript/ast";
import { comparedWith } from "../syntax/equality.js";
import { declarationOf, isExported, isFree, referencesTo } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import {
  enclosingFunction,
  hasModifier,
  hasSyntaxError,
  keyText,
  nameNode,
  namesIn,
  parametersOf,
  unwrap,
  withWrapping,
} from "../syntax/nodes.js";
import { isOnlyTested } from "../syntax/value-uses.js";
import { allCallersOf, mentionsOfWord } from "./callers.js";
import type { Evaluation } from "./evaluation.js";
import { searchingMethods } from "./library/containers.js";
import { effectOf } from "./library/effects.js";
import { isDependencyList } from "./library/functions.js";
import { limits } from "./limits.js";
import { reachingAt } from "./reaching.js";
import { calleesOf } from "./sources.js";
import type { Action, Carrier, Handover, Likeness, Use, UseOfKind } from "./use.js";
import { handoverAt } from "./use.js";
import { constructorOf } from "./values/classes.js";
import { evaluate } from "./values/expressions.js";
import { elementsOf, enter, termsOf } from "./values/invocation.js";
import { member } from "./values/members.js";
import { assignmentAt } from "./values/mutation.js";
import { isChange } from "./values/tables.js";
import type { FunctionValue, Scope, Value } from "./values/value.js";
import { alternatives, makerOf, needOf, topScope } from "./values/value.js";
import { wordFor } from "./words.js";

/** The uses of an expression, or of the variable or parameter that a declaration declares. */
export function usesOf(evaluation: Evaluation, node: ts.Node, scope: Scope): Use[] {
  return new Walk(evaluation, undefined).from(startAt(node, scope));
}

/** The same for an expression that makes an object or a function, through fields, exports and results as well. */
export function usesEverywhere(evaluation: Evaluation, maker: ts.Node, scope: Scope): Use[] {
  return new Walk(evaluation, maker).from(startAt(maker, scope));
}

/** The uses of what a function gets as the argument at `position`. */
export function usesOfArgument(evaluation: Evaluation, fn: FunctionValue, position: number): Use[] {
  return new Walk(evaluation, undefined).intoFunction(fn, position, startAt(fn.node, fn.scope), false);
}

interface Place extends Carrier {
  /** The declarations that have held the value on the way here. To meet one again is to go round in a circle. */
  readonly holders: readonly ts.Node[];
  /** The call that was entered last, and the place from which that was done. */
  readonly frame: { readonly fn: ts.Node; readonly call: ts.Node; readonly outer: Place } | undefined;
}

function startAt(node: ts.Node, scope: Scope): Place {
  return {
    node,
    scope,
    path: [],
    packed: [],
    likeness: "same",
    defaults: [],
    without: [],
    fn: undefined,
    from: undefined,
    holders: [],
    frame: undefined,
  };
}

const likenesses: readonly Likeness[] = ["same", "perhaps", "copy", "derived"];

function lessLike(place: Place, likeness: Likeness): Place {
  return likenesses.indexOf(likeness) > likenesses.indexOf(place.likeness) ? { ...place, likeness } : place;
}

function packedUnder(place: Place, key: string | undefined): Place {
  return { ...place, packed: [key ?? anyKey, ...place.packed] };
}

/** Stands in `packed` and `path` for a key that is not known. */
export const anyKey = "*";

function use(place: Place, action: Action, next?: (from: Use) => readonly Use[]): Use[] {
  let following: readonly Use[] | undefined;
  const made: Use = { ...place, ...action, next: () => (following ??= next?.(made) ?? []) };
  return [made];
}

class Walk {
  #steps = 0;
  /** The words that the value has been searched for under. */
  readonly #words = new Set<string>();

  constructor(
    private readonly evaluation: Evaluation,
    /** What makes the value, where it is to be followed beyond its own file and function. */
    private readonly maker: ts.Node | undefined,
  ) {}

  from(place: Place): Use[] {
    const { node } = place;
    const isDeclaration = !ts.isExpression(node) && nameNode(node) !== undefined;
    return isDeclaration ? this.#intoDeclaration(node, place) : this.#at(node, place);
  }

  /** With `isSpread`, the value is a list whose items are the arguments from `position` on. */
  intoFunction(fn: FunctionValue, position: number, place: Place, isSpread: boolean): Use[] {
    const { node } = fn;
    if (!node.body || hasSyntaxError(node)) return use(place, { kind: "escapes" });
    const [item, ...packed] = place.packed;
    if (isSpread && !/^\d+$/.test(item ?? "")) return use(place, { kind: "escapes" });
    const index = position + (fn.bound?.length ?? 0) + (isSpread ? Number(item) : 0);
    const inside = { ...place, fn: node, packed: isSpread ? packed : place.packed };
    const parameters = parametersOf(node);
    const restAt = parameters.findIndex(({ dotDotDotToken }) => dotDotDotToken);
    const isGathered = restAt >= 0 && restAt <= index;
    const parameter = parameters[isGathered ? restAt : index];
    return [
      // A subclass or a decorator may have put another function in this one's place.
      ...(fn.overridable || hasModifier(node, ts.SyntaxKind.Decorator) ? use(place, { kind: "escapes" }) : []),
      ...(parameter
        ? this.#intoDeclaration(parameter, isGathered ? packedUnder(inside, `${index - restAt}`) : inside)
        : []),
      ...argumentsObjectsOf(node).flatMap((each) => this.#at(each, { ...packedUnder(inside, `${index}`), node: each })),
    ];
  }

  #intoDeclaration(declaration: ts.Node, outside: Place): Use[] {
    if (outside.holders.includes(declaration)) return [];
    const hasDefault = !ts.isVariableDeclaration(declaration) && (declaration as ts.BindingElement).initializer;
    const defaults =
      hasDefault && outside.packed.length === 0 ? [...outside.defaults, outside.path.length] : outside.defaults;
    // What holds the value in a variable may be changed through that variable.
    const isBoxed =
      outside.packed.length > 0 && ts.isVariableDeclaration(declaration) && ts.isIdentifier(declaration.name);
    const place = {
      ...(isBoxed ? lessLike(outside, "perhaps") : outside),
      defaults,
      holders: [...outside.holders, declaration],
    };
    const name = nameNode(declaration);
    if (name && ts.isBindingPattern(name)) return this.#intoPattern(name, { ...place, node: name });
    const local = referencesTo(declaration).flatMap((node) => {
      if (assignmentAt(node)) return [];
      const { hasInitialValue, assignments } = reachingAt(node, declaration);
      const isOther = assignments.length > 0 || !hasInitialValue;
      return this.#at(node, { ...(isOther ? lessLike(place, "perhaps") : place), node });
    });
    const isProperty =
      ts.isParameterDeclaration(declaration) && declaration.modifiers?.some((each) => !ts.isDecorator(each));
    return isExported(declaration) || isProperty ? [...local, ...this.#underWord(keyText(name), place)] : local;
  }

  #intoPattern(pattern: ts.BindingPattern, place: Place): Use[] {
    const elements = [...pattern.elements].filter(
      (each) => ts.isBindingElement(each) && each.name,
    ) as ts.BindingElement[];
    const keyOf = (element: ts.BindingElement): string | undefined =>
      ts.isArrayBindingPattern(pattern)
        ? `${[...pattern.elements].indexOf(element)}`
        : keyText(element.propertyName ?? element.name);
    const parts = elements.flatMap((element) => {
      if (!element.dotDotDotToken)
        return this.#intoPart(place, keyOf(element), element, (part) => this.#intoDeclaration(element, part));
      const [key, ...packed] = place.packed;
      const without = elements.flatMap((each) => (each === element ? [] : (keyOf(each) ?? [])));
      if (key === undefined) return this.#intoDeclaration(element, { ...lessLike(place, "copy"), without });
      if (without.includes(key)) return [];
      const moved =
        ts.isArrayBindingPattern(pattern) && key !== anyKey ? `${Number(key) - Number(keyOf(element))}` : key;
      return this.#intoDeclaration(element, { ...place, packed: [moved, ...packed] });
    });
    const isIterated = ts.isArrayBindingPattern(pattern) && place.packed.length === 0;
    return isIterated ? [...use(place, { kind: "iterated" }), ...parts] : parts;
  }

  /** Reading a key takes the value out of what it is packed in, or else takes a part of the value. */
  #intoPart(place: Place, key: string | undefined, at: UseOfKind<"read">["at"], goOn: (part: Place) => Use[]): Use[] {
    const [outer, ...packed] = place.packed;
    if (outer === undefined) {
      return use(place, { kind: "read", key, at }, (from) =>
        goOn({ ...place, node: at, path: [...place.path, key ?? anyKey], from }),
      );
    }
    if (key === outer) return goOn({ ...place, node: at, packed });
    return key === undefined || outer === anyKey ? goOn({ ...lessLike(place, "perhaps"), node: at, packed }) : [];
  }

  /** What the code around an expression does with it. */
  #at(expression: ts.Node, place: Place): Use[] {
    if (++this.#steps > limits.uses) return use(place, { kind: "escapes" });
    const node = withWrapping(expression);
    const { parent } = node;
    const isWhole = place.packed.length === 0;
    const others = comparedWith(node);
    if (others) return isWhole ? use(place, { kind: "compared", others }) : [];
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || ts.isTypeQueryNode(parent)) return [];
    if (isOnlyTested(node)) return isWhole ? use(place, { kind: "tested" }) : [];
    if (ts.isVariableDeclaration(parent)) return this.#intoDeclaration(parent, place);
    if (ts.isAccessExpression(parent)) return this.#atAccess(parent, node, place);
    if (ts.isBinaryExpression(parent)) return this.#atOperator(parent, node, place);
    if (ts.isConditionalExpression(parent)) return this.#at(parent, lessLike(place, "perhaps"));
    if (ts.isTemplateSpan(parent)) return this.#intoText(parent.parent, place);
    if (ts.isCallOrNewExpression(parent) && parent.expression === node)
      return use(place, isWhole ? { kind: "called", call: parent } : { kind: "escapes" });
    const handover = handoverAt(node);
    if (handover) return this.#atArgument(handover, place);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return this.#outOfFunction(node, place);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return this.#intoLoop(parent, place);
    if (ts.isPropertyDeclaration(parent)) return this.#underWord(keyText(parent.name), place);
    if (ts.isExportSpecifier(parent)) return this.#underWord(parent.name.text, place);
    return this.#intoLiteral(node, place);
  }

  #atAccess(access: ts.AccessExpression, node: ts.Node, place: Place): Use[] {
    const isWhole = place.packed.length === 0;
    if (access.expression !== node)
      return isWhole ? use(place, { kind: "key", table: access.expression, lookup: access }) : [];
    const written =
      ts.isElementAccessExpression(access) && evaluate(this.evaluation, access.argumentExpression, place.scope);
    const key = written ? (written.kind === "constant" ? String(written.value) : undefined) : keyText(nameNode(access));
    const assignment = assignmentAt(access);
    if (assignment) {
      if (isWhole) return use(place, { kind: "changed", key, written: assignment.value });
      // After `box.slot = other`, the box no longer holds the value.
      return key === undefined || key === place.packed[0] ? use(place, { kind: "escapes" }) : [];
    }
    const isCalled = ts.isCallExpression(access.parent) && access.parent.expression === access;
    // A method of what holds the value, such as `list.forEach`, may hand it to anything.
    if (!isWhole && isCalled && key !== place.packed[0]) return use(place, { kind: "escapes" });
    return this.#intoPart(place, key, access, (part) => this.#at(access, part));
  }

  #atOperator(operation: ts.BinaryExpression, node: ts.Node, place: Place): Use[] {
    const { kind } = operation.operatorToken;
    const isLeft = operation.left === node;
    const tested = place.packed.length === 0 ? use(place, { kind: "tested" }) : [];
    switch (kind) {
      case ts.SyntaxKind.InKeyword:
        return isLeft ? use(place, { kind: "key", table: operation.right, lookup: operation }) : tested;
      case ts.SyntaxKind.InstanceOfKeyword:
        return tested;
      case ts.SyntaxKind.CommaToken:
        return isLeft ? [] : this.#at(operation, place);
      case ts.SyntaxKind.AmpersandAmpersandToken:
        return isLeft ? tested : this.#at(operation, lessLike(place, "perhaps"));
      case ts.SyntaxKind.BarBarToken:
      case ts.SyntaxKind.QuestionQuestionToken:
        return [...(isLeft ? tested : []), ...this.#at(operation, lessLike(place, "perhaps"))];
    }
    if (!ts.isAssignmentOperator(kind)) return this.#at(operation, { ...lessLike(place, "derived"), packed: [] });
    const stored = assignmentAt(operation.left)?.value ? place : lessLike(place, "derived");
    const target = unwrap(operation.left);
    const variable = declarationOf(target);
    const later = variable
      ? this.#intoDeclaration(variable, lessLike(stored, "perhaps"))
      : this.#underWord(wordFor(node), stored);
    return [...later, ...this.#at(operation, stored)];
  }

  #intoText(template: ts.Node, place: Place): Use[] {
    // Words before a value make a sentence, as in `Unknown message ${type}`.
    const isSentence = ts.isTemplateExpression(template) && /\w \w+:? ['"]?$/.test(template.head.text);
    return isSentence
      ? use(place, { kind: "shown" })
      : this.#at(template, { ...lessLike(place, "derived"), packed: [] });
  }

  #atArgument(handover: Handover, place: Place): Use[] {
    const { call, callee, position } = handover;
    const targets = calleesOf(this.evaluation, { node: callee, scope: place.scope });
    const [effect, otherEffect] = new Set(targets.map(effectOf));
    switch (otherEffect ? undefined : effect) {
      case "shows":
        return use(place, { kind: "shown" });
      case "tests":
        return use(place, { kind: "tested" });
      case "keeps":
        return this.#at(call, place);
      case "copies":
        return this.#at(call, lessLike(place, "copy"));
      case "derives":
        return this.#at(call, { ...lessLike(place, "derived"), packed: [] });
      case "changes":
        if (position !== 0) return this.#at(call, lessLike(place, "copy"));
        return [...use(place, { kind: "changed", key: undefined, written: undefined }), ...this.#at(call, place)];
    }
    const isRead = targets.some(({ kind }) => kind === "function");
    if (!isRead && position === 0 && ts.isPropertyAccessExpression(callee) && searchingMethods.has(callee.name.text))
      return place.packed.length === 0 ? use(place, { kind: "key", table: callee.expression, lookup: call }) : [];
    const inside = isRead && targets.length > 1 ? lessLike(place, "perhaps") : place;
    return use(place, { kind: "passed", ...handover }, (from) =>
      targets.flatMap((target) => this.#intoCall(target, handover, { ...inside, from })),
    );
  }

  #intoCall(target: Value, { call, args, position, isSpread }: Handover, place: Place): Use[] {
    const { scope, frame } = place;
    const fn = target.kind === "class" ? constructorOf(this.evaluation, target) : target;
    let depth = 0;
    for (let outer = frame; outer; outer = outer.outer.frame) {
      // What a function does with the value in a call of itself is known from its first call.
      if (outer.call === call) return [];
      depth++;
    }
    if (fn?.kind !== "function" || position < 0 || depth >= limits.callDepth)
      return use(place, { kind: "escapes", target });
    const terms =
      isSpread && !args.some(ts.isSpreadElement)
        ? elementsOf(this.evaluation, args[0] && { node: args[0], scope })
        : termsOf(this.evaluation, args, scope);
    const inside = {
      ...place,
      scope: enter(fn, terms, call, scope),
      holders: [],
      frame: { fn: fn.node, call, outer: place },
    };
    return this.intoFunction(fn, position, inside, isSpread);
  }

  #outOfFunction(returned: ts.Node, place: Place): Use[] {
    const fn = enclosingFunction(returned);
    const { frame } = place;
    if (frame && frame.fn === fn) {
      const { scope, holders, frame: outerFrame, fn: outerFn } = frame.outer;
      return this.#at(frame.call, {
        ...lessLike(place, "perhaps"),
        node: frame.call,
        scope,
        holders,
        frame: outerFrame,
        fn: outerFn,
      });
    }
    const isNew = fn && this.maker && !place.holders.includes(fn);
    const callers = isNew ? allCallersOf(this.evaluation, fn) : undefined;
    if (!fn || !callers) return use(place, { kind: "returned" });
    const outside = { ...place, scope: topScope, holders: [...place.holders, fn], frame: undefined };
    // Each call makes an object of its own, so where the scope says which call it was, only that one counts.
    const entered = callers.filter(({ call }) => place.scope.calls.includes(call));
    return (entered.length > 0 ? entered : callers).flatMap(({ call }) => this.#at(call, { ...outside, node: call }));
  }

  #intoLoop(loop: ts.ForOfStatement | ts.ForInStatement, place: Place): Use[] {
    if (ts.isForInStatement(loop)) return use(place, { kind: "tested" });
    if (place.packed.length === 0) return use(place, { kind: "iterated" });
    const [variable] = ts.isVariableDeclarationList(loop.initializer) ? loop.initializer.declarations : [];
    const item = { ...lessLike(place, "perhaps"), packed: place.packed.slice(1) };
    return variable ? this.#intoDeclaration(variable, item) : use(place, { kind: "escapes" });
  }

  /** `{ key: value }`, `[value]` and their spreads. */
  #intoLiteral(node: ts.Node, place: Place): Use[] {
    const { parent } = node;
    if (ts.isComputedPropertyName(parent))
      return use(place, { kind: "key", table: parent.parent.parent, lookup: parent });
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      const { properties } = parent.parent as ts.ObjectLiteralExpression;
      const mayBeReplaced = properties.some((other) => other.pos > parent.pos && ts.isSpreadAssignment(other));
      return this.#at(
        parent.parent,
        packedUnder(mayBeReplaced ? lessLike(place, "perhaps") : place, keyText(parent.name)),
      );
    }
    if (ts.isSpreadAssignment(parent))
      return this.#at(parent.parent, lessLike(place, place.packed.length > 0 ? "perhaps" : "copy"));
    if (ts.isSpreadElement(parent)) {
      if (place.packed.length === 0) return use(place, { kind: "iterated" });
      return this.#at(parent.parent, { ...place, packed: [anyKey, ...place.packed.slice(1)] });
    }
    if (!ts.isArrayLiteralExpression(parent)) return use(place, { kind: "escapes" });
    if (isDependencyList(parent)) return [];
    const before = [...parent.elements].filter(({ pos }) => pos < node.pos);
    return this.#at(parent, packedUnder(place, before.some(ts.isSpreadElement) ? undefined : `${before.length}`));
  }

  /** Goes on at the expressions that end in the word under which the value is stored, and that may have it. */
  #underWord(word: string | undefined, place: Place): Use[] {
    const { evaluation, maker } = this;
    const mentions =
      maker && word !== undefined && place.path.length === 0 ? mentionsOfWord(evaluation, word) : undefined;
    if (!mentions || word === undefined) return use(place, { kind: "stored" });
    if (this.#words.has(word)) return [];
    this.#words.add(word);
    const isVisited = (node: ts.Node): boolean => place.holders.some((holder) => holder === declarationOf(node));
    return mentions.flatMap((node) => {
      if (assignmentAt(node) || isVisited(node)) return [];
      const whole = evaluate(evaluation, node, topScope);
      const values = alternatives(place.packed.reduce((owner, key) => member(evaluation, owner, key), whole));
      const uses = (): Use[] =>
        this.#at(node, { ...lessLike(place, "perhaps"), node, scope: topScope, frame: undefined });
      if (
        values.some(
          (value) => makerOf(value) === maker || (needOf(value)?.declaration === place.holders.at(-1) && needOf(value)),
        )
      )
        return uses();
      // What is not known may be the value, or any other thing that goes by the same word.
      const mayBeIt = values.some((value) => value.kind === "opaque" && value.root.kind !== "package");
      return mayBeIt && isChange(node) ? use(place, { kind: "escapes" }) : [];
    });
  }
}

/** The places where a function reads its own `arguments`. */
export function argumentsObjectsOf(fn: FunctionNode): ts.Node[] {
  const ownsArguments = (node: ts.Node): boolean => ts.isFunctionLikeDeclaration(node) && !ts.isArrowFunction(node);
  return namesIn(fn.getSourceFile(), "arguments").filter(
    (name) => ts.findAncestor(name, ownsArguments) === fn && isFree(name) && nameNode(name.parent) !== name,
  );
}
