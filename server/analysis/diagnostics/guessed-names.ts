import type { Site } from "../index/records.js";
import { registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { isWithin } from "../syntax/place.js";
import { type Finding, reported } from "./kind.js";

/** What discovery suspects at a site. It has no proof, and so is at most a warning. */
export function checkGuess({ names }: Snapshot, site: Site): Finding[] {
  const suspicion = site.guess?.suspicion;
  const view = suspicion && names.viewOf(site);
  if (!suspicion || !view) return [];
  const { place, message, meant } = suspicion;
  const [entry] = meant === undefined ? [] : names.entriesNamed(view, meant);
  const spelling = site.names[0]?.spelling;
  const isSpelledHere = spelling !== undefined && meant !== undefined && isWithin(spelling, site.place);
  const suggestion = isSpelledHere ? { place: spelling, text: meant } : undefined;
  return [reported({ place, message, related: registeredHere(entry), suggestion }, site)];
}
