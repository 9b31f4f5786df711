import { describeArgument, located } from "../../../shared/analysis.js";
import { handedArguments, placeOfArgument, shapesOf } from "../signatures/call-arguments.js";
import { type Culprit, CulpritSearch, culpritInShape, describeCulprit } from "../signatures/unclonable.js";
import { tableOf } from "../sites/dialect.js";
import { refusal } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import type { NameUse } from "./file-under-check.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

export const unclonableArgument: DiagnosticKind = {
  code: "unclonable-argument",
  severity: "error",
  isLocal: true,
  // Such a call never reaches its handler.
  supersedes: ["argument-count", "argument-type", "unknown-property", "result-type"],
  summary: "An argument cannot be sent to another process.",
  explanation:
    "It underlines the part of an argument on which the call throws, such as a function, a promise, a DOM element or reactive state.",
  example: {
    files: {
      "main.js": 'const { ipcMain } = require("electron");\n\nipcMain.handle("save", (event, note) => note);\n',
      "page.js":
        'const { ipcRenderer } = require("electron");\n\nipcRenderer.invoke("save", { text: "Hi", done() {} });\n',
    },
    fix: { from: ", done() {} })", to: " }).then(() => {})" },
  },
  check: ({ snapshot, uses }) => uses.flatMap((use) => checkClonable(snapshot, use)),
};

/** The arguments that the structured clone algorithm, or the call itself, throws on. */
function checkClonable(snapshot: Snapshot, { site, names }: NameUse): Finding[] {
  const isCloned = tableOf(site).cloned === true;
  if (site.role !== "call" || hasSyntaxError(site.call) || !(isCloned || site.rule.callback === "refused")) return [];
  if (names.length === 0 && site.names.length > 0 && !site.partial) return [];
  const terms = handedArguments(snapshot, site, site.args);
  const { known, open } = shapesOf(snapshot, terms);
  const name = site.names.length === 1 ? `${site.names[0]?.text}: ` : "";
  return known.flatMap((shape, index) => {
    const isCallback =
      site.rule.callback === "refused" && !open && index === known.length - 1 && shape.kind === "function";
    const term = terms.items[index];
    const search = (): Culprit | undefined =>
      culpritInShape(shape) ??
      (term?.node &&
        new CulpritSearch(snapshot, site.relay !== undefined || site.forward !== undefined).find(
          term.node,
          term.scope,
        ));
    const culprit = isCallback ? culpritInShape(shape) : isCloned ? search() : undefined;
    const place = culprit && placeOfArgument(site, term, culprit.path);
    // What a wrapper adds by itself is reported in the wrapper.
    if (!culprit || !place) return [];
    const sentence = isCallback ? `${site.method} takes no callback; await its result` : describeCulprit(culprit);
    const message = located(name + describeArgument(index, undefined), culprit.path, sentence);
    return reported({ place, message, proof: refusal("platform", { isDirect: !culprit.isUnsure }) }, site);
  });
}
