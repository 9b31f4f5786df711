import type { View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { withRegistry } from "./example.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

export const unusedName: DiagnosticKind = {
  code: "unused-name",
  severity: "hint",
  isOffByDefault: true,
  marksUnnecessary: true,
  summary: "Nothing uses a registered name.",
  explanation: "It underlines the name in its registration. A call with a computed name counts as using every name.",
  example: {
    files: {
      "callsight.json": '{ "severity": { "unused-name": "hint" } }\n',
      ...withRegistry("createRegistry", 'registry.register("save", () => 1);'),
    },
    fix: { from: "() => 1)", to: '() => 1).call("save")' },
  },
  check: ({ snapshot, entries }) => entries.flatMap(({ entry, view }) => checkUnused(snapshot, entry, view)),
};

/** A site whose name is computed may use any name, so that none is unused. */
function checkUnused({ names, files }: Snapshot, { name, site }: Entry, view: View): Finding[] {
  if (site.isRelayed || site.guess) return [];
  const isUsed = (["call", "mention"] as const).some((role) =>
    [name.text, undefined].some((text) => names.uses(view, role, text).length > 0),
  );
  // A path is also used through the longer ones that start with it.
  if (isUsed || view.dialect.tables?.[view.table]?.parentsIn === view.table) return [];
  // Where a template cannot be read, the name anywhere in its file counts as a use.
  const mayUse = (file: string): boolean =>
    Boolean(files.embedded(file)?.unread.length && files.text(file)?.includes(name.text));
  if (files.silent().some((file) => files.text(file)?.includes(name.text)) || files.sources().some(mayUse)) return [];
  return [reported({ place: name.place, message: `nothing uses ${JSON.stringify(name.text)}` })];
}
