import * as ts from "typescript/ast";
import { indexOf, parsePath } from "../../../../../shared/analysis.js";
import { fieldNames, formsOf, type Key, methodNames, partsUnder } from "../../../checker/members.js";
import { type Choice, carriersOf, nodeBefore, type Typed } from "../../../snapshot/cursor.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import { inspectionOf } from "./calls.js";
import { segmentsOf } from "./selectors.js";

/** The fields or methods that could stand at the cursor, where the string selects one for `callsight/inspect`. */
export function inspectionChoices(snapshot: Snapshot, file: string, offset: number, typed: Typed): Choice[] {
  const { evaluation, types } = snapshot;
  const node = nodeBefore(snapshot, file, offset);
  const item = node && carriersOf(node).at(-1);
  if (!item) return [];
  const list = ts.isArrayLiteralExpression(item.parent) ? item.parent : undefined;
  const selector = list ? (carriersOf(list).at(-1) as ts.Node) : item;
  const inspection = inspectionOf(evaluation, selector.parent);
  if (inspection?.selector !== selector || (list && inspection.wants === "method")) return [];

  const namesAfter = (keys: readonly Key[]): string[] =>
    types.ask([inspection.subject], (checker, [twin]) => {
      let forms = formsOf(checker, checker.getTypeAtLocation(twin as ts.Node));
      for (const key of keys) forms = forms.flatMap((form) => partsUnder(checker, form, key));
      return forms.flatMap((form) => (inspection.wants === "method" ? methodNames : fieldNames)(checker, form));
    }) ?? [];
  const whole = { start: 0, end: typed.text.length };
  if (inspection.wants === "method") return namesAfter([]).map((label) => ({ ...whole, label, kind: "method" }));
  if (!list) return pathChoices(typed, namesAfter);
  const position = [...list.elements].indexOf(item as ts.Expression);
  const keys = segmentsOf(evaluation, inspection).slice(0, position);
  if (keys.length < position) return [];
  return namesAfter(keys.map(({ key }) => key)).map((label) => ({ ...whole, label, kind: "key" }));
}

function pathChoices({ text, cursor }: Typed, namesAfter: (keys: readonly Key[]) => string[]): Choice[] {
  const before = parsePath(text.slice(0, cursor)).segments;
  const last = cursor === 0 ? { key: "", start: 0, end: 0 } : before.at(-1);
  if (!last || last.end !== cursor || typeof last.key === "number") return [];
  const { start } = last;
  const names = namesAfter(before.slice(0, -1).map(({ key }) => key));
  const quote = /^\[(["'])$/.exec(text.slice(Math.max(0, start - 2), start))?.[1];
  if (quote) {
    const closing = text.indexOf(`${quote}]`, cursor);
    const end = closing < 0 ? cursor : closing + 2;
    return names.map((label) => ({ label, kind: "key", start, end, text: `${escaped(label, quote)}${quote}]` }));
  }
  const end = cursor + text.slice(cursor).search(/[.[\]]|$/);
  return names.map((label) => {
    if (/^[^.[\]]+$/.test(label) && indexOf(label) === undefined) return { label, kind: "key", start, end };
    const bracketed = indexOf(label) === undefined ? `['${escaped(label, "'")}']` : `[${label}]`;
    // The brackets take the place of the dot.
    return { label, kind: "key", start: Math.max(0, start - 1), end, text: bracketed };
  });
}

function escaped(key: string, quote: string): string {
  return key.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`);
}
