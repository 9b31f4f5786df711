import * as ts from "typescript/ast";
import type { Relay, Site, Step } from "../index/records.js";
import { fileOf, placeOf, unwrap } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { defaultTable, type SiteRule } from "./dialect.js";
import { follow } from "./routes.js";
import { spelledName, writtenSite } from "./written-site.js";

/** Whoever gets the function calls it with arguments that are not seen, so nothing is checked. */
const handover: SiteRule = { role: "mention", callee: [], probe: true };

/**
 * In `button.onclick = window.api.save`, a function with a fixed name is handed on and not called. That is a mention of
 * its name, so that it has a definition and is a reference. In the function's own file, it is only being put together.
 */
export function mentionOfRelay(context: ScanContext, expression: ts.Node, relay: Relay): Site[] {
  const node = unwrap(expression);
  const { dialect, rule, method } = relay;
  const file = fileOf(node);
  const isElsewhere = file !== fileOf((relay.steps[0] as Step).call);
  if (!ts.isPropertyAccessExpression(node) || dialect.registry || rule.role !== "call" || !isElsewhere) return [];
  const namePlace = placeOf(node.name);
  const names = follow(context, relay)
    .flatMap(({ namings }) => namings)
    .flatMap(({ value }) => (value.kind === "constant" && typeof value.value === "string" ? value.value : []))
    .map((text) => ({ ...spelledName(text, namePlace), spelling: undefined }));
  const sites =
    names.length > 0
      ? writtenSite(context, { dialect, rule: handover, method, node, namePlace, names, evidence: "form" })
      : [];
  return sites.map((site) => ({ ...site, table: rule.table ?? defaultTable, isRelayed: true }));
}
