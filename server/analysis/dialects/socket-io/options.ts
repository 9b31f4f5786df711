// With `retries`, a client adds an acknowledgement to each event, and with `connectionStateRecovery` a server adds an
// offset. Any option that is not listed here is taken to do the like.

import type { Evaluation } from "../../flow/evaluation.js";
import { completeValueOf } from "../../flow/sources.js";
import { evaluate } from "../../flow/values/expressions.js";
import { alternatives, type Opaque, type Value } from "../../flow/values/value.js";
import type { Site } from "../../index/records.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { keysInForce } from "../options.js";
import { makerIn, waysToSocket } from "./peers.js";

const harmlessOptions: ReadonlySet<string> = new Set(
  [
    "path transports upgrade addTrailingSlash perMessageDeflate",
    // A client's:
    "auth query autoConnect forceNew multiplex timeout ackTimeout withCredentials extraHeaders transportOptions",
    "reconnection reconnectionAttempts reconnectionDelay reconnectionDelayMax randomizationFactor rememberUpgrade",
    "host hostname port secure agent ca cert key pfx passphrase rejectUnauthorized protocols forceBase64 autoUnref",
    "closeOnBeforeunload timestampRequests timestampParam tryAllTransports",
    // A server's:
    "cors origins cookie serveClient adapter allowEIO3 allowRequest allowUpgrades destroyUpgrade httpCompression",
    "pingInterval pingTimeout connectTimeout upgradeTimeout maxHttpBufferSize wsEngine cleanupEmptyChildNamespaces",
  ].flatMap((line) => line.split(" ")),
);

/** The methods that take options, beside the call that makes a server or a client. */
const configuringMethods: readonly string[] = ["attach", "listen", "socket"];

export function mayAddArgument(snapshot: Snapshot, site: Site): boolean {
  const { evaluation, files } = snapshot;
  const verdicts = waysToSocket(evaluation, site).flatMap((way) => {
    const maker = makerIn(way);
    if (!maker) return [undefined];
    return way
      .filter((step) => step === maker || configuringMethods.includes(step.parent?.name ?? ""))
      .map((step) => hasOtherOptions(evaluation, step));
  });
  if (verdicts.includes(true)) return true;
  if (verdicts.length > 0 && !verdicts.includes(undefined)) return false;
  const option = site.table === "server" ? "retries" : "connectionStateRecovery";
  return files.holding(option).some((file) => /socket\.?io|websocket/i.test(files.code(file)));
}

/** Nothing where the only argument is not known. It is then most likely an address or an HTTP server. */
function hasOtherOptions(evaluation: Evaluation, { call }: Opaque): boolean | undefined {
  const written = call?.node.arguments?.at(-1);
  if (!call || !written) return false;
  const values = alternatives(completeValueOf(evaluation, evaluate(evaluation, written, call.scope)));
  const isHarmless = (value: Value): boolean =>
    value.kind === "constant" ||
    value.kind === "text" ||
    keysInForce(evaluation, value)?.every((key) => harmlessOptions.has(key)) === true;
  if (values.every(isHarmless)) return false;
  return call.node.arguments?.length === 1 && values.every(({ kind }) => kind !== "object") ? undefined : true;
}
