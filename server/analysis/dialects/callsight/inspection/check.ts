import type * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { anyShape, located, nearest, type Shape, unknownMessage } from "../../../../../shared/analysis.js";
import {
  fieldNames,
  formsOf,
  isOpen,
  type Key,
  methodNames,
  partsUnder,
  propertyOf,
} from "../../../checker/members.js";
import { topScope } from "../../../flow/values/value.js";
import { argumentShape } from "../../../signatures/argument-shapes.js";
import type { DialectFault, JudgedCall } from "../../../snapshot/fault.js";
import { refusal } from "../../../snapshot/fault.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import { hasSyntaxError, isInJavaScript, unwrap, writtenProperties } from "../../../syntax/nodes.js";
import { type Inspection, inspectionsIn } from "./calls.js";
import { judgeMethodCall } from "./check-arguments.js";
import { type Segment, segmentsOf } from "./selectors.js";

/** Checks the constant paths and method names that a file gives to `callsight/inspect`. */
export function checkInspections(snapshot: Snapshot, file: string): { faults: DialectFault[]; calls: JudgedCall[] } {
  const { evaluation } = snapshot;
  const read = inspectionsIn(evaluation, file)
    .filter(({ call }) => !hasSyntaxError(call))
    .map((inspection) => ({ inspection, segments: segmentsOf(evaluation, inspection) }));
  const keysGivenTo = (word: Inspection["word"]): Set<string> =>
    new Set(read.flatMap((each) => (each.inspection.word === word ? each.segments.map(({ key }) => `${key}`) : [])));
  const [asked, written] = [keysGivenTo("hasPath"), keysGivenTo("setPath")];
  const faults: DialectFault[] = [];
  const calls: JudgedCall[] = [];
  for (const { inspection, segments } of read) {
    if (segments.length === 0 || toleratesAbsence(inspection)) continue;
    // The file knows better than the type where it asks for a key first, or adds it.
    const isExpected = (key: Key): boolean =>
      asked.has(`${key}`) || (inspection.word !== "setPath" && written.has(`${key}`));
    const found = unknownSegment(snapshot, inspection, segments, isExpected);
    if (found) faults.push(found);
    const isCall = !found && inspection.wants === "method";
    const call = isCall ? judgeMethodCall(snapshot, inspection, `${segments[0]?.key}`) : undefined;
    if (call) calls.push(call);
  }
  return { faults, calls };
}

function toleratesAbsence({ word, rest }: Inspection): boolean {
  if (word !== "getPath" && word !== "setPath") return word === "hasPath";
  const [options, key] = word === "getPath" ? [rest[0], "fallback"] : [rest[1], "create"];
  return options !== undefined && (writtenProperties(unwrap(options))?.has(key) ?? true);
}

function unknownSegment(
  { evaluation, types }: Snapshot,
  { subject, wants, word }: Inspection,
  segments: readonly Segment[],
  isExpected: (key: Key) => boolean,
): DialectFault | undefined {
  let literal: Shape | undefined = argumentShape(evaluation, { node: subject, scope: topScope }, () => anyShape);
  return types.ask([subject], (checker, [twin]) => {
    let forms = formsOf(checker, checker.getTypeAtLocation(twin as ts.Node));
    for (const [index, { key, place, spelled }] of segments.entries()) {
      const fields = literal?.kind === "object" ? literal.fields : undefined;
      literal = literal?.kind === "tuple" ? literal.elements[Number(key)] : fields?.get(`${key}`)?.shape;
      const isData = literal !== undefined && ["constant", "object", "tuple"].includes(literal.kind);
      const isAbsent = fields
        ? !literal || (wants === "method" && isData)
        : !isInJavaScript(subject) && isUnlisted(checker, forms, key, wants);
      if (!isAbsent) {
        if (index === segments.length - 1) break;
        // What one member of a union leaves open, the other members cannot rule out further down.
        const isLost = (form: Type): boolean =>
          isOpen(checker, form, key, wants) && partsUnder(checker, form, key).length === 0;
        forms = forms.some(isLost) ? [] : forms.flatMap((form) => partsUnder(checker, form, key));
        continue;
      }
      if (isExpected(key)) break;
      const names = forms.flatMap((form) => (wants === "method" ? methodNames : fieldNames)(checker, form));
      const suggestion = nearest(`${key}`, names);
      const isCertain = fields !== undefined && !(word === "setPath" && index === segments.length - 1);
      if (!isCertain && suggestion === undefined) break;
      const path = segments.slice(0, index).map((each) => each.key);
      const message = located("", path, unknownMessage(wants === "method" ? "method" : "key", `${key}`, suggestion));
      const found: DialectFault = {
        code: "unknown-name",
        proof: refusal("platform", { isClosed: isCertain }),
        place,
        message,
      };
      const fits = spelled && suggestion !== undefined && !/[.[\]"'\\]/.test(suggestion);
      return fits ? { ...found, suggestion: { place, text: suggestion } } : found;
    }
    return undefined;
  });
}

function isUnlisted(checker: Checker, forms: readonly Type[], key: Key, wants: Inspection["wants"]): boolean {
  return forms.length > 0 && !forms.some((form) => propertyOf(checker, form, key) || isOpen(checker, form, key, wants));
}
