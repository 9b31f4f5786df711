import { didYouMean, unknownNameMessage } from "../../../shared/analysis.js";
import { tooComplex } from "../flow/evaluation.js";
import type { View } from "../index/name-index.js";
import { type Openness, opennessOf } from "../index/openness.js";
import type { Name, Site } from "../index/records.js";
import { slipFor, suggestionFor } from "../index/suggestions.js";
import { tableOf } from "../sites/dialect.js";
import { searchedText, textInPart } from "../sites/structured-names.js";
import { straysOf } from "../sites/text-net.js";
import type { Fault } from "../snapshot/fault.js";
import { refusal, registeredHere } from "../snapshot/fault.js";
import { labelOfSites } from "../snapshot/site-labels.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Place } from "../syntax/place.js";
import { isWithin, pathAndLine } from "../syntax/place.js";
import { withRegistry } from "./example.js";
import type { NameUse } from "./file-under-check.js";
import { checkGuess } from "./guessed-names.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported, unchecked } from "./kind.js";

export const unknownName: DiagnosticKind = {
  code: "unknown-name",
  severity: "error",
  summary: "Nothing registers the name.",
  explanation: `It underlines the name. Where some code registers names that cannot be read, the registry is open, and
only a near miss is reported, as a warning. A computed name that starts with \`plugin.\` opens only the names that start
so. A message that nobody hears is a warning too, since nothing throws. Quick fixes change the name, or register it.`,
  example: {
    files: withRegistry(
      "createRegistry",
      'registry.register("math.add", (a: number, b: number) => a + b);\nregistry.call("math.ad", 1, 2);',
    ),
    fix: { from: '"math.ad"', to: '"math.add"' },
  },
  check: (file) => [
    ...file.uses.flatMap((use) => checkNames(file.snapshot, use)),
    ...file.index.sites.flatMap((site) => checkGuess(file.snapshot, site)),
    ...file.dialectFaults("unknown-name"),
  ],
};

function checkNames(snapshot: Snapshot, { site, view, names }: NameUse): Finding[] {
  const findings: Finding[] = [];
  // A relayed name is reported where it is written.
  if (site.isRelayed)
    return names.some(({ entries }) => entries.length === 0)
      ? [unchecked("no handler is known for its name", site)]
      : [];
  if (site.partial || site.names.length === 0) {
    const ownReason = site.isTooComplex ? tooComplex : "the name is computed";
    findings.push(unchecked(site.forward ? "the name is a parameter" : ownReason, site));
  }
  const someKnown = names.some(({ entries }) => entries.length > 0);
  for (const { name, entries } of names) {
    // In `call(request.url ?? "")`, the empty text stands for no name, and is meant to be unknown.
    if (name.text === "" && site.partial) continue;
    if (entries.length === 0) findings.push(checkUnregistered(snapshot, site, view, name, someKnown));
  }
  return [...findings, ...checkDeclared(snapshot, site, view)];
}

function checkUnregistered(snapshot: Snapshot, site: Site, view: View, name: Name, someKnown: boolean): Finding {
  if (site.guess) return unchecked("the registry is only discovered, and may have other names", site);
  const { names } = snapshot;
  const doubt = doubtAbout(snapshot, site, view, name, someKnown);
  // A name that may never get here is worth a warning only where it is all but certain to be a slip.
  const isOneOfSeveral = name.certainty === "possible" && (someKnown || site.partial);
  const isSlip = isOneOfSeveral && !tableOf(site).nameKeys && slipFor(names, view, name.text) !== undefined;
  if (isOneOfSeveral && !isSlip)
    return unchecked(someKnown ? "the name is one of several" : "the name is computed", site);
  if (doubt !== undefined) return unchecked(doubt, site);
  const openness = opennessOf(snapshot, view, name.text, site);
  if (openness?.quiet) return unchecked(opennessText(snapshot, openness), site);
  const suggestion = openness
    ? (slipFor(names, view, name.text) ?? openness.suspicion?.suggestion)
    : suggestionFor(names, view, name.text);
  if (openness && !openness.suspicion && suggestion === undefined)
    return unchecked(opennessText(snapshot, openness), site);
  const receiver = straysOf(snapshot, searchedText(name)).find(({ kind }) => kind === "receiver");
  if (receiver) return unchecked(`it may be received at ${placeText(snapshot, receiver.place)}`, site);
  const isHarmless = tableOf(site).silent && !site.rule.waits;
  const isSure = !isSlip && !(someKnown && name.certainty === "declared");
  const proof = refusal(isHarmless ? undefined : "platform", { isClosed: !openness, isDirect: isSure });
  const misplaced = openness && !openness.suspicion ? undefined : inOtherTable(snapshot, site, view, name);
  if (misplaced) return reported({ ...misplaced, proof }, site);
  const explained = openness ? undefined : snapshot.codeOf(site.dialect).explainUnknown?.(snapshot, name.text);
  if (explained) return reported({ ...explained, place: name.place, proof }, site);
  const [suggested] = suggestion === undefined ? [] : names.entriesNamed(view, suggestion);
  const hint = site.listing?.declares ? "it is declared here, but nothing registers it" : view.dialect.hint;
  const spelling = name.spelling && isWithin(name.spelling, site.place) ? name.spelling : undefined;
  const fault: Fault = {
    place: name.place,
    proof,
    message: lackMessage(snapshot, site, name.text, suggestion) + (hint && suggestion === undefined ? `; ${hint}` : ""),
    related: registeredHere(suggested),
    suggestion:
      spelling && suggestion !== undefined
        ? { place: spelling, text: suggestion }
        : changeOfPart(site, name, suggestion),
  };
  return reported(fault, site);
}

