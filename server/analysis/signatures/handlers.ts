import * as ts from "typescript/ast";
import type { Types } from "../checker/types.js";
import { asPassed } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { type FunctionValue, needOf, type Term, type Value } from "../flow/values/value.js";
import { declarationOf } from "../syntax/lexical.js";
import { contains, hasSyntaxError, isInJavaScript, isTransparent, nameNode } from "../syntax/nodes.js";
import { callSignaturesAt, type PlainParameter, type PlainSignature, readSignature } from "./plain-signatures.js";
import { completeSignature, type Handler } from "./wrapped-signatures.js";
import { writtenSignature } from "./written-signatures.js";

/** How many functions deep a parameter is followed, and how many functions are read for one handler. */
const maximumDepth = 6;
const maximumFunctions = 40;

/** Reads one entry's handler, through its casts and wrappers. */
export class HandlerReader {
  readonly #evaluation: Evaluation;
  readonly #types: Types;
  /** Whether a function takes other arguments than its type says. */
  readonly #converts: (value: Value) => boolean;
  readonly #entered: ts.Node[] = [];
  #functions = 0;

  constructor(evaluation: Evaluation, types: Types, converts: (value: Value) => boolean) {
    this.#evaluation = evaluation;
    this.#types = types;
    this.#converts = converts;
  }

  read(term: Term, value: Value, injected: number): Handler | undefined {
    if (value.kind === "union") return undefined;
    const fn = value.kind === "function" ? value : undefined;
    if (fn && isBroken(fn)) return undefined;
    const nodes = typedNodes(term, value);
    const isAsDeclared = fn && !fn.bound?.length && !nodes.some(ts.isAssertionExpression);
    const written = isAsDeclared && !nodes.some(ts.isCallExpression) ? writtenSignature(fn.node, injected) : undefined;
    const [typed] = nodes;
    const overloads = typed ? (written ? [withOrigins(written, typed, 0)] : this.#signaturesAt(typed)) : [];
    const [signature, rival] = overloads;
    if (fn && signature?.declaration === fn.node && !rival && !fn.bound?.length)
      return this.#complete(fn, signature, injected);
    const checksNull = typed !== undefined && this.#types.checksNull(fn?.node ?? typed);
    // The type of a callback says what a handler may take. The one that is passed may take less.
    const isCallback = needOf(value) !== undefined;
    const declared: Handler = {
      overloads: isCallback ? overloads.map(withAllOptional) : overloads,
      implementation: fn,
      wrappers: [],
      checksNull,
    };
    if (rival) return declared;
    const behind = this.#behind(term, value, typed, injected);
    if (!signature) return behind;
    const [inner, innerRival] = behind?.overloads ?? [];
    if (!behind || !inner || innerRival) return declared;
    const filled = filledIn(declared.overloads[0] as PlainSignature, inner);
    return { ...behind, overloads: [filled], checksNull: checksNull && behind.checksNull };
  }

  /** The function that stands behind a cast, a declared type or `bind`. */
  #behind(term: Term, value: Value, typed: ts.Node | undefined, injected: number): Handler | undefined {
    const passed = asPassed(term);
    if (passed.node && isTransparent(passed.node))
      return this.read({ node: passed.node.expression, scope: passed.scope }, value, injected);
    if (value.kind !== "function") return undefined;
    const own = ownNode(value);
    const skipped = value.bound?.length ?? 0;
    const overloads = own === typed ? [] : this.#signaturesAt(own);
    const [signature, rival] = overloads;
    if (!signature) return undefined;
    const whole: Handler =
      rival || signature.declaration !== value.node
        ? { overloads, implementation: value, wrappers: [], checksNull: this.#types.checksNull(own) }
        : this.#complete(value, signature, injected + skipped);
    const unbound = whole.overloads.map((each) => ({
      ...each,
      parameters: each.parameters.filter(({ rest }, index) => rest || index >= skipped),
    }));
    return { ...whole, overloads: unbound };
  }

  #signaturesAt(typed: ts.Node): PlainSignature[] {
    const overloads = this.#types.ask([typed], (checker, [node]) =>
      callSignaturesAt(checker, node as ts.Node).map((signature) => readSignature(checker, signature)),
    );
    return (overloads ?? []).map((each, index) => withOrigins(each, typed, index));
  }

  #complete(fn: FunctionValue, signature: PlainSignature, injected: number): Handler {
    const checksNull = this.#types.checksNull(fn.node);
    // Without null checks, a type that comes from the context does not show that the parameter is optional there.
    const mayBeOptional = ({ declaration, typed, rest }: PlainParameter): boolean =>
      !checksNull && typed && !rest && declaration?.type === undefined && !isInJavaScript(fn.node);
    const parameters = signature.parameters.map((each) => (mayBeOptional(each) ? { ...each, optional: true } : each));
    this.#entered.push(fn.node);
    try {
      return completeSignature(
        this.#evaluation,
        fn,
        { ...signature, parameters },
        injected,
        checksNull,
        (callee, count) => this.#readCallee(fn, callee, count),
      );
    } finally {
      this.#entered.pop();
    }
  }

  /** Only the workspace's functions and those that a wrapper is handed count. A package's often take more than they say. */
  #readCallee(caller: FunctionValue, callee: ts.Node, injected: number): Handler | undefined {
    if (this.#entered.length >= maximumDepth || ++this.#functions > maximumFunctions) return undefined;
    const term = { node: callee, scope: caller.scope };
    const value = valueOfTerm(this.#evaluation, term);
    if (value.kind === "function") {
      // One wrapper may stand in front of itself, with another handler each time.
      const isRecursive = value.scope.bindings.size === 0 && this.#entered.includes(value.node);
      return isRecursive ? undefined : this.read(term, value, injected);
    }
    const declaration = declarationOf(callee);
    const isHandedIn = declaration && ts.isParameterDeclaration(declaration) && !contains(caller.node, declaration);
    return isHandedIn && !this.#converts(value) ? this.read(term, value, injected) : undefined;
  }
}

