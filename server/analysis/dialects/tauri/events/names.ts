// An event whose other end is missing fails silently. It is reported where no unread code can be that end.

import { didYouMean, nearest, within } from "../../../../../shared/analysis.js";
import type { View } from "../../../index/name-index.js";
import { NamePattern } from "../../../index/name-pattern.js";
import type { Openness } from "../../../index/openness.js";
import type { Site } from "../../../index/records.js";
import { straysOf } from "../../../sites/text-net.js";
import { type DialectFault, refusal } from "../../../snapshot/fault.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import type { Files } from "../../../store/files.js";
import { isWithin, type Place } from "../../../syntax/place.js";
import { cratesOf } from "../crates.js";
import { ownPlugins } from "../dialect.js";
import { tauriEvents } from "./dialect.js";

export function nameRefusal(name: string): string | undefined {
  const isValid = /^[\p{Alphabetic}\p{N}/:_-]*$/u.test(name);
  return isValid
    ? undefined
    : `${JSON.stringify(name)} cannot name an event, which takes only letters, digits and - / : _`;
}

export function stringsInRust(files: Files, name: string): Place[] {
  const crates = cratesOf(files);
  const quoted = `"${name}"`;
  return crates.all().flatMap((file) => {
    const text = crates.text(file);
    if (!text.includes(quoted) || !crates.isIncluded(file)) return [];
    const places: Place[] = [];
    for (let start = text.indexOf(quoted); start >= 0; start = text.indexOf(quoted, start + 1))
      places.push({ file, start, end: start + quoted.length });
    return places;
  });
}

/** Where else a name stands, so that the other end of its event may be there. It may be passed to a function that emits. */
function strayOf(snapshot: Snapshot, view: View, name: string): Place | undefined {
  const { names, files } = snapshot;
  const sites = [...names.entriesNamed(view, name).map(({ site }) => site), ...names.uses(view, "mention", name)];
  const isSite = (place: Place): boolean => sites.some((site) => isWithin(place, site.place));
  return stringsInRust(files, name).find((place) => !isSite(place)) ?? straysOf(snapshot, name)[0]?.place;
}

function hasOtherPlugins(files: Files): boolean {
  const crates = cratesOf(files);
  return files
    .rust()
    .filter((file) => file.endsWith("/Cargo.toml"))
    .flatMap((file) => crates.dependenciesOf(file))
    .some(
      (each) =>
        /^tauri_(?!(?:build|utils|macros|runtime|runtime_wry)$)|^taurpc$/.test(each.package) &&
        !ownPlugins.has(each.package.replace("tauri_plugin_", "").replaceAll("_", "-")),
    );
}

export function whyOpen(snapshot: Snapshot, view: View, name: string): Openness | undefined {
  if (nameRefusal(name)) return { reason: "Tauri refuses the event's name", quiet: true };
  const place = strayOf(snapshot, view, name);
  if (place) return { reason: "its text stands outside any emit", place, quiet: true };
  const mayBeOfPlugin = /:\/\/|^plugin:/.test(name) || hasOtherPlugins(snapshot.files);
  return mayBeOfPlugin ? { reason: "a plugin may emit it", quiet: false } : undefined;
}

/** Names that Tauri refuses, and emits that nothing hears. */
export function nameFaults(snapshot: Snapshot, file: string): DialectFault[] {
  const { names, files } = snapshot;
  const sites = files.isTest(file) ? [] : names.sitesIn(file);
  return sites
    .filter(({ dialect, isForeign, isRelayed }) => dialect.name === tauriEvents.name && !isForeign && !isRelayed)
    .flatMap((site) =>
      site.names
        .filter(({ certainty, skipped }) => certainty === "certain" && !skipped)
        .flatMap(({ text, place }): DialectFault[] => {
          const refused = nameRefusal(text);
          if (refused) return [{ code: "unknown-name", place, message: refused, proof: refusal("platform") }];
          const message = site.role === "registration" ? whyUnheard(snapshot, site, text) : undefined;
          return message ? [{ code: "unknown-name", place, message }] : [];
        }),
    );
}

function whyUnheard(snapshot: Snapshot, emit: Site, name: string): string | undefined {
  const { names, files } = snapshot;
  const view = names.viewOf(emit);
  if (!view) return undefined;
  const listeners = (text: string | undefined): Site[] => [
    ...names.uses(view, "call", text),
    ...names.uses(view, "mention", text),
  ];
  const isExternal = [view.dialect, ...files.configs()].some(({ externalNames = [] }) =>
    externalNames.some((pattern) => NamePattern.parse(pattern).matches(name)),
  );
  if (listeners(name).length > 0 || isExternal || files.unread().length > 0 || strayOf(snapshot, view, name))
    return undefined;
  const heard = [...names.indexedFiles()]
    .flatMap((file) => names.sitesIn(file))
    .filter(({ dialect, role }) => dialect === view.dialect && role !== "registration")
    .flatMap((site) => site.names.map(({ text }) => text));
  const near = nearest(name, heard);
  // A script's listener whose name nothing emits has a warning of its own, and one mistake gets one.
  if (near !== undefined && names.entriesNamed(view, near).length === 0 && names.uses(view, "call", near).length > 0)
    return undefined;
  const isOpen = listeners(undefined).length > 0 || hasOtherPlugins(files);
  const isSlip = near !== undefined && within(name, 0, near, 0, 1);
  return isOpen && !isSlip ? undefined : `no listener for ${JSON.stringify(name)}${didYouMean(near)}`;
}