/** The one string of an object name that has to change to give the suggestion, where the site itself spells it. */
function changeOfPart(site: Site, { parts = [] }: Name, suggestion: string | undefined): Fault["suggestion"] {
  return parts.flatMap((part) => {
    const text = suggestion && textInPart(part, suggestion);
    return text && part.spelling && isWithin(part.spelling, site.place) ? [{ place: part.spelling, text }] : [];
  })[0];
}

/** On a platform, it says which side lacks what. */
function lackMessage(
  snapshot: Snapshot,
  { dialect, table }: Site,
  name: string,
  suggestion: string | undefined,
): string {
  const registrar = dialect.registry ? undefined : labelOfSites(snapshot, dialect, "registration", table);
  if (registrar === undefined) return unknownNameMessage(name, suggestion);
  return `no ${registrar} for ${JSON.stringify(name)}${didYouMean(suggestion)}`;
}

function opennessText(snapshot: Snapshot, { reason, place }: Openness): string {
  return place ? `it may be registered at ${placeText(snapshot, place)}, where ${reason}` : reason;
}

function placeText({ files }: Snapshot, { file, start }: Place): string {
  return pathAndLine(files.relative(file), files.text(file) ?? "", start);
}

/** Why a site may never pass this name, or why its absence is no fault of this site. */
function doubtAbout({ names }: Snapshot, site: Site, view: View, name: Name, someKnown: boolean): string | undefined {
  // The type of a message's name lists all that there are, whichever of them get here.
  if (tableOf(site).nameKeys && name.certainty !== "certain" && !name.spelling) return "the name is one of several";
  // A platform's typed wrapper lists the channels of both directions in one union.
  if (someKnown && name.certainty === "declared" && !view.dialect.strict) return "the name is one of several";
  if (names.uses(view, "mention", name.text).some(({ rule, place }) => rule.probe && place.file === site.place.file)) {
    return "the code asks first whether the name is registered";
  }
  const isDeclaredElsewhere = site.listing && !site.listing.declares && names.isDeclared(view, name.text);
  return isDeclaredElsewhere ? "it is reported where it is declared" : undefined;
}

function inOtherTable(snapshot: Snapshot, site: Site, view: View, name: Name): Fault | undefined {
  const { dialect } = view;
  const tables = dialect.registry ? [] : Object.keys(dialect.tables ?? {});
  const [entry] = tables.flatMap((table) => snapshot.names.entriesNamed({ ...view, table }, name.text));
  if (!entry) return undefined;
  const { hears } = entry.site.rule;
  if (hears && entry.site.table === site.table) {
    const message = `the listener of ${JSON.stringify(name.text)} hears only ${hears.join(" and ")}, and not ${site.method}`;
    return { place: name.place, message, related: registeredHere(entry) };
  }
  const [has, needs] = [entry.site.table, site.table].map((table) =>
    labelOfSites(snapshot, dialect, "registration", table)?.replace(/^".* listener$/, "the $&"),
  );
  const reaches = labelOfSites(snapshot, dialect, "call", entry.site.table);
  const message = `${JSON.stringify(name.text)} is registered with ${has}${reaches ? `, which ${reaches} reaches` : ""}, but this ${site.method} needs ${needs}`;
  return { place: name.place, message, related: registeredHere(entry) };
}

/** The host refuses some places in a `package.json` a name that the file does not also declare. */
function checkDeclared({ names }: Snapshot, site: Site, view: View): Finding[] {
  const [name] = site.listing?.needsDeclaration ? site.names : [];
  if (!name || names.isDeclared(view, name.text)) return [];
  const [entry] = names.entriesNamed(view, name.text);
  const where = view.dialect.manifest?.names.find(({ declares }) => declares)?.path.replace(/\.[^.]*$/, "");
  const message = `${JSON.stringify(name.text)} is registered, but ${where} does not declare it`;
  return entry
    ? [reported({ place: name.place, message, proof: refusal("platform"), related: registeredHere(entry) }, site)]
    : [];
}
