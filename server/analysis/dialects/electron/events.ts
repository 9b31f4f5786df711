import * as ts from "typescript/ast";
import { mentionsOfWord } from "../../flow/callers.js";
import { wordFor } from "../../flow/words.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { contains, enclosingFunction, fileOf, keyText, nameNode, namesIn, writtenPath } from "../../syntax/nodes.js";
import { electronSitesIn, isOnce } from "./sites.js";

/** The events of the application, a window, a page, a tray or the power monitor that come again in ordinary use. */
const repeatingEvents = new Set([
  ...["activate", "did-become-active", "second-instance", "open-file", "open-url"],
  ...["browser-window-created", "web-contents-created", "browser-window-focus", "did-create-window"],
  ...["did-finish-load", "dom-ready", "did-navigate", "did-start-loading", "did-stop-loading", "did-attach-webview"],
  ...["focus", "blur", "show", "hide", "resize", "move", "maximize", "minimize", "restore"],
  ...["click", "double-click", "right-click", "context-menu", "will-download", "resume", "unlock-screen"],
]);
/** A window has these events once, so their listeners run as often as they are added. */
const windowEvents = new Set(["ready-to-show", "did-finish-load", "dom-ready"]);
const closingEvents = new Set(["close", "closed", "destroyed", "window-all-closed"]);
/** The functions that call their callback once for each of their own calls, or once for each item of a list. */
const continuations = new Set(["then", "finally", "setTimeout", "setImmediate", "nextTick", "Promise", "forEach"]);
const menuItemKeys = new Set(["label", "accelerator", "role", "id", "icon"]);

/** How often a function runs that is handed to something. `node` is the call or the property that hands it over. */
export type Schedule = RepeatingSchedule | { readonly kind: "continuation" | "startup"; readonly node: ts.Node };

export interface RepeatingSchedule {
  readonly kind: "repeating";
  readonly node: ts.Node;
  readonly cause: string;
  readonly event?: string;
}

/** Nothing where it is not known what becomes of the callback. */
export function scheduleOf(snapshot: Snapshot, callback: ts.Node): Schedule | undefined {
  const { parent } = callback;
  const property = ts.isMethodDeclaration(callback) ? callback : parent;
  if (isMenuClick(property))
    return { kind: "repeating", node: nameNode(property) ?? property, cause: "each click on a menu item" };
  if (!ts.isCallOrNewExpression(parent) || parent.expression === callback) return undefined;
  const path = writtenPath(parent.expression);
  const method = path.at(-1) ?? "";
  const repeating = (cause: string): Schedule => ({ kind: "repeating", node: parent, cause });
  if (continuations.has(method))
    return parent.arguments?.[0] === callback ? { kind: "continuation", node: parent } : undefined;
  if (method === "setInterval") return repeating("each tick of an interval");
  if (method === "setWindowOpenHandler") return repeating("each request to open a window");
  if (path.at(-2) === "globalShortcut") return repeating("each press of a shortcut");
  const site = electronSitesIn(snapshot, fileOf(parent)).find(({ call }) => call === parent);
  if (site) {
    const name = site.names[0]?.text;
    const isRepeating = site.role === "registration" && !isOnce(site) && name !== undefined;
    return isRepeating ? repeating(`each ${JSON.stringify(name)} message`) : undefined;
  }
  const event = eventOf(parent) ?? "";
  if (event === "ready") return { kind: "startup", node: parent };
  if (method !== "once" && repeatingEvents.has(event))
    return { kind: "repeating", node: parent, cause: `each ${JSON.stringify(event)} event`, event };
  return windowEvents.has(event) ? { kind: "continuation", node: parent } : undefined;
}

function isMenuClick(property: ts.Node): boolean {
  const { parent } = property;
  if (keyText(nameNode(property)) !== "click" || !ts.isObjectLiteralExpression(parent)) return false;
  return parent.properties.some((each) => menuItemKeys.has(keyText(nameNode(each)) ?? ""));
}

/** The event that a call adds a listener for. */
export function eventOf(call: ts.Node): string | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const [event] = call.arguments;
  const isListening = ["on", "once", "addListener"].includes(writtenPath(call.expression).at(-1) ?? "");
  return isListening && event && ts.isStringLiteralLikeNode(event) ? event.text : undefined;
}

/** Whether a node stands in a listener for the closing of a window, or in a function that such a listener names. */
export function runsOnClose(node: ts.Node): boolean {
  const isInListener = (inner: ts.Node): boolean =>
    ts.findAncestor(inner, (each) => closingEvents.has(eventOf(each) ?? "")) !== undefined;
  const fn = enclosingFunction(node);
  const word = fn && wordFor(fn);
  return isInListener(node) || (word !== undefined && namesIn(node.getSourceFile(), word).some(isInListener));
}

/** Whether a listener takes some listener off, which may well be itself. */
export function mayRemoveItself(listener: ts.Node): boolean {
  return ["off", "removeListener", "removeAllListeners", "removeHandler", "clearInterval", "unregister"].some((word) =>
    namesIn(listener.getSourceFile(), word).some(
      (name) => contains(listener, name) && (word !== "removeHandler" || namesOwnChannel(listener, name)),
    ),
  );
}

function namesOwnChannel({ parent: registration }: ts.Node, method: ts.Node): boolean {
  const removal = method.parent.parent;
  if (!ts.isCallExpression(registration) || !ts.isCallExpression(removal)) return true;
  return registration.arguments[0]?.getText() === removal.arguments[0]?.getText();
}

/** Whether the application that a file belongs to says that it quits with its last window, on every system. */
export function quitsWithLastWindow({ evaluation, files }: Snapshot, file: string): boolean {
  return (mentionsOfWord(evaluation, "quit") ?? []).some((quit) => {
    const listener = ts.findAncestor(quit, ts.isFunctionLikeDeclaration);
    if (writtenPath(quit).at(-2) !== "app") return false;
    if (!listener || eventOf(listener.parent) !== "window-all-closed") return false;
    const isAlways =
      isUnconditional(quit, listener) && !conditionsOver(quit).some(({ test }) => contains(listener, test));
    return isAlways && files.manifestOf(fileOf(quit)) === files.manifestOf(file);
  });
}
