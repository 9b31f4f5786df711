import * as ts from "typescript/ast";
import { didYouMean, nearest } from "../../../shared/analysis.js";
import type { Lookup } from "../flow/conditions.js";
import type { Name, Site } from "../index/records.js";
import type { Fault } from "../snapshot/fault.js";
import { refusal } from "../snapshot/fault.js";
import { hasSyntaxError, placeOf } from "../syntax/nodes.js";
import { isWithin } from "../syntax/place.js";
import type { FileUnderCheck } from "./file-under-check.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";
import { type Block, blockOf, unframed } from "./name-blocks.js";
import { unknownName } from "./unknown-name.js";

export const blockedName: DiagnosticKind = {
  code: "blocked-name",
  severity: "error",
  summary: "A list of allowed names lacks the name.",
  explanation: `It underlines the name in a call or a listener. It is an error where the wrapper throws or rejects, and a
warning where it drops the name. A quick fix adds the name to the list. In Tauri 2, it also underlines a call that no
capability grants.`,
  example: {
    files: {
      "main.js":
        'const { ipcMain } = require("electron");\n\nipcMain.handle("open", () => {});\nipcMain.handle("save", () => {});\n',
      "preload.js": `const { ipcRenderer } = require("electron");

function invoke(channel) {
  if (!["open"].includes(channel)) throw new Error("not allowed");
  return ipcRenderer.invoke(channel);
}
invoke("save");
`,
    },
    fix: { from: '["open"]', to: '["open", "save"]' },
  },
  check: (file) => [...checkSites(file), ...file.dialectFaults("blocked-name")],
};

function checkSites(file: FileUnderCheck): Finding[] {
  const { snapshot, index, path } = file;
  // A test passes a forbidden name to see it refused.
  if (snapshot.files.isTest(path)) return [];
  const sites = index.sites.filter(
    (site) => (site.role === "call" || site.role === "registration") && site.steps.length > 1 && !site.isRelayed,
  );
  const findings = sites.flatMap((site) =>
    site.names.flatMap((name) => {
      const block = blockOf(snapshot, site, name);
      if (!block || !snapshot.names.reachOf(site) || hasSyntaxError(site.call)) return [];
      // The same call may have another way to go, as through a second preload.
      const passes = (other: Site): boolean =>
        other.call === site.call &&
        other.names.some((each) => each.text === name.text && !each.skipped && !blockOf(snapshot, other, each));
      return sites.some(passes) ? [] : [{ site, fault: faultOf(site, name, block) }];
    }),
  );
  // To allow a name that nothing registers would mend nothing.
  const unknown = findings.length > 0 ? unknownName.check(file) : [];
  return findings
    .filter(({ fault }) => !unknown.some((each) => each.kind === "reported" && isWithin(each.fault.place, fault.place)))
    .map(({ fault, site }) => reported(fault, site));
}

function faultOf(site: Site, name: Name, { lacking, throws }: Block): Fault {
  const text = unframed(site, name);
  const listed = lacking.flatMap(({ items }) => items.map(({ value }) => String(value)));
  const spelling = name.spelling && isWithin(name.spelling, site.place) ? name.spelling : undefined;
  const near = nearest(text, listed);
  const literal = lacking.map(literalOf).find(Boolean);
  const effect = throws ? "the call fails" : site.role === "call" ? "nothing is sent" : "nothing is heard";
  return {
    place: name.place,
    proof: refusal(throws ? "handler" : undefined),
    message: `${JSON.stringify(text)} is not among the allowed names, so ${effect}${didYouMean(near)}`,
    related: lacking.map((each) => ({
      place: placeOf(literalOf(each) ?? each.written),
      message: "the allowed names are listed here",
    })),
    suggestion: spelling && near !== undefined ? { place: spelling, text: near } : undefined,
    addition: literal && { list: placeOf(literal), name: text },
  };
}

/** The literal whose items are those of the list as they stand, so that one more there is one more in the list. */
function literalOf({ list }: Lookup): ts.Node | undefined {
  if (list.kind === "object") return ts.isObjectLiteralExpression(list.node) ? list.node : undefined;
  const isAsWritten = list.kind === "list" && !list.keyed && !list.filtered && list.items.some(({ node }) => node);
  return isAsWritten ? list.literal : undefined;
}
