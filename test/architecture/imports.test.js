import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const checkout = fileURLToPath(new URL("../..", import.meta.url));

/** The formatter starts each of these statements on a line of its own. Type-only imports count like any other. */
const statement = /^(?:import|export)\s+(?:([\w\s,{}*$]+?)\s+from\s+)?"([^"]+)"|\bimport\("([^"]+)"\)/gm;

function importsOf(from) {
  return [...readFileSync(`${checkout}/${from}`, "utf8").matchAll(statement)].map(([, clause = "*", fixed, lazy]) => {
    const specifier = fixed ?? lazy;
    const to = specifier.startsWith(".")
      ? posix.join(posix.dirname(from), specifier).replace(/\.js$/, ".ts")
      : specifier;
    const values = clause.replace(/^type .*|\btype \w+|\bas \w+/gs, "").match(/[\w$*]+/g) ?? [];
    return { from, to, values };
  });
}

const imports = ["shared", "server", "client"]
  .flatMap((top) => readdirSync(`${checkout}/${top}`, { recursive: true }).map((name) => `${top}/${name}`))
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts"))
  .flatMap(importsOf);

/** A place is a file, a folder with all that is below it, or with `/*` only the files directly in a folder. */
function isIn(file, ...places) {
  return places.some((place) =>
    place.endsWith("/*") ? `${posix.dirname(file)}/*` === place : file === place || file.startsWith(`${place}/`),
  );
}

const importsWhere = (isWrong) => imports.filter(isWrong).map(({ from, to }) => `${from} -> ${to}`);

/** The lowest layer comes first. A layer imports only itself and those before it. */
const layers = {
  shared: [
    ...["errors", "parsers", "types", "convert", "call", "registry", "tree", "verdict", "inspect", "strings"],
    ...["json-schema", "argv", "generate", "*"],
  ],
  server: [
    ...["protocol.ts", "workspace"],
    ...[
      "store",
      "syntax",
      "flow",
      "checker",
      "sites/written-rules.ts",
      "sites/dialect.ts",
      "index",
      "sites",
      "signatures",
      "snapshot",
      "dialects",
      "discovery",
      "diagnostics",
      "*",
    ].map((name) => `analysis/${name}`),
    ...["build", "run", "typed-results", "features", "lsp", "cli"],
  ],
};

test.each(Object.keys(layers))("every file in %s has a layer, and imports no higher one", (top) => {
  const layerOf = (file) => layers[top].findIndex((layer) => isIn(file, `${top}/${layer}`));
  const files = new Set(imports.flatMap(({ from, to }) => [from, to]).filter((file) => isIn(file, top)));
  expect(files.size).toBeGreaterThan(layers[top].length);
  expect([...files].filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(importsWhere(({ from, to }) => isIn(from, top) && layerOf(to) > layerOf(from))).toEqual([]);
});

/** The workspace's functions that touch no disk. Analysis gets all else from `Files`, which notes what is read. */
const pureFunctions = {
  "server/workspace/rust/cargo.ts": ["parseToml", "readCargoManifest"],
  "server/workspace/json-document.ts": ["parseDocument"],
  "server/workspace/compiler.ts": ["CompilerKeepsStopping", "isCompilerDeath"],
  "server/workspace/embedded.ts": ["isPage", "withoutAddedExtension"],
  "server/workspace/packages.ts": ["dependsOn", "isRecord", "parseManifest", "stringsIn", "valueAt"],
  "server/workspace/paths.ts": [
    ...["foldersAbove", "isDeclarationFile", "isInside", "isInstalled", "isJavaScript", "isTest"],
    ...["baseNameOf", "folderOf", "joinPath", "relativePath", "scriptsNamedBy", "withForwardSlashes"],
  ],
};

/** These write source, and so have to ask what a name would mean at a place where it does not stand yet. */
const sourceWriters = [
  ...["callsight-imports", "build-edits", "write-out-types"].map(
    (name) => `server/analysis/dialects/callsight/${name}.ts`,
  ),
  ...["server/analysis/signatures/lowering", "server/features/fixes", "server/features/running"],
];

const rules = {
  "variables are looked up in flow/ and syntax/": ({ from, values }) =>
    values.some((name) => name === "lookUp" || name === "declaredIn") &&
    !isIn(from, "server/analysis/flow", "server/analysis/syntax", ...sourceWriters),
  "the engine imports neither the server nor the client": ({ from, to }) =>
    isIn(from, "shared") && isIn(to, "server", "client"),
  "the server imports the engine only through shared/analysis.ts": ({ from, to }) =>
    isIn(from, "server") && isIn(to, "shared", "callsight") && to !== "shared/analysis.ts",
  "the server does not import the client": ({ from, to }) => isIn(from, "server") && isIn(to, "client"),
  "diagnostics and features import no dialect": ({ from, to }) =>
    isIn(from, "server/analysis/diagnostics", "server/features") && isIn(to, "server/analysis/dialects"),
  "inside analysis, only store/files.ts and the root files import the workspace": ({ from, to }) =>
    isIn(from, "server/analysis") &&
    to === "server/workspace/workspace.ts" &&
    !isIn(from, "server/analysis/store/files.ts", "server/analysis/*"),
  "analysis does not read the disk": ({ from, to, values }) =>
    isIn(from, "server/analysis") &&
    (isIn(to, "node:fs", "fs") ||
      (isIn(to, "server/workspace") && values.some((name) => !pureFunctions[to]?.includes(name)))),
  // The command line, runs and the build step exchange paths with the system, so they may name its own functions.
  "the rules of paths stand in server/workspace/paths.ts": ({ from, to, values }) =>
    isIn(from, "server") &&
    from !== "server/workspace/paths.ts" &&
    isIn(to, "node:path", "path") &&
    (!isIn(from, "server/cli", "server/run", "server/build") ||
      to !== "node:path" ||
      values.some((name) => ["posix", "win32", "path", "*"].includes(name))),
  "analysis imports nothing of LSP": ({ from, to }) =>
    isIn(from, "server/analysis") && (to.startsWith("vscode") || isIn(to, "server/lsp")),
  "the client imports only server/protocol.ts": ({ from, to }) =>
    isIn(from, "client") && isIn(to, "server", "shared", "callsight") && to !== "server/protocol.ts",
};

test.each(Object.entries(rules))("%s", (_, isWrong) => {
  expect(importsWhere(isWrong)).toEqual([]);
});

test("only flow/library/ and the dialects name a framework", () => {
  const framework = /\b(?:react|vuex?|svelte|mobx|pinia|lodash|bluebird|use(?:Ref|State|Memo|Callback|Context))\b/i;
  const withoutComments = (file) => readFileSync(`${checkout}/${file}`, "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  const naming = [...new Set(imports.map(({ from }) => from))]
    .filter((file) => isIn(file, "server/analysis"))
    .filter((file) => !isIn(file, "server/analysis/flow/library", "server/analysis/dialects"))
    .filter((file) => framework.test(withoutComments(file)));
  expect(naming).toEqual([]);
});
