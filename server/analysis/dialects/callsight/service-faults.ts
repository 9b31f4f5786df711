import * as ts from "typescript/ast";
import { nearest, unknownNameMessage } from "../../../../shared/analysis.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { propertiesOf } from "../../flow/values/members.js";
import type { Site } from "../../index/records.js";
import { termAtPosition } from "../../sites/positions.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { contains, hasSyntaxError, placeOf } from "../../syntax/nodes.js";
import { unreflectable } from "./build-edits.js";
import { reflectionsOf } from "./reflections.js";
import { readService } from "./service-members.js";
import { needsBuildStep } from "./service-names.js";
import { serviceCallOf } from "./services.js";

/** What makes a `registerAll` in a file throw, or keeps it from being built. */
export function serviceFaults(snapshot: Snapshot, file: string): DialectFault[] {
  return snapshot.names
    .sitesIn(file)
    .filter(({ rule }) => rule.service)
    .flatMap((site) => {
      const call = serviceCallOf(site);
      // A service that the build step cannot write out works without that step, unless it asks for it.
      const isBuilt = call === site.call && needsBuildStep(snapshot.evaluation, site.args);
      const unlowered = isBuilt
        ? unreflectable(call.arguments[1] as ts.Node, reflectionsOf(snapshot).lowerService(call))
        : [];
      return [...unlowered, ...unknownMethodFaults(snapshot, site)];
    });
}

/** A key of the option `methods` that the service lacks makes `registerAll` throw. */
function unknownMethodFaults(snapshot: Snapshot, site: Site): DialectFault[] {
  const { evaluation } = snapshot;
  const table = hasSyntaxError(site.call) ? undefined : termAtPosition(evaluation, site.args, "2.methods");
  if (!table) return [];
  const { methods, others, isOpen } = readService(snapshot, site, site.args);
  const known = [...methods.keys(), ...others.map(({ name }) => name)];
  return [...propertiesOf(evaluation, valueOfTerm(evaluation, table)).known.values()].flatMap(({ key, keyNode }) => {
    if (isOpen || known.includes(key) || key in Object.prototype || !keyNode || !contains(site.call, keyNode))
      return [];
    const [place, text] = [placeOf(keyNode), nearest(key, methods.keys())];
    const suggestion = text !== undefined && ts.isIdentifier(keyNode) ? { place, text } : undefined;
    return { code: "unknown-name", place, message: unknownNameMessage(key, text), suggestion };
  });
}
