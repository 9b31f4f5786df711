// What the product offers today, as one list of lines for each file in promised/.
import { root } from "../../scripts/toolchain/paths.js";
import { diagnosticKinds } from "../../server/analysis/diagnostics/list.js";
import { callsight } from "../cli/command-line.js";
import { readDeclarations, readJson } from "./declarations.js";

const protocolFile = "server/protocol.ts";

/** The declarations in `dist/engine/` have no source of their own, so the code's is read. */
const sourceOf = (types, code) =>
  (types.endsWith(".d.ts") ? types : code).replace(/^\.\/dist\/(.*)\.(?:d\.ts|js)$/, "$1.ts");

const manifest = readJson("package.json");
const subpaths = Object.entries(manifest.exports).map(([subpath, { types, default: code }]) => ({
  specifier: manifest.name + subpath.slice(1),
  source: types && sourceOf(types.default ?? types, code),
}));
const exportsOf = readDeclarations([...subpaths.flatMap(({ source }) => source ?? []), protocolFile]);
const library = subpaths.flatMap(({ specifier, source }) =>
  source ? exportsOf(source).map((exported) => ({ specifier, ...exported })) : [],
);

const membersOf = ({ name, members, strings }) => [
  ...members.map((member) => `${name}.${member}`),
  ...strings.map((text) => `${name} "${text}"`),
];

function exportedNames() {
  return [
    ...subpaths.map(({ specifier }) => specifier),
    ...library.filter(({ isValue }) => isValue).map(({ specifier, name }) => `${specifier} value ${name}`),
    ...library.filter(({ isType }) => isType).map(({ specifier, name }) => `${specifier} type ${name}`),
  ];
}

function commandLine() {
  const lines = Object.keys(manifest.bin);
  const [commands, options] = callsight(root, "--help").stdout.split("Options:");
  for (const [text, command] of commands.matchAll(/^ {2}(\w+).*(?:\n {4}.*)*/gm)) {
    const flags = text.match(/--[\w-]+/g) ?? [];
    lines.push(`callsight ${command}`, ...flags.map((flag) => `callsight ${command} ${flag}`));
    if (!flags.includes("--format")) continue;
    const [, formats] = /The formats are: (.*)\./.exec(callsight(root, command, "--format", "?").stderr);
    lines.push(...formats.split(", ").map((format) => `callsight ${command} --format ${format}`));
  }
  return [...lines, ...options.match(/(?<= )--?[a-z][\w-]*/g).map((flag) => `callsight ${flag}`)];
}

function extension() {
  const { commands, configuration, views } = readJson("client/manifest.json").contributes;
  return [
    ...commands.map(({ command }) => `command ${command}`),
    ...Object.entries(configuration.properties).flatMap(([name, schema]) => keysOf(schema, `setting ${name}`)),
    ...Object.values(views).flatMap((list) => list.map(({ id }) => `view ${id}`)),
  ];
}

/** The path of each key that a JSON Schema allows, and each value of those that have a choice. */
function keysOf(schema, path, definitions) {
  const own = schema.$ref ? definitions[schema.$ref.split("/").at(-1)] : schema;
  const below = (inner, step) => (typeof inner === "object" ? keysOf(inner, path + step, definitions) : []);
  return [
    path,
    ...(own.enum ?? []).map((value) => `${path} ${JSON.stringify(value)}`),
    ...Object.entries(own.properties ?? {}).flatMap(([key, inner]) => below(inner, `.${key}`)),
    ...below(own.items, "[]").slice(1),
    ...below(own.additionalProperties, ".*").slice(1),
  ];
}

function configuration() {
  const schema = readJson("callsight.schema.json");
  return Object.entries(schema.properties).flatMap(([key, inner]) => keysOf(inner, key, schema.definitions));
}

/** Only what is sent is promised, so a constant goes by its text. */
function protocol() {
  return exportsOf(protocolFile).flatMap((exported) => (exported.isValue ? exported.strings : membersOf(exported)));
}

export const offered = {
  exports: exportedNames,
  members: () => library.flatMap(membersOf),
  "command-line": commandLine,
  extension,
  configuration,
  protocol,
  "diagnostic-codes": () => diagnosticKinds.map(({ code }) => code),
};
