import { type Dialect, defaultTable, tableOf } from "../sites/dialect.js";
import type { Files } from "../store/files.js";
import { fileOf } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import { hasOwnPrefix, usualPrefixes } from "./evidence.js";
import type { Names, View } from "./name-index.js";
import { NamePattern } from "./name-pattern.js";
import type { Opening, Site } from "./records.js";

/** Why a name that no entry has may be registered all the same. */
export interface Openness {
  readonly reason: string;
  /** The code that may register the name, where the reason speaks of such code. */
  readonly place?: Place;
  /** Whether even a near miss must pass. */
  readonly quiet: boolean;
  /** Set where the name deserves a warning although it is near no entry, with the name that may be meant. */
  readonly suspicion?: { readonly suggestion?: string };
}

/** The names that a host registers itself. */
export interface HostNames {
  readonly all: ReadonlySet<string>;
  /** Whether the host has names that start with the same segment. */
  sharesNamespaceWith(name: string): boolean;
  /** The host's name that this one evidently misspells. */
  misspelledAs(name: string): string | undefined;
}

/** A name up to its first dot, with that dot. */
export function namespaceOf(name: string): string {
  return name.slice(0, name.indexOf(".") + 1);
}

interface Asker {
  readonly names: Names;
  readonly files: Files;
  codeOf(dialect: Dialect): {
    hostNames?(): HostNames;
    mayHear?(files: Files, listeningFile: string, site: Site): boolean;
    whyOpen?(asker: Asker, view: View, name: string, site: Site | undefined): Openness | undefined;
  };
}

export function opennessOf(asker: Asker, view: View, name: string, site?: Site): Openness | undefined {
  const host = asker.codeOf(view.dialect).hostNames?.();
  if (host?.all.has(name)) return { reason: "the platform itself registers it", quiet: true };
  const general = opennessOfRegistry(asker, view, name, site);
  const own = general?.quiet ? undefined : asker.codeOf(view.dialect).whyOpen?.(asker, view, name, site);
  const openness = own?.quiet ? own : (general ?? own);
  if (!openness || openness.quiet) return openness;
  const suggestion = host?.misspelledAs(name);
  const isSuspect =
    suggestion !== undefined ||
    (site !== undefined && (isAmongOwn(asker, view, name, site) || isLikeOwn(asker, view, name, site)));
  return isSuspect ? { ...openness, suspicion: { suggestion } } : openness;
}

function opennessOfRegistry(asker: Asker, view: View, name: string, site?: Site): Openness | undefined {
  const { names, files } = asker;
  const { dialect, reach } = view;
  const open = (reason: string): Openness => ({ reason, quiet: false });
  const listed = [dialect, ...files.configs()].flatMap(({ externalNames = [] }) => externalNames);
  if (listed.some((pattern) => NamePattern.parse(pattern).matches(name))) {
    return { reason: "the name is listed as external", quiet: true };
  }
  if (files.unread().length > 0) return { reason: "a script could not be read", quiet: true };
  const { mayHear } = asker.codeOf(dialect);
  const isHeard = ({ hears, place }: Opening): boolean =>
    !site || ((!hears || hears.includes(site.method)) && mayHear?.(files, place.file, site) !== false);
  const openings = names.openings(view, name).filter(isHeard);
  const meant = openings.find(({ pattern, quiet }) => quiet || pattern.wholeName !== undefined);
  const opening = meant ?? openings[0];
  if (opening) return { reason: opening.reason, place: opening.place, quiet: meant !== undefined };
  if (site?.rule.open) return open("it may reach another application");
  if (reach.origins.some(({ foreign }) => foreign)) return open("the registry comes from an installed package");
  if (dialect.open && !isOwn(asker, view, name)) return open("others register names in this registry too");
  if (dialect.registry) {
    const isOutside = reach.origins.some(({ creation }) => creation && !files.contains(fileOf(creation.node)));
    const isUnmade = reach.untraced && names.registries(dialect).length === 0;
    return isOutside || isUnmade ? open("the registry is made outside the workspace") : undefined;
  }
  const tables = Object.keys(dialect.tables ?? { [defaultTable]: {} });
  // The other end of a message may be a page that is built elsewhere.
  if (tableOf(view).nameKeys && !names.hasEntries(view)) return open("no listener for such messages was found");
  if (!tables.some((table) => names.hasEntries({ ...view, table }))) {
    return open("the workspace registers no name of this kind");
  }
  return site && files.isTest(site.place.file) ? open("a test may mock the registry") : undefined;
}

/** In a registry that others share: whether the application's `package.json` lays claim to a name. */
function isOwn(asker: Asker, view: View, name: string): boolean {
  const { names, files } = asker;
  if (hasOwnPrefix(files, view.dialect, view.reach.origins, name)) return true;
  if (!names.isDeclared(view, name)) return false;
  // One of the host's names may be declared to give it a title or an icon, and the host may be of any version.
  const host = asker.codeOf(view.dialect).hostNames?.();
  return !host?.sharesNamespaceWith(name) || registersUnder(names, view, namespaceOf(name));
}

/**
 * Whether only a partner could register a name that looks like the application's own work: a script hands it to the
 * host, and it lies in a group below the application's prefix, such as `go.test.`, in which the application has entries.
 */
function isAmongOwn({ names, files }: Asker, view: View, name: string, site: Site): boolean {
  const isHandedToHost = site.steps.length === 0 && !site.listing && !site.stretch;
  const separator = view.dialect.manifest?.ownPrefix?.separator;
  if (!isHandedToHost || separator === undefined || files.isTest(site.place.file)) return false;
  const openings = names.openings(view, name);
  if (openings.length === 0 || !openings.every(({ isPartner }) => isPartner)) return false;
  const group = name.slice(0, name.lastIndexOf(separator));
  return hasOwnPrefix(files, view.dialect, view.reach.origins, group) && registersUnder(names, view, group + separator);
}

/**
 * Whether a name starts as most of the application's declared ones do, although its package has another name. A sibling
 * application may use that prefix too, so this proves nothing.
 */
function isLikeOwn(asker: Asker, view: View, name: string, site: Site): boolean {
  const { names, files } = asker;
  const { dialect } = view;
  if (!dialect.open || files.isTest(site.place.file) || names.openings(view, name).length > 0) return false;
  if (asker.codeOf(dialect).hostNames?.().sharesNamespaceWith(name)) return false;
  const prefix = usualPrefixes(names, files, view).find((each) => name.startsWith(each));
  return prefix !== undefined && registersUnder(names, view, prefix);
}

export function registersUnder(names: Names, view: View, prefix: string): boolean {
  return names.chooseName(view, (known) => known.find((each) => each.startsWith(prefix))) !== undefined;
}
