import { constantOf } from "../../shared/analysis.js";
import type { Analysis } from "../analysis/analysis.js";
import type { Entry, RunTarget, Site } from "../analysis/model.js";
import type { Call } from "../run/model.js";
import type { FilePosition } from "./context.js";
import { escapeForQuote, literalOf } from "./source-text.js";

export interface RunnableCall extends Call {
  /** Such as `math.add(1, "2")`. */
  readonly title: string;
}

/** A site that stands for more names than this is a dispatcher, and a menu of them all would be noise. */
const mostNames = 10;
const longestArguments = 80;

/** The call at a position, once for each name that it stands for, if all its arguments are constants. */
export function runnableCalls(analysis: Analysis, at: FilePosition): RunnableCall[] {
  const site: Site | undefined = analysis.siteAt(at.file, at.offset);
  if (site?.role !== "call" || site.names.length > mostNames) return [];
  const args: unknown[] | undefined = constantArguments(analysis, site);
  if (args === undefined) return [];

  const entries: readonly Entry[] = analysis.entriesFor(site);
  return [...new Set(site.names.map((name) => name.text))].flatMap((name) => {
    // Where a name is replaced, the last registration is the one that answers.
    const entry: Entry | undefined = entries.findLast((candidate) => candidate.name.text === name);
    const target: RunTarget | undefined = entry && analysis.runTarget(entry);
    return target ? { title: titleOf(name, args), target, method: site.method, name, args } : [];
  });
}

function constantArguments(analysis: Analysis, site: Site): unknown[] | undefined {
  const { known, open } = analysis.argumentsOf(site);
  const constants = known.flatMap((shape) => constantOf(shape) ?? []);
  return open || constants.length < known.length ? undefined : constants.map((constant) => constant.value);
}

function titleOf(name: string, args: readonly unknown[]): string {
  const characters: string[] = [...args.map(literalOf).join(", ")];
  const ellipsis: string = characters.length > longestArguments ? "…" : "";
  return `${escapeForQuote(name, "")}(${characters.slice(0, longestArguments).join("")}${ellipsis})`;
}