function withOrigins(signature: PlainSignature, node: ts.Node, overload: number): PlainSignature {
  const firstElement = signature.parameters.findIndex(({ element }) => element !== undefined);
  const parameters = signature.parameters.map((each, position): PlainParameter => {
    if (each.element === undefined) return { ...each, origin: { node, overload, position, path: [] } };
    // The rest of a tuple has no type of its own to ask for.
    return each.rest ? each : { ...each, origin: { node, overload, position: firstElement, path: [each.element] } };
  });
  return { ...signature, parameters, results: [{ node, overload, isPromised: false }] };
}

function withAllOptional(signature: PlainSignature): PlainSignature {
  return { ...signature, parameters: signature.parameters.map((each) => ({ ...each, optional: !each.rest })) };
}

/** A declared signature, with the function's own parameters in the places of which it says nothing. */
function filledIn(declared: PlainSignature, own: PlainSignature): PlainSignature {
  const parameters = declared.parameters.flatMap((parameter, index): readonly PlainParameter[] => {
    const inner = own.parameters[index];
    const isOpen = parameter.shape.kind === "any";
    if (parameter.rest) return isOpen ? own.parameters.filter(({ rest }, at) => rest || at >= index) : [parameter];
    if (!inner || inner.rest) return [parameter];
    if (isOpen && inner.shape.kind !== "any") return [{ ...inner, optional: inner.optional || parameter.optional }];
    return [{ ...parameter, name: inner.name ?? parameter.name }];
  });
  const isErased = declared.parameters.some(({ rest, shape }) => rest && shape.kind === "any");
  return {
    ...declared,
    parameters: isErased && own.parameters.length === 0 ? [] : parameters,
    results: [...(declared.results ?? []), ...(own.results ?? [])],
  };
}

function isBroken({ node }: FunctionValue): boolean {
  return node.parameters.some(hasSyntaxError) || (node.body !== undefined && node.body.pos === node.body.end);
}

function ownNode({ node }: FunctionValue): ts.Node {
  return ts.isExpression(node) ? node : (nameNode(node) ?? node);
}

/**
 * The nodes whose types may be a handler's, best first. As it is written, it has the type that a direct call would
 * see; but a loop's variable has the type of all its rounds, and a function reached through `any` has none.
 */
export function typedNodes(handler: Term, value: Value): ts.Node[] {
  const { node, scope } = asPassed(handler) as { node?: ts.Node; scope?: { bindings: ReadonlyMap<ts.Node, Term> } };
  const fn = value.kind === "function" && !value.bound?.length ? value : undefined;
  const own = fn && ownNode(fn);
  if (node && ts.isAssertionExpression(node)) return [node];
  const isWritten = node && node !== fn?.node && (!own || scope?.bindings.size === 0);
  return [...(isWritten ? [node] : []), ...(own ? [own] : [])];
}
