import * as ts from "typescript/ast";
import type { Site } from "../../../index/records.js";
import { receiverKindsOf } from "../../../sites/receiver-kinds.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import { namesIn, placeOf } from "../../../syntax/nodes.js";
import type { Place } from "../../../syntax/place.js";
import { tauri } from "../dialect.js";
import { tauriEvents } from "../events/dialect.js";

/** A call that rejects unless a capability grants its command. */
export interface Need {
  readonly place: Place;
  /** What a message calls it. */
  readonly label: string;
  /** The permission that Tauri generates for the command. */
  readonly permission: string;
  /** The sets of Tauri's own that hold that permission. */
  readonly sets: readonly string[];
  /** Set for a command of the application. */
  readonly command?: string;
}

/** The methods of a window that `core:default` leaves out. The command of each is its name in snake case. */
const windowMethods: readonly string[] =
  `center close destroy hide maximize minimize requestUserAttention setAlwaysOnBottom
  setAlwaysOnTop setBadgeCount setBadgeLabel setClosable setContentProtected setCursorGrab setCursorIcon setCursorPosition
  setCursorVisible setDecorations setEffects setEnabled setFocus setFullscreen setIcon setIgnoreCursorEvents setMaxSize
  setMaximizable setMinSize setMinimizable setOverlayIcon setPosition setProgressBar setResizable setShadow setSize
  setSizeConstraints setSkipTaskbar setTheme setTitle setTitleBarStyle setVisibleOnAllWorkspaces show startDragging
  startResizeDragging toggleMaximize unmaximize unminimize`.split(/\s+/);

/** A file that holds one of these words may call a window's methods. */
export const windowWords: readonly string[] = [
  "getCurrentWindow",
  "getCurrentWebviewWindow",
  "WebviewWindow",
  "appWindow",
];

const dashed = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function needsIn(snapshot: Snapshot, file: string): Need[] {
  return [
    ...snapshot.names.sitesIn(file).flatMap((site) => needsOfSite(snapshot, site)),
    ...needsOfWindows(snapshot, file),
  ];
}

function needsOfSite({ names }: Snapshot, site: Site): Need[] {
  const { dialect, method, namePlace, isForeign, isRelayed, steps } = site;
  if (isForeign || isRelayed) return [];
  if (dialect.name === tauriEvents.name && steps.length === 1 && !site.rule.declared) {
    const permission = `core:event:allow-${method === "once" ? "listen" : dashed(method)}`;
    return [{ place: namePlace, label: method, permission, sets: ["core:default", "core:event:default"] }];
  }
  const view = dialect.name === tauri.name && site.role === "call" ? names.viewOf(site) : undefined;
  // To grant a command that does not exist would mend nothing.
  return site.names
    .filter(
      ({ text, certainty, skipped }) =>
        view && certainty === "certain" && !skipped && names.entriesNamed(view, text).length > 0,
    )
    .map(({ text, place }) => ({
      place,
      label: `the command ${JSON.stringify(text)}`,
      permission: `allow-${text.replaceAll("_", "-")}`,
      sets: [],
      command: text,
    }));
}

function needsOfWindows({ files, evaluation }: Snapshot, file: string): Need[] {
  const tree = files.tree(file);
  if (!tree) return [];
  const isWindow = (node: ts.Node): boolean =>
    receiverKindsOf(evaluation, tauriEvents).kindsAt(node).join() === "window";
  const calls = windowMethods.flatMap((method) =>
    namesIn(tree, method)
      .filter((name) => {
        const { parent: access } = name;
        const isMethod = ts.isPropertyAccessExpression(access) && access.name === name;
        return (
          isMethod &&
          ts.isCallExpression(access.parent) &&
          access.parent.expression === access &&
          isWindow(access.expression)
        );
      })
      .map((name) => ({
        place: placeOf(name),
        label: method,
        permission: `core:window:allow-${dashed(method)}`,
        sets: [],
      })),
  );
  const creations = namesIn(tree, "WebviewWindow")
    .filter((name) => ts.isNewExpression(name.parent) && name.parent.expression === name && isWindow(name.parent))
    .map((name) => ({
      place: placeOf(name),
      label: "new WebviewWindow",
      permission: "core:webview:allow-create-webview-window",
      sets: [],
    }));
  return [...calls, ...creations];
}
