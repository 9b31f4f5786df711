import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { root } from "../toolchain/paths.js";

const noticeFile = /^(licen[cs]e|notice|copying|third-?party-?notices)\b/i;
const rule = "=".repeat(80);

/** The licences and notices of every package that one of the files comes from. */
export function thirdPartyNotices(files) {
  const folders = files.filter((file) => relative(root, file).split(sep).includes("node_modules")).map(packageOf);
  const sections = new Set([...new Set(folders)].map(section));
  return ["Callsight's extension includes the software below.", ...[...sections].sort()].join("\n\n").concat("\n");
}

/** The names of the packages that such a text covers. */
export function noticedPackages(notices) {
  return [...notices.matchAll(new RegExp(`^${rule}\\n(\\S+) \\S+ \\(.+\\)$`, "gm"))].map(([, name]) => name);
}

/** The nearest named package, which may be a copy that another package has vendored. */
function packageOf(file) {
  const folder = dirname(file);
  return existsSync(join(folder, "package.json")) && manifestOf(folder).name ? folder : packageOf(folder);
}

function section(folder) {
  const { name, version, license } = manifestOf(folder);
  const texts = readdirSync(folder)
    .filter((file) => noticeFile.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, but ${folder} holds no licence to ship with it.`);
  return [`${rule}\n${name} ${version} (${license})\n${rule}`, ...texts].join("\n\n");
}

function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}
