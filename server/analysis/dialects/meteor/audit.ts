import type { Evaluation } from "../../flow/evaluation.js";
import { isOutOfSight, usesOfWhole } from "../../flow/use.js";
import { usesOfArgument } from "../../flow/uses.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import type { FunctionValue } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import { handedArguments } from "../../signatures/call-arguments.js";
import type { DialectFault } from "../../snapshot/fault.js";
import { refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { referencesTo } from "../../syntax/lexical.js";
import { enclosingFunction, fileOf, keyText, parametersOf, placeOf } from "../../syntax/nodes.js";
import { methodObjectRule } from "./dialect.js";
import { applicationOf, isInClientFolder } from "./loading.js";
import { usesPackage } from "./packages.js";
import { checkPackagePath } from "./read-patterns.js";

/** The methods of a collection call no `check`. */
const collectionMethods = /^(?:find|findOne|insert|update|upsert|remove)(?:Async)?$/;

/** The parameters that a call fills and no `check` can get, where `audit-argument-checks` makes that an error. */
export function unauditedParameters(snapshot: Snapshot, { site, name }: Entry): DialectFault[] {
  const { evaluation, files, names } = snapshot;
  const application = applicationOf(snapshot, site);
  if (!application || !usesPackage(files, application, "audit-argument-checks")) return [];
  // The packages that make method objects check the argument themselves, and a wrapper may.
  if (site.rule === methodObjectRule || site.steps.length !== 1 || isInClientFolder(snapshot, site)) return [];
  const fn = name.handler && valueOfTerm(evaluation, name.handler);
  const view = names.viewOf(site);
  if (fn?.kind !== "function" || fn.bound || !view || fileOf(fn.node) !== site.place.file) return [];
  if (files.isTest(site.place.file) || names.entriesNamed(view, name.text).length > 1) return [];
  const unchecked = parametersOf(fn.node).map((_, index) => !mayCheck(evaluation, fn, index));
  if (!unchecked.includes(true) || isReplaced(snapshot, site.method)) return [];
  const calls = names.uses(view, "call", name.text);
  return parametersOf(fn.node).flatMap((parameter, index) => {
    const isPassed = calls.some((call) => {
      // A last argument of unknown type is taken for no callback where the handler has a parameter for it.
      const { items, rest } = handedArguments(snapshot, call, call.args);
      return (
        items.length > index ||
        (items.length === index && rest && !call.args.rest && referencesTo(parameter).length > 0)
      );
    });
    if (!unchecked[index] || !isPassed) return [];
    const subject = keyText(parameter.name) ?? `argument ${index + 1}`;
    const message = `${name.text}: ${subject} is never passed to check(), so audit-argument-checks fails the call`;
    return { code: "unchecked-argument", proof: refusal("platform"), place: placeOf(parameter.name), message };
  });
}

/** Whether the workspace puts a function of its own in the place of one of Meteor's. */
function isReplaced({ files }: Snapshot, method: string): boolean {
  const assignment = new RegExp(`Meteor\\.${method}\\s*=[^=]`);
  return files.holding(`Meteor.${method}`).some((file) => assignment.test(files.code(file)));
}

/** Whether the very value of a parameter may get to a `check`. A check of its parts does not count in the audit. */
function mayCheck(evaluation: Evaluation, fn: FunctionValue, index: number): boolean {
  if (parametersOf(fn.node)[index]?.dotDotDotToken) return true;
  return usesOfWhole(usesOfArgument(evaluation, fn, index)).some((use) => {
    if (use.kind === "returned") return enclosingFunction(use.node) !== fn.node;
    if (use.kind !== "escapes" || use.target?.kind !== "opaque") return isOutOfSight(use);
    return !collectionMethods.test(use.target.name ?? "") && checkPackagePath(use.target) !== "Match.test";
  });
}
