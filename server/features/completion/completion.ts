import { type CompletionItem, CompletionItemKind, type CompletionList, type Range } from "vscode-languageserver";
import type { Choice } from "../../analysis/snapshot/cursor.js";
import { keySource } from "../../analysis/syntax/source-text.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { keepsMarkup } from "../embedded-edits.js";
import { markup } from "../markup.js";
import { nameItems } from "./name-items.js";
import { type TypedString, typedString } from "./typed-string.js";
import { keysOnOffer, valueChoices } from "./values.js";

export { resolveCompletion } from "./name-items.js";

/** Editors complete inside a string only on these: what opens one, and what separates its parts. */
export const completionTriggers: readonly string[] = ['"', "'", "`", ".", "/", ":", ";", "=", ","];

const itemKinds: Readonly<Record<Choice["kind"], CompletionItemKind>> = {
  argument: CompletionItemKind.Variable,
  option: CompletionItemKind.Operator,
  key: CompletionItemKind.Field,
  value: CompletionItemKind.EnumMember,
  method: CompletionItemKind.Method,
};

/** What could stand at a position. `trigger` is the character whose typing asked for it, if one did. */
export function completion(context: FeatureContext, at: FilePosition, trigger?: string): CompletionList | undefined {
  const typed: TypedString | undefined = typedString(context, at);
  // Outside a string those characters are punctuation, and a list that opened on them would catch the next Enter.
  if (!typed && trigger !== undefined) return undefined;
  const offered: CompletionItem[] = typed
    ? (nameItems(context, at, typed) ?? choiceItems(context, at, typed))
    : keyItems(context, at);
  const place = { file: at.file, start: at.offset, end: at.offset };
  const items = offered.filter(({ label, textEdit }) =>
    keepsMarkup(context.snapshot, { place, text: textEdit?.newText ?? label }),
  );
  return items.length > 0 ? { isIncomplete: false, items } : undefined;
}

function choiceItems(context: FeatureContext, { file, offset }: FilePosition, typed: TypedString): CompletionItem[] {
  const { snapshot } = context;
  const choices: Choice[] = [
    ...valueChoices(snapshot, file, offset, typed),
    ...snapshot.dialectCode.flatMap((code) => code.choicesAt?.(snapshot, file, offset, typed) ?? []),
  ];
  return [...new Map(choices.map((choice) => [choice.label, choice])).values()].map((choice) => ({
    ...typed.replace(choice, choice.label, choice.text),
    kind: itemKinds[choice.kind],
    detail: choice.detail,
    documentation: markup([{ text: choice.documentation ?? "" }], context.markdown),
  }));
}

function keyItems(context: FeatureContext, at: FilePosition): CompletionItem[] {
  const offer = keysOnOffer(context.snapshot, at.file, at.offset);
  if (!offer) return [];
  const range: Range = context.locator.rangeOf(offer.place);
  return offer.keys.map(({ label, detail, documentation, optional }) => ({
    label,
    kind: itemKinds.key,
    detail,
    documentation: markup([{ text: documentation ?? "" }], context.markdown),
    // Before the variables in scope, which TypeScript ranks from "10" on.
    sortText: `0${optional ? 1 : 0}${label}`,
    textEdit: { range, newText: keySource(label) },
  }));
}
