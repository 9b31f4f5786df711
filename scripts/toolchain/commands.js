import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { root } from "./paths.js";

/** Runs a program, shows its output unless `stdio` says otherwise, and throws unless it exits with `status`. */
export function run(program, args, { status = 0, ...options } = {}) {
  const result = spawnSync(program, args, { cwd: root, stdio: "inherit", encoding: "utf8", ...options });
  if (result.error) throw result.error;
  if (result.status !== status) {
    const ending = result.signal ?? `exit code ${result.status}`;
    const output = `${result.stdout ?? ""}${result.stderr ?? ""}`;
    throw new Error(`${[program, ...args].join(" ")} ended with ${ending}\n${output}`.trim());
  }
  return result.stdout;
}

/** Runs npm's own script under Node: on Windows `npm` is a batch file, which would need a shell and its quoting. */
export function npm(args, { node = process.execPath, ...options } = {}) {
  const script = npmScript();
  return script ? run(node, [script, ...args], options) : run("npm", args, options);
}

/** Runs a command of an installed package, bypassing the platform-specific shims in `node_modules/.bin`. */
export function tool(packageName, command, args, options = {}) {
  const folder = join(root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return run(process.execPath, [join(folder, typeof bin === "string" ? bin : bin[command]), ...args], options);
}

function npmScript() {
  const nodeFolder = dirname(process.execPath);
  return [
    process.env.npm_execpath,
    join(nodeFolder, "node_modules/npm/bin/npm-cli.js"),
    join(nodeFolder, "../lib/node_modules/npm/bin/npm-cli.js"),
  ].find((path) => path && basename(path) === "npm-cli.js" && existsSync(path));
}
