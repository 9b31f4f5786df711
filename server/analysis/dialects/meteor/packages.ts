// The packages of an application are not in its folder, and any that is not Meteor's own may define methods and
// publications. Meteor's own have no author before their names, and theirs are among the dialect's `externalNames`.

import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import { suggestionFor } from "../../index/suggestions.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import type { Files } from "../../store/files.js";

/** Packages that only build, run in the client, or define what the application itself gives them. */
const harmlessPackages: ReadonlySet<string> = new Set([
  ...["fourseven:scss", "zodern:standard-minifier-js", "zodern:types", "seba:minifiers-autoprefixer"],
  ...["twbs:bootstrap", "fortawesome:fontawesome", "momentjs:moment", "tmeasday:check-npm-versions"],
  ...["kadira:flow-router", "kadira:blaze-layout", "ostrio:flow-router-extra", "zimme:active-route"],
  ...["mdg:validated-method", "mdg:validation-error", "reywood:publish-composite", "dburles:collection-helpers"],
  ...["aldeed:simple-schema", "aldeed:collection2", "matb33:collection-hooks"],
]);

export function openedByPackage({ files, names }: Snapshot, view: View, name: string): Openness | undefined {
  const foreign = view.reach.origins
    .flatMap(({ folder }) => (folder === undefined ? [] : packagesOf(files, folder)))
    .filter((each) => each.includes(":") && !harmlessPackages.has(each) && !isInWorkspace(files, each));
  const namesake = foreign.find((each) => lettersOf(name).includes(lettersOf(each.slice(each.indexOf(":") + 1))));
  const [first] = foreign;
  if (first === undefined) return undefined;
  // Few packages have names that an application calls itself, so a name that is not like a package's is worth a look.
  const suspicion = namesake ? undefined : { suggestion: suggestionFor(names, view, name) };
  return { reason: `the package ${namesake ?? first} may register it`, quiet: false, suspicion };
}

/** The packages that an application lists, and those that they bring along. */
function packagesOf(files: Files, application: string): string[] {
  return ["packages", "versions"].flatMap((list) => packagesIn(files, `${application}/.meteor/${list}`));
}

/** Whether `.meteor/packages` lists a package. */
export function usesPackage(files: Files, application: string, name: string): boolean {
  return packagesIn(files, `${application}/.meteor/packages`).includes(name);
}

function packagesIn(files: Files, list: string): string[] {
  return (files.text(list) ?? "").split("\n").map((line) => line.trim().split(/[@#\s]/)[0] ?? "");
}

function isInWorkspace(files: Files, name: string): boolean {
  const describes = (file: string): boolean => /\bname["']?\s*:\s*["']([^"']+)/.exec(files.code(file))?.[1] === name;
  return files.holding("Package.describe").some(describes);
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, "");
}
