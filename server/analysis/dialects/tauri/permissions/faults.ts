import { findNodeAtLocation } from "jsonc-parser";
import { parseDocument } from "../../../../workspace/json-document.js";
import { Applications } from "../../../sites/applications.js";
import { type DialectFault, type Fault, refusal } from "../../../snapshot/fault.js";
import { oncePerSnapshot, type Snapshot } from "../../../snapshot/snapshot.js";
import type { Files } from "../../../store/files.js";
import { Queries } from "../../../store/query.js";
import { lineUnder } from "../../../syntax/edits.js";
import { cratesOf } from "../crates.js";
import { tauri } from "../dialect.js";
import { type Grants, readGrants } from "./grants.js";
import { type Need, needsIn } from "./needs.js";

const readerOf = oncePerSnapshot(({ files }) => ({
  applications: new Applications(files, tauri),
  grants: new Queries(files.store, (folder: string) => readGrants(cratesOf(files), `${folder}/src-tauri`)),
}));

/** The calls of a file that none of the applications which it belongs to allows. */
export function permissionFaults(snapshot: Snapshot, file: string): DialectFault[] {
  const { files } = snapshot;
  if (files.isTest(file) || file.endsWith(".rs")) return [];
  const { applications, grants } = readerOf(snapshot);
  const all = applications.of(file).map(({ folder = "" }) => grants.get(folder));
  const [first, second] = all;
  if (!first || !all.every((each) => each !== undefined)) return [];
  return needsIn(snapshot, file)
    .filter((need) => !all.some((each) => isGranted(need, each)))
    .map((need) => ({
      code: "blocked-name",
      place: need.place,
      proof: refusal("platform", { isClosed: !all.some(({ isOpen }) => isOpen) }),
      message: `no capability grants ${JSON.stringify(need.permission)}, which ${need.label} needs`,
      rewrite: second ? undefined : grantingFix(files, first, need.permission),
    }));
}

function isGranted({ permission, sets, command }: Need, { identifiers, commands, guardsOwnCommands }: Grants): boolean {
  if (command !== undefined && (!guardsOwnCommands || commands.has(command))) return true;
  // The betas of Tauri 2 had no `core:` in front.
  return [permission, ...sets].some(
    (each) => identifiers.has(each) || identifiers.has(each.replace(/^core:(?=.*:)/, "")),
  );
}

/** Which windows are to get a permission is the user's decision, so there is a fix only where there is no choice. */
function grantingFix(files: Files, { capabilities, identifiers }: Grants, permission: string): Fault["rewrite"] {
  const [capability, rival] = capabilities.filter(({ isGeneral }) => isGeneral);
  if (!capability?.file.endsWith(".json") || rival || identifiers.has(permission.replace("allow-", "deny-")))
    return undefined;
  const { file, identifier } = capability;
  // An application's own `allow-…` exists only for the commands that its build script lists.
  const build = files.text(file.replace(/(?<=\/src-tauri\/)(?!.*\/src-tauri\/).*/, "build.rs")) ?? "";
  const isGenerated = build.replaceAll("_", "-").includes(`"${permission.replace("allow-", "")}"`);
  const text = files.text(file) ?? "";
  const { tree } = parseDocument(text);
  const list = tree && findNodeAtLocation(tree, ["permissions"]);
  if (list?.type !== "array" || !(isGenerated || permission.startsWith("core:"))) return undefined;
  const last = list.children?.at(-1);
  const start = last ? last.offset + last.length : list.offset + 1;
  const gap = last ? `,${lineUnder(text, last.offset) ?? " "}` : "";
  return {
    title: `Grant ${JSON.stringify(permission)} in the capability ${JSON.stringify(identifier)}`,
    edit: { place: { file, start, end: start }, text: gap + JSON.stringify(permission) },
  };
}
