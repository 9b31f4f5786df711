import * as ts from "typescript/ast";
import { opennessOf } from "../../index/openness.js";
import type { Entry, Site } from "../../index/records.js";
import { termAtPosition } from "../../sites/positions.js";
import { straysOf } from "../../sites/text-net.js";
import { type DialectFault, refusal, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { hasSyntaxError, writtenPath } from "../../syntax/nodes.js";
import { byPlace } from "../../syntax/place.js";
import { methodObjectRule, publications } from "./dialect.js";
import { applicationOf, isLoadedByOthers, isServerTest, loadingOf } from "./loading.js";

/** The names of a call that are registered only in files which the server never loads. */
export function unloadedNames(snapshot: Snapshot, site: Site): DialectFault[] {
  const { names, files } = snapshot;
  const application = applicationOf(snapshot, site);
  const view = names.viewOf(site);
  if (!application || !view || site.role !== "call" || site.isRelayed) return [];
  const loading = loadingOf(snapshot);
  const loaded = loading.serverMay.get(application);
  if (!loaded) return [];
  const mayRun = ({ site: { place } }: Entry): boolean =>
    loaded.has(place.file) || isLoadedByOthers(files, application, place.file);
  return site.names.flatMap(({ text, place, certainty }) => {
    const entries = names.entriesNamed(view, text);
    const [entry] = entries;
    if (!entry || certainty !== "certain" || entries.some(mayRun)) return [];
    const isLive = loaded.has(site.place.file) || loading.client.get(application)?.has(site.place.file);
    const openness = isLive ? opennessOf(snapshot, view, text, site) : undefined;
    if (!isLive || (openness && !openness.suspicion)) return [];
    // An application whose server registers nothing may be the client of another.
    const hasServer = names.allEntries().some(({ site }) => !site.guess && loaded.has(site.place.file));
    if (!hasServer || straysOf(snapshot, text).some(({ kind }) => kind === "receiver")) return [];
    const message = `${JSON.stringify(text)} is registered in ${files.relative(entry.site.place.file)}, which the server never loads`;
    const proof = refusal("platform", { isClosed: !openness });
    return { code: "unknown-name", proof, place, message, related: registeredHere(entry) };
  });
}

/** The server throws at the second method of a name, and ignores the second publication. */
export function secondDefinition(snapshot: Snapshot, entry: Entry): DialectFault[] {
  const { site, name } = entry;
  const application = applicationOf(snapshot, site);
  const view = snapshot.names.viewOf(site);
  if (!application || !view) return [];
  const runs = (each: Entry): boolean => surelyRunsOnServer(snapshot, application, each);
  const earlier = snapshot.names
    .entriesNamed(view, name.text)
    .find((other) => other.site.call !== site.call && byPlace(other.name.place, name.place) < 0 && runs(other));
  const isPublication = site.table === publications;
  if (!earlier || !runs(entry)) return [];
  // Code that reaches into the server's own table may delete the first.
  const table = isPublication ? "publish_handlers" : "method_handlers";
  const deletion = new RegExp(`delete\\s[^;\\n]*${table}`);
  if (snapshot.files.holding(table).some((file) => deletion.test(snapshot.files.code(file)))) return [];
  const outcome = isPublication ? "published twice, and the server ignores the second" : "defined twice on the server";
  const message = `${JSON.stringify(name.text)} is ${outcome}`;
  const proof = refusal(isPublication ? undefined : "platform");
  return [{ code: "duplicate-name", proof, place: name.place, message, related: registeredHere(earlier) }];
}

function surelyRunsOnServer(snapshot: Snapshot, application: string, { site, name }: Entry): boolean {
  if (name.certainty !== "certain" || site.steps.length !== 1 || hasSyntaxError(site.call)) return false;
  if (site.rule === methodObjectRule && termAtPosition(snapshot.evaluation, name.args, "0.connection")) return false;
  return runsOnLoad(site.call) && loadingOf(snapshot).serverMust.get(application)?.has(site.place.file) === true;
}

/** Whether a node runs when the server loads its file, or in `Meteor.startup`. */
function runsOnLoad(node: ts.Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (ts.isFunctionLikeDeclaration(outer)) {
      const { parent } = outer;
      if (!ts.isCallExpression(parent) || writtenPath(parent.expression).join(".") !== "Meteor.startup") return false;
      if (/\breturn\b/.test(outer.getSourceFile().text.slice(outer.pos, inner === outer.body ? node.pos : 0)))
        return false;
    } else if (!isUnconditional(inner, outer)) {
      if (!ts.isIfStatement(outer) || inner !== outer.thenStatement || !isServerTest(outer.expression)) return false;
    }
  }
  return true;
}
