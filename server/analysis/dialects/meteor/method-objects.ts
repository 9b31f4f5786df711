import * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import { type Terms, topScope } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import { shapesOf } from "../../signatures/call-arguments.js";
import { judgeCallable } from "../../signatures/judge.js";
import { termAtPosition } from "../../sites/positions.js";
import type { JudgedCall } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { fileOf, hasSyntaxError, namesIn, placeOf } from "../../syntax/nodes.js";
import { methodObjectRule } from "./dialect.js";

const callingMethods = ["call", "callAsync", "callPromise"];

/** The calls such as `reserve.call({ row: 1 })`, where `reserve` is a `ValidatedMethod`. They send their first argument. */
export function callsOfMethodObjects(snapshot: Snapshot, file: string): JudgedCall[] {
  const { files, names, callables } = snapshot;
  const tree = files.holding("ValidatedMethod").length > 0 ? files.tree(file) : undefined;
  return callingMethods
    .flatMap((method) => (tree ? namesIn(tree, method) : []))
    .flatMap((name): JudgedCall[] => {
      const { parent: callee } = name;
      const call = callee.parent;
      if (!ts.isPropertyAccessExpression(callee) || !ts.isCallExpression(call) || call.expression !== callee) return [];
      const [argument] = call.arguments;
      const entry = argument && !ts.isSpreadElement(argument) && entryOf(snapshot, callee.expression);
      const view = entry && names.viewOf(entry.site);
      if (!argument || !entry || !view || hasSyntaxError(call)) return [];
      const terms: Terms = { items: [{ node: argument, scope: topScope }], rest: undefined };
      const shapes = shapesOf(snapshot, terms);
      // A callback may stand in the argument's place.
      if (shapes.known[0]?.kind === "function") return [];
      const { callable, problems } = judgeCallable(snapshot, entry, callables.of(entry), view, shapes);
      return [{ call, entry, namePlace: placeOf(name), terms, isStrict: false, callable, problems }];
    });
}

/** A mixin may change what a method takes, and so may a subclass. */
function entryOf({ evaluation, names }: Snapshot, receiver: ts.Node): Entry | undefined {
  const value = evaluate(evaluation, receiver, topScope);
  const creation = value.kind === "opaque" && value.parent?.name === "ValidatedMethod" ? value.call?.node : undefined;
  const index = creation && names.indexOf(fileOf(creation));
  const entry =
    index && names.entriesIn(index).find(({ site }) => site.call === creation && site.rule === methodObjectRule);
  return entry && !termAtPosition(evaluation, entry.name.args, "0.mixins") ? entry : undefined;
}
