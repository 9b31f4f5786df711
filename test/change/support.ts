import { expect } from "vitest";
import { Client, type ClientOptions, eventually } from "../protocol/client.js";
import { badCall, goodCall, registryText } from "../protocol/sample.js";

export const sample = { "registry.ts": registryText, "good.ts": goodCall, "bad.ts": badCall };

export const watchingClient = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

export function start(root: string, options: ClientOptions = {}) {
  const initializationOptions = { statusNotifications: true, ...options.initializationOptions };
  return Client.start(root, { ...options, initializationOptions });
}

export function reaches(client: Client, state: string) {
  return eventually(() => expect(client.messages("callsight/status").at(-1)).toMatchObject({ state }));
}

export function shows(client: Client, name: string, ...codes: string[]) {
  return eventually(() => expect(client.codes(name) ?? []).toEqual(codes));
}

/** The place of the name in `goodCall` and `badCall`. */
export function atName(client: Client, name: string) {
  return { textDocument: { uri: client.uri(name) }, position: { line: 1, character: 17 } };
}
