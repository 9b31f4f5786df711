import { lstatSync } from "node:fs";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { formatOf, typesFormat } from "../workspace/generated-types.js";
import { readText } from "../workspace/read-text.js";
import { createFile, replaceFile } from "../workspace/write-text.js";
import { declarationsFor, noDeclarations } from "./declarations.js";

/** What is at the path of a generated file. */
export type Found =
  | { readonly kind: "missing" }
  | { readonly kind: "generated"; readonly text: string }
  | { readonly kind: "refused"; readonly reason: string };

/** What has to be done to bring one generated file up to date. */
export type Plan = { readonly path: string } & (
  | { readonly kind: "current" }
  | { readonly kind: "missing" | "outdated"; readonly text: string }
  | { readonly kind: "refused"; readonly reason: string }
);

export function findTypesFile(path: string): Found {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return { kind: "missing" };
  if (!stats.isFile()) return { kind: "refused", reason: "is not a plain file. Move it away, and try again" };
  // A write that was cut short may have left an empty file, and nothing is lost with it.
  if (stats.size === 0) return { kind: "generated", text: "" };
  const text = readText(path) ?? "";
  const format = formatOf(text);
  if (format === undefined)
    return { kind: "refused", reason: "was not written by Callsight. Rename it, and try again" };
  if (format > typesFormat) return { kind: "refused", reason: "was written by a later version. Update Callsight" };
  return { kind: "generated", text };
}

/** Nothing where no generated file is wanted, and none is there. */
export function planTypesFile(snapshot: Snapshot, path: string): Plan | undefined {
  const wanted = declarationsFor(snapshot, path);
  const found = findTypesFile(path);
  if (found.kind !== "generated") {
    if (wanted === undefined) return undefined;
    return found.kind === "missing" ? { path, kind: "missing", text: wanted } : { path, ...found };
  }
  // Git may have changed the line ends when it checked the file out.
  const text = (wanted ?? noDeclarations).replaceAll("\n", found.text.includes("\r\n") ? "\r\n" : "\n");
  return text === found.text ? { path, kind: "current" } : { path, kind: "outdated", text };
}

/** A reader sees either the old text or the new one, and a file that has appeared since the plan is not overwritten. */
export function carryOut(plan: Plan): void {
  if (plan.kind === "missing") createFile(plan.path, plan.text);
  if (plan.kind === "outdated" && findTypesFile(plan.path).kind === "generated") replaceFile(plan.path, plan.text);
}
