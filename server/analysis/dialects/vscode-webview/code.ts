import type { View } from "../../index/name-index.js";
import { straysOf } from "../../sites/text-net.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { writtenPath } from "../../syntax/nodes.js";

/** How many unheard names are looked for in the text. An unseen listener shows in the first few. */
const maximumSamples = 20;
const windowListener = /^(?:(?:window|self|globalThis)\.)?addEventListener$/;

export const vscodeWebviewCode: DialectCode = {
  /** Sockets and workers have a `message` event too, and only the window's comes from the extension. */
  disowns(_evaluation, { dialect, rule, method, steps }) {
    if (dialect.name !== "vscode-webview" || method !== "addEventListener" || rule.declared) return false;
    const callee = steps.at(-1)?.call.expression;
    return callee !== undefined && !windowListener.test(writtenPath(callee).join("."));
  },
  whyOpen(snapshot, view, name) {
    const { files } = snapshot;
    const assignsListener = (file: string): boolean => /\bwindow\.onmessage\s*=/.test(files.text(file) ?? "");
    const isOpen = view.table === "page" && files.holding("onmessage").some(assignsListener);
    if (isOpen) return { reason: "a listener is assigned to window.onmessage", quiet: false };
    const hasUnseen = unheardNames(snapshot, view)
      .filter((other) => other !== name)
      .slice(0, maximumSamples)
      .some((other) => straysOf(snapshot, other).some(({ kind }) => kind === "receiver"));
    return hasUnseen ? { reason: "other messages reach a listener that is not followed", quiet: false } : undefined;
  },
};

/**
 * The names that are sent and have no entry. Pages often listen through a package, and where such a name is received
 * all the same, there is a listener of which not all is known.
 */
function unheardNames({ names }: Snapshot, view: View): string[] {
  const sent = [...names.indexedFiles()]
    .sort()
    .flatMap((file) => names.sitesIn(file))
    .filter(({ dialect, table, role }) => dialect === view.dialect && table === view.table && role === "call")
    .flatMap((site) => site.names.map(({ text }) => text));
  return [...new Set(sent)].filter(
    (text) => names.entriesNamed(view, text).length === 0 && names.uses(view, "call", text).length > 0,
  );
}
