// Finds the registries that nobody declared, and adds their sites to the index once the dialects' own scan is complete.
//
// What must hold: discovery never changes what is reported of a dialect's site. It takes only calls that no dialect has
// taken, its sites carry a `guess`, and it evaluates within a bound of its own.

import { Evaluation } from "../flow/evaluation.js";
import { opennessOf } from "../index/openness.js";
import { emptyIndex, type Site } from "../index/records.js";
import { slipFor } from "../index/suggestions.js";
import type { Dialect, Role, SiteRule } from "../sites/dialect.js";
import { nameKeysOf } from "../sites/dialect.js";
import type { Indexer } from "../sites/indexer.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { MultiMap } from "../store/multimap.js";
import { haveSameItems } from "../store/query.js";
import type { Place } from "../syntax/place.js";
import { NameSet } from "./company.js";
import { declarationFor } from "./declaration.js";
import { type Candidate, type Found, textsOf } from "./found.js";
import { CodeSearch } from "./from-code.js";
import { pairedCalls, TableSearch } from "./from-company.js";
import { emitters, libraryRegistries, messageProtocols } from "./from-libraries.js";
import { moduleTreeRegistries } from "./from-module-trees.js";
import { serviceRegistries } from "./from-services.js";
import { guessedSite } from "./guessed-site.js";
import { Judge } from "./judge.js";
import { platformSites } from "./platform-sites.js";
import { Reader } from "./reader.js";

export class Discovery {
  readonly #reader: Reader;
  readonly #code: CodeSearch;
  readonly #tables: TableSearch;
  /** The index keeps its tables by dialect, so a registry keeps its object for as long as it reads the same. */
  readonly #dialects = new Map<string, Dialect>();
  #filesWithSites: ReadonlySet<string> = new Set();
  #inputRevision = -1;

  constructor(
    private readonly indexer: Indexer,
    private readonly snapshot: Snapshot,
  ) {
    this.#reader = new Reader(new Evaluation(indexer.files, indexer), (file) =>
      this.#declaredIn(file).filter((site) => !this.#isLeftOpen(site)),
    );
    this.#code = new CodeSearch(this.#reader);
    this.#tables = new TableSearch(this.#reader);
  }

  /** Brings the guessed sites up to date. The indexer has to be done. */
  update(): void {
    const { inputRevision } = this.indexer.files.store;
    if (inputRevision === this.#inputRevision) return;
    const byFile = new MultiMap<string, Site>();
    for (const site of this.#search()) byFile.add(site.place.file, site);
    const files = new Set(byFile.keys());
    for (const file of new Set([...this.#filesWithSites, ...files])) this.#publish(file, byFile.get(file));
    this.#filesWithSites = files;
    this.#inputRevision = inputRevision;
  }

  #search(): Site[] {
    const reader = this.#reader;
    reader.begin();
    const ofPlatforms = platformSites(reader, this.snapshot, this.indexer);
    // The better evidence comes first, and takes its calls away from the rest.
    const searches = [
      () => moduleTreeRegistries(reader),
      () => serviceRegistries(reader),
      () => libraryRegistries(reader),
      () => this.#code.registries(),
      () => emitters(reader),
      () => messageProtocols(reader),
      () => pairedCalls(reader),
      () => this.#tables.registries(),
    ];
    const registries: Found[] = [];
    const places = new MultiMap<string, Place>();
    for (const search of searches) {
      for (const found of search()) {
        const candidates = [...found.registrations, ...found.calls, ...(found.mentions ?? [])];
        reader.take(candidates);
        registries.push(found);
        for (const { text, place, spelling = place } of candidates.flatMap(({ names }) => names))
          for (const each of new Set([place, spelling])) places.add(text.replace(/^.*\//, ""), each);
      }
    }
    const labels = new MultiMap<string, Found>();
    return [
      ...ofPlatforms,
      ...registries.flatMap((found) => {
        labels.add(found.label, found);
        const namesakes = labels.get(found.label).length;
        const judge = new Judge(reader, found, (name) => places.get(name.replace(/^.*\//, "")));
        return this.#sitesOf(found, namesakes > 1 ? `${found.label} ${namesakes}` : found.label, judge);
      }),
    ];
  }

  #sitesOf(found: Found, label: string, judge: Judge): Site[] {
    const { registrations, calls, mentions = [], passesArguments, injected } = found;
    const byRole: [Role, readonly Candidate[]][] = [
      ["registration", registrations],
      ["call", calls],
      ["mention", mentions],
    ];
    const ruleOf = (role: Role, { word, position }: Candidate): SiteRule => ({
      role,
      callee: word,
      name: position,
      ...(role === "registration" && injected && { injected }),
      ...(role === "mention" && { probe: true }),
    });
    const rules = new Map<string, SiteRule>();
    for (const [role, candidates] of byRole)
      for (const each of candidates) rules.set(`${role} ${each.word}`, ruleOf(role, each));
    const dialect = this.#interned({
      name: label,
      isDiscovered: true,
      declaration: declarationFor(found, label),
      sites: [...rules.values()],
    });
    const keys = [...rules.keys()];
    const origins = [{ id: `discovered:${label}` }];
    const registered = new NameSet(textsOf(registrations), found.foldsCase);
    return byRole.flatMap(([role, candidates]) =>
      candidates.map((candidate) => {
        const suspicion =
          role === "call" ? judge.ofCall(candidate) : role === "registration" ? judge.ofListener(candidate) : undefined;
        const names = candidate.names.map((name) => ({ ...name, text: registered.spellingOf(name.text) ?? name.text }));
        const rule = dialect.sites[keys.indexOf(`${role} ${candidate.word}`)] as SiteRule;
        return guessedSite({ ...candidate, names }, dialect, rule, origins, { suspicion, passesArguments });
      }),
    );
  }

  #interned(dialect: Dialect): Dialect {
    const key = JSON.stringify(dialect);
    if (!this.#dialects.has(key)) this.#dialects.set(key, dialect);
    return this.#dialects.get(key) as Dialect;
  }

  /** A message whose listener a dialect could not read may still go to a table that has its name. */
  #isLeftOpen(site: Site): boolean {
    const { snapshot } = this;
    const [name] = site.role === "call" && nameKeysOf(site) ? site.names : [];
    const view = name && snapshot.names.viewOf(site);
    if (!name || !view || snapshot.names.entriesFor(site).length > 0) return false;
    return (
      opennessOf(snapshot, view, name.text, site) !== undefined &&
      slipFor(snapshot.names, view, name.text) === undefined
    );
  }

  #declaredIn(file: string): Site[] {
    return this.indexer.names.indexOf(file)?.sites.filter(({ guess }) => !guess) ?? [];
  }

  /** Sites that are as they were are left in place, so that the reports which rest on them still hold. */
  #publish(file: string, sites: readonly Site[]): void {
    const { names } = this.indexer;
    const index = names.indexOf(file) ?? emptyIndex();
    const before = index.sites.filter(({ guess }) => guess);
    if (!haveSameItems(before.flatMap(marksOf), sites.flatMap(marksOf)))
      names.publish(file, { ...index, sites: [...this.#declaredIn(file), ...sites] });
  }
}

function marksOf({ call, dialect, table, role, partial, names, receiver, guess }: Site): unknown[] {
  const written = JSON.stringify([names.map(({ text, spelling }) => [text, spelling]), receiver.origins, guess]);
  return [call, dialect, table, role, partial, written, ...names.map(({ handler }) => handler?.node)];
}
