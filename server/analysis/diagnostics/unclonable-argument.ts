import { describeArgument, located, type Shape } from "../../../shared/analysis.js";
import { tableOf } from "../index/dialect.js";
import { handedArguments, placeOfArgument, shapesOf } from "../signatures/call-arguments.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import type { Use } from "./file-under-check.js";
import type { DiagnosticKind, Finding } from "./kind.js";
import { reported } from "./kind.js";

interface Culprit {
  readonly path: readonly (string | number)[];
  readonly what: string;
}

export const unclonableArgument: DiagnosticKind = {
  code: "unclonable-argument",
  severity: "error",
  isLocal: true,
  // Such a call never reaches its handler.
  supersedes: ["argument-count", "argument-type", "unknown-property", "result-type"],
  summary: "An argument cannot be sent to another process.",
  explanation: "It underlines a function, a promise or a symbol among the arguments, on which the call throws.",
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
function checkClonable(snapshot: Snapshot, { site, names }: Use): Finding[] {
  const isCloned = tableOf(site).cloned === true;
  if (site.role !== "call" || hasSyntaxError(site.call) || !(isCloned || site.rule.callback === "refused")) return [];
  if (names.length === 0 && site.names.length > 0 && !site.partial) return [];
  const terms = handedArguments(snapshot, site, site.args);
  const { known, open } = shapesOf(snapshot, terms);
  const name = site.names.length === 1 ? `${site.names[0]?.text}: ` : "";
  return known.flatMap((shape, index) => {
    const isCallback =
      site.rule.callback === "refused" && !open && index === known.length - 1 && shape.kind === "function";
    const culprit = isCallback ? { path: [], what: "a function" } : isCloned ? culpritIn(shape) : undefined;
    const place = culprit && placeOfArgument(site, terms.items[index], culprit.path);
    // What a wrapper adds by itself is reported in the wrapper.
    if (!culprit || !place) return [];
    const sentence = isCallback
      ? `${site.method} takes no callback; await its result`
      : `${culprit.what} cannot be sent to another process`;
    const message = located(name + describeArgument(index, undefined), culprit.path, sentence);
    return reported({ place, message }, site);
  });
}

function culpritIn(shape: Shape): Culprit | undefined {
  const under = (key: string | number, part: Shape): Culprit[] => {
    const inner = culpritIn(part);
    return inner ? [{ ...inner, path: [key, ...inner.path] }] : [];
  };
  switch (shape.kind) {
    case "function":
      return { path: [], what: "a function" };
    case "builtin":
      return shape.name === "Promise" ? { path: [], what: "a promise" } : undefined;
    case "primitive":
      return shape.name === "symbol" ? { path: [], what: "a symbol" } : undefined;
    case "tuple":
      return shape.elements.flatMap((element, index) => under(index, element))[0];
    case "union":
      return shape.members.every(culpritIn) ? shape.members.map(culpritIn)[0] : undefined;
    case "object":
      // The functions of a type may be a class's methods, which are left behind without harm.
      return shape.exact ? [...shape.fields].flatMap(([key, field]) => under(key, field.shape))[0] : undefined;
    default:
      return undefined;
  }
}
