import * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import { alternativesIn, isNothing, unionShape } from "../checker/unions.js";
import type { View } from "../index/name-index.js";
import type { Entry, Site } from "../index/records.js";
import { mismatchOf } from "../signatures/assignability.js";
import { callSignaturesAt, typeText } from "../signatures/plain-signatures.js";
import {
  type Claim,
  claimsAbout,
  handsResultBack,
  isAsync,
  typeArgumentClaims,
  unawaitedReads,
} from "../signatures/results/claims.js";
import { contradictionOf } from "../signatures/results/json-claims.js";
import { askResult } from "../signatures/type-origins.js";
import { type Fault, refusal, registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import {
  type FunctionNode,
  hasModifier,
  hasSyntaxError,
  isInJavaScript,
  placeOf,
  unwrap,
  withWrapping,
} from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";
import { withRegistry } from "./example.js";
import type { NameUse } from "./file-under-check.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

interface Result {
  readonly text: string;
  readonly shape: Shape;
  /** The same as `shape`, but for a promise. */
  readonly awaited: Shape;
  readonly awaitedText: string;
}

export const resultType: DiagnosticKind = {
  code: "result-type",
  severity: "error",
  isLocal: true,
  summary: "A result is used as a type that it cannot have.",
  explanation:
    "It underlines a type that is declared for a result, where TypeScript would refuse the same cast, or a property that is read from a promise for want of an `await`. On a platform that is a warning, since nothing throws there. It is an error where a property is read from a wrapper that returns nothing.",
  example: {
    files: withRegistry("createRegistry", 'registry.register("count", () => 3);\nregistry.call<string>("count");'),
    fix: { from: "<string>", to: "<number>" },
  },
  check: (file) => [
    ...file.uses.flatMap((use) => checkResultType(file.snapshot, use)),
    ...file.dialectFaults("result-type"),
  ],
};

function checkResultType(snapshot: Snapshot, { site, view, names }: NameUse): Finding[] {
  const { call, rule, steps } = site;
  if (site.role !== "call" || site.partial || !(rule.typedResult || rule.result)) return [];
  const entries = names.flatMap((each) => each.entries);
  const [entry] = entries;
  if (!entry || !ts.isCallExpression(call) || hasSyntaxError(call)) return [];
  const isHandedBack = handsResultBack(site);
  const claims = isHandedBack ? claimsAbout(snapshot.files, site, call) : typeArgumentClaims(site);
  const jsonFault = wrongJsonClaim(snapshot, claims, entries);
  if (jsonFault) return [reported(jsonFault, site)];
  if (!isHandedBack) return droppedResult(site, entry);
  const reads = unawaitedReads(call);
  if (claims.length === 0 && reads.length === 0) return [];
  const given = entries.flatMap((each) => resultsOf(snapshot, each, view) ?? [undefined]);
  if (given.length === 0 || !given.every((result) => result !== undefined)) return [];
  const isPromised = rule.result === "promise" || steps.some(({ target }) => isAsync(target));
  const results = isPromised ? given.map(promised) : given;
  const mayDefer = snapshot.codeOf(site.dialect).mayDeferResults;
  if (claims.length > 0 && mayDefer?.(snapshot, view)) results.push(...given.map(promised));
  const [fault] = [
    ...claims.flatMap((claim) => wrongClaim(snapshot, claim, results)),
    ...reads.flatMap((read) => forgottenAwait(site, read, results)),
  ];
  if (!fault) return [];
  const related = [...registeredHere(entry), ...(fault.related ?? [])];
  return [
    reported(
      {
        ...fault,
        message: `${entry.name.text} ${fault.message}`,
        related,
        proof: refusal(site.dialect.strict ? "declaration" : undefined),
      },
      site,
    ),
  ];
}

/** `ask("recipe").then(…)` throws where the wrapper `ask` makes the call and returns nothing. */
function droppedResult(site: Site, entry: Entry): Finding[] {
  const [{ call, target, via } = {}] = site.steps;
  const { parent: access } = withWrapping(site.call);
  if (
    !call ||
    !target?.body ||
    via ||
    ts.isConstructorDeclaration(target) ||
    isAsync(target) ||
    ("asteriskToken" in target && target.asteriskToken)
  )
    return [];
  if (
    returnedBy(target).length > 0 ||
    !ts.isPropertyAccessExpression(access) ||
    access.questionDotToken ||
    hasModifier(target, ts.SyntaxKind.Decorator)
  )
    return [];
  const message = `${entry.name.text} gives undefined here, which has no "${access.name.text}": the wrapper does not return the call's result`;
  return [
    reported(
      {
        place: placeOf(access.name),
        proof: refusal("platform"),
        message,
        related: [{ place: placeOf(site.steps[1]?.call ?? target), message: "the result is dropped here" }],
      },
      site,
    ),
  ];
}

function claimedResult({ types }: Snapshot, claim: Claim): Result | undefined {
  return types.ask([claim.node], (checker, [twin]) => {
    const type = claim.typeAt(checker, twin as ts.Node);
    // `void` says that the result is of no interest.
    return !type || (checker.getAwaitedType(type) ?? type).flags & TypeFlags.Void
      ? undefined
      : readResult(checker, type);
  });
}

/** The first declared type that fits the JSON of none of the handlers, where these stand in another language. */
function wrongJsonClaim(snapshot: Snapshot, claims: readonly Claim[], entries: readonly Entry[]): Fault | undefined {
  const sent = entries
    .map((entry) => snapshot.callables.of(entry))
    .flatMap((callable) => (callable.kind === "converting" && callable.returned) || []);
  for (const claim of sent.length === entries.length ? claims : []) {
    const claimed = claimedResult(snapshot, claim);
    const sentences = claimed ? sent.map((json) => contradictionOf(claimed.awaited, json)) : [undefined];
    if (sentences.includes(undefined)) continue;
    const message = `${entries[0]?.name.text} returns ${sentences[0]}`;
    return { place: placeOf(claim.shown), message, related: registeredHere(entries[0]) };
  }
  return undefined;
}

/** A declared type is an assertion, so it is wrong only where TypeScript would refuse the cast. */
function wrongClaim(snapshot: Snapshot, claim: Claim, results: readonly Result[]): Fault[] {
  const claimed = claimedResult(snapshot, claim);
  const [first] = results;
  if (!claimed || !first) return [];
  const fitsAwaited = (result: Result): boolean => overlaps(result.awaited, claimed.awaited);
  if (results.some((result) => fitsAwaited(result) && (claim.isAwaited || overlaps(result.shape, claimed.shape))))
    return [];
  const [actual, wanted] = claim.isAwaited ? [first.awaitedText, claimed.awaitedText] : [first.text, claimed.text];
  const hint = isPromise(first) && fitsAwaited(first) ? "; did you forget await?" : "";
  const related = claim.node === claim.shown ? [] : [{ place: placeOf(claim.node), message: "the type is given here" }];
  return [{ place: placeOf(claim.shown), message: `returns ${actual}, not ${wanted}${hint}`, related }];
}

/** A property that the awaited result has is missing from the promise. */
function forgottenAwait({ rule }: Site, read: ts.MemberName, results: readonly Result[]): Fault[] {
  const fields = new Map([[read.text, { shape: anyShape, optional: false }]]);
  const has = (shape: Shape): boolean =>
    shape.kind === "union"
      ? shape.members.some(has)
      : shape.kind === "object"
        ? shape.fields.has(read.text)
        : shape.kind !== "any" &&
          !mismatchOf(shape, { kind: "object", fields, exact: false }, { checksNull: true, lenient: false });
  const isMeant = ({ awaited }: Result): boolean =>
    rule.result === "outcome" ? read.text === "ok" || read.text === "value" : has(awaited);
  if (!results.every((result) => isPromise(result) && isMeant(result))) return [];
  return [{ place: placeOf(read), message: `returns a promise, which has no "${read.text}"; did you forget await?` }];
}

function isPromise({ shape }: Result): boolean {
  return shape.kind === "builtin" && shape.name === "Promise";
}

function promised(result: Result): Result {
  return { ...result, text: `Promise<${result.awaitedText}>`, shape: { kind: "builtin", name: "Promise" } };
}

/** In JavaScript, a variable or a property is typed by its first value, and may well hold others later. */
function hasReliableResult(fn: FunctionNode): boolean {
  const isStored = (node: ts.Node): boolean => ts.isIdentifier(node) || ts.isAccessExpression(node);
  return !isInJavaScript(fn) || fn.type !== undefined || !returnedBy(fn).map(unwrap).some(isStored);
}

function resultsOf({ types, callables }: Snapshot, entry: Entry, view: View): Result[] | undefined {
  const callable = callables.of(entry);
  if (callable.kind === "unknown" || !callable.typed) return undefined;
  if (callable.implementation && !hasReliableResult(callable.implementation.node)) return undefined;
  if (callable.kind === "plain") {
    const results = callable.overloads.map((overload) => askResult(types, overload, readResult));
    return results.every((result) => result !== undefined) ? results : undefined;
  }
  // A resolver may turn any result into a promise.
  const mayResolve = callable.optionsInForce(view.reach).some(({ options, unsure }) => unsure || options.resolvers);
  if (mayResolve) return undefined;
  return types.ask([callable.typed], (checker, [node]) =>
    callSignaturesAt(checker, node as ts.Node).map((signature) => readResult(checker, signature.getReturnType())),
  );
}

function readResult(checker: Checker, type: Type, isPromised = false): Result {
  const read = (each: Type): Shape => shapeOfType(checker, each, { target: true, checksNull: true });
  const awaited = checker.getAwaitedType(type) ?? type;
  const result: Result = {
    text: typeText(checker, type),
    shape: read(type),
    awaited: read(awaited),
    awaitedText: typeText(checker, awaited),
  };
  return isPromised ? promised(result) : result;
}

function overlaps(a: Shape, b: Shape): boolean {
  const options = { checksNull: false, lenient: true };
  if ([a, b].every((shape) => alternativesIn(shape).some(isNothing))) return true;
  const present = (shape: Shape): Shape => unionShape(alternativesIn(shape).filter((each) => !isNothing(each)));
  return !mismatchOf(present(a), present(b), options) || !mismatchOf(present(b), present(a), options);
}
