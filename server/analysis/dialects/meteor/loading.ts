import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import { dependsOn, valueAt } from "../../../workspace/packages.js";
import { foldersAbove, isInside, relativePath } from "../../../workspace/paths.js";
import type { Site } from "../../index/records.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import type { Files } from "../../store/files.js";
import { haveSameMembers, Queries } from "../../store/query.js";
import { isInJavaScript, unwrap, writtenPath } from "../../syntax/nodes.js";
import { usesPackage } from "./packages.js";

type Side = "client" | "server";
type FileSet = ReadonlySet<string>;

/** The folder of the one application that holds a site. */
export function applicationOf({ files }: Snapshot, { receiver, place }: Site): string | undefined {
  const [origin, rival] = receiver.origins;
  const folder = rival ? undefined : origin?.folder;
  return folder && isInside(place.file, folder) && files.text(`${folder}/.meteor/release`) !== undefined
    ? folder
    : undefined;
}

export function isInClientFolder(snapshot: Snapshot, site: Site): boolean {
  const application = applicationOf(snapshot, site);
  return application !== undefined && foldersOf(application, site.place.file).includes("client");
}

export function isServerTest(test: ts.Node): boolean {
  const node = unwrap(test);
  const isNegated = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
  return writtenPath(isNegated ? node.operand : node).join(".") === (isNegated ? "Meteor.isClient" : "Meteor.isServer");
}

/** Which files each side of an application loads. The keys are the applications' folders. */
export const loadingOf = oncePerSnapshot(({ files }) => {
  const isSame = (a: FileSet | undefined, b: FileSet | undefined): boolean =>
    a && b ? haveSameMembers(a, b) : a === b;
  return {
    /** All that the server may load. Nothing where it loads files that cannot be named. */
    serverMay: new Queries(files.store, (application: string) => possibleOnServer(files, application), isSame),
    /** Files that the server is sure to load. */
    serverMust: new Queries(files.store, (application: string) => certainOnServer(files, application), isSame),
    /** Files that the client imports, at once or later. */
    client: new Queries(
      files.store,
      (application: string) => reachedFrom(files, entryPoints(files, application, "client") ?? [], allImports),
      isSame,
    ),
  };
});

function foldersOf(application: string, file: string): string[] {
  return relativePath(application, file).split("/").slice(0, -1);
}

/** The main module of a side, or else the files that it loads eagerly. Nothing where the main module is not found. */
function entryPoints(files: Files, application: string, side: Side): string[] | undefined {
  const manifest = files.manifestOf(`${application}/_`);
  const setting = manifest?.folder === application ? valueAt(manifest.json, "meteor.mainModule") : undefined;
  const keys = side === "server" ? ["server", "os"] : ["client", "web", "modern"];
  const main =
    typeof setting === "object" ? keys.map((key) => valueAt(setting, key)).find((each) => each !== undefined) : setting;
  if (main !== undefined) {
    const file = typeof main === "string" ? files.resolveModule(`./${main}`, `${application}/_`) : undefined;
    return file === undefined ? undefined : [file];
  }
  const skipped = ["imports", "tests", "node_modules", side === "server" ? "client" : "server"];
  return [...files.sources(), ...files.silent()].filter((file) => {
    if (!isInside(file, application) || /\.(?:app-)?(?:test|spec)s?\.[^/]+$/.test(file)) return false;
    const folders = foldersOf(application, file);
    if (["public", "private", "packages"].includes(folders[0] ?? "")) return false;
    return !folders.some((folder) => folder.startsWith(".") || skipped.includes(folder));
  });
}

function reachedFrom(
  files: Files,
  roots: readonly string[],
  importsOf: (files: Files, file: string) => string[],
): FileSet {
  const reached = new Set(roots);
  for (const file of reached) {
    for (const specifier of importsOf(files, file)) reached.add(files.resolveModule(specifier, file) ?? file);
  }
  return reached;
}

function allImports(files: Files, file: string): string[] {
  return files.importsOf(file).map(({ specifier }) => specifier);
}

function possibleOnServer(files: Files, application: string): FileSet | undefined {
  const roots = entryPoints(files, application, "server");
  // CoffeeScript is not read, and may import anything.
  if (!roots || usesPackage(files, application, "coffeescript")) return undefined;
  const loaded = reachedFrom(files, roots, allImports);
  return [...loaded].some((file) => loadsUnknownFiles(files, file)) ? undefined : loaded;
}

const computedImport =
  /(?<![\w$.])(?:require|import)\s*\((?!\s*(["'])[^"'\n]*\1\s*\))|require\.context|meta\.glob|module\.link/;

function loadsUnknownFiles(files: Files, file: string): boolean {
  if (computedImport.test(files.code(file).replace(/^\s*(?:\/\/|\/?\*).*$/gm, ""))) return true;
  const manifest = files.manifestOf(file);
  return allImports(files, file).some((specifier) => {
    if (files.resolveModule(specifier, file) || isBuiltin(specifier)) return false;
    if (/^meteor\/|\.(?:json|html|css|less|scss|graphql|gql|ya?ml)$/.test(specifier)) return false;
    // What is no dependency may be an alias for a folder of the application.
    const [name = ""] = /^(?:@[^/]+\/)?[^/]*/.exec(specifier) ?? [];
    return !manifest || !dependsOn(manifest, [name]);
  });
}

/** Whether a file belongs to a local package, whose `package.js` decides what is loaded, or lies outside the application. */
export function isLoadedByOthers(files: Files, application: string, file: string): boolean {
  if (!isInside(file, application) || foldersOf(application, file)[0] === "packages") return true;
  return foldersWithin(application, file).some((folder) => files.text(`${folder}/package.js`) !== undefined);
}

function foldersWithin(application: string, file: string): string[] {
  return [...foldersAbove(file)].filter((folder) => folder === application || isInside(folder, application));
}

function certainOnServer(files: Files, application: string): FileSet {
  const roots = entryPoints(files, application, "server") ?? [];
  const mayBeIgnored = (file: string): boolean =>
    foldersWithin(application, file).some((folder) => files.text(`${folder}/.meteorignore`) !== undefined);
  const isBuilt = (file: string): boolean =>
    /(?<!\.d)\.(?:jsx?|tsx?)$/.test(file) && !isLoadedByOthers(files, application, file) && !mayBeIgnored(file);
  return reachedFrom(files, roots.length === 1 ? roots : roots.filter(isBuilt), staticImports);
}

/** TypeScript drops an import whose names are used only as types, so there only one without names is certain. */
function staticImports(files: Files, file: string): string[] {
  return [...(files.tree(file)?.statements ?? [])].flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const isKept = isInJavaScript(statement) || (ts.isImportDeclaration(statement) && !statement.importClause);
    const specifier = statement.moduleSpecifier;
    return isKept && specifier && ts.isStringLiteral(specifier) ? [specifier.text] : [];
  });
}
