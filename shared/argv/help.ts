import type { Signature } from "../call/signature.js";
import { valueType } from "../convert/binder.js";
import { describeValue } from "../errors/describe-value.js";
import { annotationsOf } from "../types/annotations.js";
import { defaultOf } from "../types/default.js";
import { describeType, whenPresent } from "../types/describe.js";
import { type Flag, flagsOf, isSwitch } from "./flags.js";

function table(heading: string, rows: readonly (readonly [string, string])[]): string[] {
  const width = rows.reduce((most, [label]) => Math.max(most, label.length), 0);
  const lines = rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text.replace(/\s+/g, " ")}`.trimEnd());
  return rows.length ? [[`${heading}:`, ...lines].join("\n")] : [];
}

/** Each function's name, with the first paragraph of its doc. */
export function overview(signatures: readonly Signature[]): string {
  const rows = signatures.map(({ name, doc = "" }) => [name, doc.split(/\n\s*\n/)[0] ?? ""] as const);
  return [
    "Usage: <command> [arguments]",
    ...table("Commands", rows),
    "Add --help to a command for its arguments.",
  ].join("\n\n");
}

/** A switch is shown as an option, and so is an object through its fields. What comes after one has to be named too. */
function partition(flags: readonly Flag[]): { positional: Flag[]; named: Flag[] } {
  const hasFields = (flag: Flag): boolean =>
    flag.field === undefined && flags.some(({ key, field }) => key === flag.key && field !== undefined);
  const end = flags.findIndex((flag) => isSwitch(flag) || hasFields(flag));
  const count = end < 0 ? flags.length : end;
  return { positional: flags.slice(0, count), named: flags.slice(count).filter((flag) => !hasFields(flag)) };
}

function bareName({ spellings }: Flag): string {
  return spellings[0]?.replace(/^-+/, "") ?? "";
}

function typeText({ type }: Flag): string {
  return describeType(whenPresent(valueType(type)));
}

export function usageLine({ name, parameters }: Signature): string {
  const { positional, named } = partition(flagsOf(parameters));
  return [
    `Usage: ${name}`,
    ...positional.map((flag) =>
      flag.optional ? `[${bareName(flag)}${flag.rest ? "..." : ""}]` : `<${bareName(flag)}>`,
    ),
    ...named.filter(({ optional }) => !optional).map((flag) => flag.spellings[0] + placeholder(flag)),
    ...(named.some(({ optional }) => optional) ? ["[options]"] : []),
  ].join(" ");
}

function placeholder(flag: Flag): string {
  return isSwitch(flag) ? "" : ` <${typeText(flag)}>`;
}

function remarks({ type }: Flag): string {
  const fallback = defaultOf(type);
  const parts = [annotationsOf(valueType(type)).doc, fallback && `(default: ${describeValue(fallback.value)})`];
  return parts.filter(Boolean).join(" ");
}

export function commandHelp(signature: Signature): string {
  const { positional, named } = partition(flagsOf(signature.parameters));
  const row = (flag: Flag): [string, string] => [flag.spellings.join(", ") + placeholder(flag), remarks(flag)];
  return [
    usageLine(signature),
    ...(signature.doc ? [signature.doc] : []),
    ...table("Arguments, by position or by name", positional.map(row)),
    ...table("Options", named.map(row)),
  ].join("\n\n");
}
