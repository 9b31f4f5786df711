import type { Dialect } from "../sites/dialect.js";
import type { DialectCode } from "../snapshot/dialect-code.js";
import { browserExtensionCode } from "./browser-extension/code.js";
import { browserExtension } from "./browser-extension/dialect.js";
import { callsightCode, callsightTreeCode } from "./callsight/code.js";
import { callsight, callsightTree } from "./callsight/dialect.js";
import { electronCode } from "./electron/code.js";
import { electron } from "./electron/dialect.js";
import { meteorCode } from "./meteor/code.js";
import { meteor } from "./meteor/dialect.js";
import { nestjsCode } from "./nestjs/code.js";
import { nestjs } from "./nestjs/dialect.js";
import { socketIoCode } from "./socket-io/code.js";
import { socketIo } from "./socket-io/dialect.js";
import { tauriCode } from "./tauri/code.js";
import { tauri } from "./tauri/dialect.js";
import { tauriEventsCode } from "./tauri/events/code.js";
import { tauriEvents } from "./tauri/events/dialect.js";
import { vscodeCode } from "./vscode/code.js";
import { vscode } from "./vscode/dialect.js";
import { vscodeWebviewCode } from "./vscode-webview/code.js";
import { vscodeWebview } from "./vscode-webview/dialect.js";
import { webextMessagingCode } from "./webext-messaging/code.js";
import { webextMessaging } from "./webext-messaging/dialect.js";

interface BuiltIn {
  readonly dialect: Dialect;
  readonly code?: DialectCode;
  /** The dialect with which it is switched off. */
  readonly partOf?: Dialect;
}

/** Every dialect that comes with Callsight, with its code where data is not enough. */
export const builtInDialects: readonly BuiltIn[] = [
  { dialect: callsight, code: callsightCode },
  { dialect: callsightTree, code: callsightTreeCode },
  { dialect: electron, code: electronCode },
  { dialect: vscode, code: vscodeCode },
  { dialect: meteor, code: meteorCode },
  { dialect: nestjs, code: nestjsCode },
  { dialect: browserExtension, code: browserExtensionCode },
  { dialect: webextMessaging, code: webextMessagingCode },
  { dialect: vscodeWebview, code: vscodeWebviewCode },
  { dialect: tauri, code: tauriCode },
  { dialect: tauriEvents, code: tauriEventsCode, partOf: tauri },
  { dialect: socketIo, code: socketIoCode },
];
