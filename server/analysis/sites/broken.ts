import type * as ts from "typescript/ast";
import { dependsOn } from "../../workspace/packages.js";
import { isInside } from "../../workspace/paths.js";
import { NamePattern } from "../index/name-pattern.js";
import type { FileIndex, Receiver, RuleMatch } from "../index/records.js";
import { anyReceiver } from "../index/records.js";
import { withoutComments } from "../store/word-search.js";
import { fileOf, hasSyntaxError } from "../syntax/nodes.js";
import { wordAt } from "../syntax/words.js";
import type { ScanContext } from "./context.js";
import type { Dialect } from "./dialect.js";
import { defaultTable } from "./dialect.js";

/**
 * A stray quote or comment mark swallows the registrations after it, and a missing bracket tears them from their
 * registry. Their callers must not all turn red meanwhile, so any name may be registered until the file parses.
 */
export function recordBrokenRegistrations(
  context: ScanContext,
  index: FileIndex,
  tree: ts.SourceFile,
  offsets: readonly number[],
): void {
  if (!hasSyntaxError(tree)) return;
  const { text } = tree;
  const lost = new Map<RuleMatch, number>();
  // The parser's recovery can also turn a registration into something else, such as a parameter, that leaves no site.
  const calleeEnds = new Set(index.sites.map(({ call }) => call.expression?.end));
  for (const offset of offsets) {
    const word = wordAt(text, offset);
    if (text[offset + word.length] !== "(" || calleeEnds.has(offset + word.length)) continue;
    for (const match of [...context.rules.named(word), ...context.forwardsNamed(word)]) lost.set(match, offset);
  }
  for (const site of index.sites) {
    if (hasSyntaxError(site.call) && (site.names.length === 0 || site.partial)) lost.set(site, site.place.start);
  }
  for (const [{ dialect, rule }, start] of lost) {
    if (rule.role !== "registration") continue;
    const receiver = dialect.registry ? anyReceiver : applicationsAround(context, dialect, fileOf(tree));
    index.openings.push({
      dialect,
      table: rule.table ?? defaultTable,
      receiver,
      pattern: NamePattern.any,
      place: { file: fileOf(tree), start, end: start },
      reason: "the file has a syntax error",
      quiet: true,
    });
  }
}

/** A file beside an application, such as a template in another package, is part of it only if it names the platform. */
function applicationsAround(context: ScanContext, dialect: Dialect, file: string): Receiver {
  const { files } = context;
  const all = context.applicationsOf(dialect, file);
  const manifest = files.manifestOf(file);
  const words = [...(dialect.packages ?? []), ...(dialect.globals ?? [])];
  const usesPlatform =
    words.some((word) => withoutComments(files.code(file)).includes(word)) ||
    (manifest !== undefined && dependsOn(manifest, dialect.packages ?? []));
  return { origins: all.filter(({ folder }) => usesPlatform || !folder || isInside(file, folder)), untraced: false };
}
