import { Analysis } from "../analysis/analysis.js";
import type { Entry } from "../analysis/index/records.js";
import type { EntryDescription } from "../analysis/signatures/describe.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import { Locator } from "../features/locator.js";
import { isInside } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";
import { exitCodes } from "./command.js";
import { reportOnPath } from "./path-command.js";
import { positionOf } from "./position.js";
import { counted, jsonText, placeLabel, printable, printableLines } from "./terminal-text.js";

interface Listing {
  readonly folder: string;
  readonly locator: Locator;
  /** In order of name. */
  readonly entries: readonly (Entry & EntryDescription)[];
}

const formats: ReadonlyMap<string, (listing: Listing) => string> = new Map([
  ["pretty", listPretty],
  ["json", listJson],
]);

export function main(args: string[]): number {
  reportOnPath("list", args, formats, collectListing);
  return exitCodes.success;
}

function collectListing(workspace: Workspace, path: string, folder: string): Listing {
  const entries = new Analysis(workspace).read((snapshot) =>
    snapshot.names
      .allEntries()
      .filter(({ site }) => isInside(site.place.file, path))
      .sort((a, b) => a.name.text.localeCompare(b.name.text, "en"))
      .map((entry) => ({ name: entry.name, site: entry.site, ...descriptionOf(snapshot, entry) })),
  );
  return { folder, locator: new Locator(workspace), entries };
}

function listPretty({ entries, locator }: Listing): string {
  const lines: string[] = entries.flatMap(({ name, site, signatures, deprecated }) => {
    const labels: string[] = signatures.length > 0 ? signatures.map(({ label }) => label) : [name.text];
    const notes: string[] = [
      placeLabel(locator, name.place),
      ...(site.table === "names" ? [] : [`(${site.table})`]),
      ...(deprecated === undefined ? [] : ["(deprecated)"]),
    ];
    return labels.map((label) => printableLines(`${printable(label)}  ${notes.join(" ")}`));
  });
  return `${[...lines, `Found ${counted(entries.length, "name")}.`].join("\n")}\n`;
}

function listJson({ entries, locator, folder }: Listing): string {
  return jsonText({
    entries: entries.map(({ name, site, signatures, documentation, deprecated }) => ({
      name: name.text,
      dialect: site.dialect.name,
      table: site.table,
      signatures: signatures.map(({ label }) => label),
      documentation,
      deprecated: deprecated !== undefined,
      ...positionOf(locator, name.place, folder),
    })),
  });
}
