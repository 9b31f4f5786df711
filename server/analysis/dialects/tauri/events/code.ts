import type { Evaluation } from "../../../flow/evaluation.js";
import { evaluate } from "../../../flow/values/expressions.js";
import { topScope } from "../../../flow/values/value.js";
import type { Route } from "../../../index/records.js";
import { emptyIndex, type FileIndex } from "../../../index/records.js";
import type { ScanContext } from "../../../sites/context.js";
import { defaultTable } from "../../../sites/dialect.js";
import { foreignSite } from "../../../sites/foreign-site.js";
import type { DialectCode } from "../../../snapshot/dialect-code.js";
import { isWithin, type Place } from "../../../syntax/place.js";
import { cratesOf } from "../crates.js";
import { tauriEvents } from "./dialect.js";
import { nameFaults, nameRefusal, stringsInRust, whyOpen } from "./names.js";
import { payloadFaults } from "./payload-faults.js";
import { eventsIn } from "./rust-events.js";

export const tauriEventsCode: DialectCode = {
  foreign: { files: (files) => cratesOf(files).all(), indexOf },
  describeSites: (role) => (role === "call" ? "listener" : "emit"),
  nameRefusal: (_table, name) => nameRefusal(name),
  // Where an event should be emitted is not for a fix to say.
  registration: { foreignEdits: () => undefined },
  disowns: listensToTauri,
  whyOpen,
  judgeName: (snapshot, site, _view, _name, emits) => ({ isWhole: true, faults: payloadFaults(snapshot, site, emits) }),
  checkFile: (snapshot, file) => ({ faults: nameFaults(snapshot, file), calls: [] }),
  furtherSpellings({ files }, family) {
    const known = family.flatMap(({ name }) => name.spelling ?? []);
    const isKnown = (place: Place): boolean => known.some((each) => isWithin(each, place));
    const place = stringsInRust(files, family[0]?.name.text ?? "").find((each) => !isKnown(each));
    return place ? { reason: "a string in Rust holds it too", place } : [];
  },
};

/** Tauri emits `tauri://focus` and its kin itself, and its enum `TauriEvent` lists them. */
function listensToTauri(evaluation: Evaluation, { dialect, rule, steps }: Route): boolean {
  const first = dialect.name === tauriEvents.name && rule.role === "call" ? steps[0]?.call.arguments?.[0] : undefined;
  if (!first) return false;
  const name = evaluate(evaluation, first, topScope);
  if (name.kind === "constant") return String(name.value).startsWith("tauri://");
  return name.kind === "opaque" && name.root.kind === "package" && name.parent?.name === "TauriEvent";
}

function indexOf(context: ScanContext, file: string): FileIndex | undefined {
  const dialect = context.rules.dialects.find(({ name }) => name === tauriEvents.name);
  const events = dialect && file.endsWith(".rs") ? eventsIn(cratesOf(context.files), file) : [];
  if (!dialect || events.length === 0) return undefined;
  const index = emptyIndex();
  for (const { isEmit, place, name: pattern, spelling } of events) {
    const site = foreignSite(context, dialect, isEmit ? "registration" : "mention", pattern.wholeName ?? "", place);
    const { receiver } = site;
    if (spelling) index.sites.push({ ...site, names: site.names.map((name) => ({ ...name, spelling })) });
    else if (!isEmit) index.sites.push({ ...site, names: [], partial: true });
    else
      index.openings.push({ dialect, table: defaultTable, receiver, pattern, place, reason: "the name is computed" });
  }
  return index;
}
