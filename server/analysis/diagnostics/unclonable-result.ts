import * as ts from "typescript/ast";
import { located } from "../../../shared/analysis.js";
import type { Evaluation } from "../flow/evaluation.js";
import { usesOfArgument } from "../flow/uses.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import type { FunctionValue } from "../flow/values/value.js";
import type { Entry } from "../index/records.js";
import { CulpritSearch, describeCulprit } from "../signatures/unclonable.js";
import { tableOf } from "../sites/dialect.js";
import { refusal } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { contains, fileOf, hasSyntaxError, placeOf } from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

export const unclonableResult: DiagnosticKind = {
  code: "unclonable-result",
  severity: "error",
  isLocal: true,
  summary: "A result cannot be sent to another process.",
  explanation:
    "It underlines the part of a handler's result, or of `event.returnValue`, that cannot be cloned. Send plain data.",
  example: {
    files: {
      "main.js": 'const { ipcMain } = require("electron");\n\nipcMain.handle("open", () => ({ id: 1, close() {} }));\n',
    },
    fix: { from: ", close() {}", to: "" },
  },
  check: ({ snapshot, entries }) => entries.flatMap(({ entry }) => checkReplies(snapshot, entry)),
};

function checkReplies(snapshot: Snapshot, { site, name }: Entry): Finding[] {
  const { cloned, reply } = tableOf(site);
  if (!cloned || reply === undefined || !name.handler || hasSyntaxError(site.call)) return [];
  const handler = valueOfTerm(snapshot.evaluation, name.handler);
  if (handler.kind !== "function") return [];
  const isReturned = reply === "return";
  const replies = isReturned ? returnedBy(handler.node) : assignedReplies(snapshot.evaluation, handler, reply);
  return replies.flatMap((node) => {
    const culprit = new CulpritSearch(snapshot).find(node, handler.scope, isReturned);
    if (!culprit) return [];
    const { trail, path } = culprit;
    const inFile = trail.filter((each) => fileOf(each) === fileOf(site.call));
    // A wrapper's own `return` serves many handlers, so what the registration itself holds comes first.
    const outer = inFile.find((each) => contains(site.call, each)) ?? inFile[0];
    const shown = outer && partWithin(outer, inFile);
    const message = located(`${name.text}: the result`, path, describeCulprit(culprit));
    const related = shown ? [] : [{ place: placeOf(node), message: "the result is given here" }];
    return reported(
      {
        place: shown ? placeOf(shown) : name.place,
        message,
        related,
        proof: refusal("platform", { isDirect: !culprit.isUnsure }),
      },
      site,
    );
  });
}

/** The innermost item of the literals in an expression that the trail leads through. */
function partWithin(outer: ts.Node, trail: readonly ts.Node[]): ts.Node {
  const isItem = ({ parent }: ts.Node): boolean =>
    ts.isObjectLiteralElementLike(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isArrayLiteralExpression(parent);
  return trail.findLast((each) => contains(outer, each) && isItem(each)) ?? outer;
}

/** What a handler assigns to a property of one of its parameters, such as `0.returnValue`. */
function assignedReplies(evaluation: Evaluation, handler: FunctionValue, position: string): ts.Node[] {
  const [index, key] = position.split(".");
  return usesOfArgument(evaluation, handler, Number(index)).flatMap(
    (use) => (use.kind === "changed" && use.key === key && use.written) || [],
  );
}
