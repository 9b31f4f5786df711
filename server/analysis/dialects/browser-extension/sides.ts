// `runtime.sendMessage` does not reach content scripts, and `tabs.sendMessage` does not reach the background. Where a
// script runs is known only if the manifest names it, and nothing else loads it.

import { isPage } from "../../../workspace/embedded.js";
import { parseManifest, stringsIn, valueAt } from "../../../workspace/packages.js";
import { baseNameOf, joinPath, scriptsNamedBy } from "../../../workspace/paths.js";
import type { Site } from "../../index/records.js";
import { calleesOf } from "../../sites/dialect.js";
import type { Files } from "../../store/files.js";
import { Queries } from "../../store/query.js";

type Side = "content" | "background";

export function mayHear(files: Files, listeningFile: string, site: Site): boolean {
  const { rule, receiver } = site;
  const [origin, rival] = receiver.origins;
  if (rule.declared || rival || origin?.folder === undefined) return true;
  const deafSide: Side = isSentToTab(site) ? "background" : "content";
  return sidesOf(files).get(`${origin.folder}\0${listeningFile}`) !== deafSide;
}

export function isSentToTab({ rule }: Site): boolean {
  return calleesOf(rule).includes("tabs.sendMessage");
}

const knownSides = new WeakMap<Files, Queries<string, Side | undefined>>();

/** Each listener is asked about for every message, so its side is kept. A key is a folder and a file. */
function sidesOf(files: Files): Queries<string, Side | undefined> {
  const sides =
    knownSides.get(files) ??
    new Queries(files.store, (key: string) => {
      const [folder = "", file = ""] = key.split("\0");
      return onlySideOf(files, folder, file);
    });
  knownSides.set(files, sides);
  return sides;
}

function onlySideOf(files: Files, folder: string, file: string): Side | undefined {
  const path = `${folder}/manifest.json`;
  const { json } = parseManifest(path, files.text(path) ?? "");
  const entryFor = (key: string): string | undefined =>
    stringsIn(valueAt(json, key)).find((script) => scriptsNamedBy(joinPath(folder, script)).includes(file));
  const [content, background] = [entryFor("content_scripts"), entryFor("background")];
  const script = content ?? background;
  if (script === undefined || (content && background) || files.loadersOf(file).size > 1) return undefined;
  const mayLoad = (other: string): boolean => isPage(other) || files.code(other).includes("importScripts");
  const mentions = [script, file].flatMap((each) => files.holding(baseNameOf(each)));
  if (mentions.some(mayLoad)) return undefined;
  return content ? "content" : "background";
}
