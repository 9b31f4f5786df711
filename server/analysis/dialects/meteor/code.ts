import type { DialectCode } from "../../snapshot/dialect-code.js";
import { unauditedParameters } from "./audit.js";
import { checkedCallable, undefinedOverWire } from "./checked-callable.js";
import { isMeteors } from "./dialect.js";
import { callsOfMethodObjects } from "./method-objects.js";
import { openedByPackage } from "./packages.js";
import { disowns } from "./receivers.js";
import { meteorRegistration } from "./registration.js";
import { secondDefinition, unloadedNames } from "./server-names.js";

export const meteorCode: DialectCode = {
  registration: meteorRegistration,
  disowns,
  whyOpen: openedByPackage,
  words: ["Where", "OneOf", "ObjectIncluding"],
  callableOf: checkedCallable,

  checkFile(snapshot, file) {
    const index = snapshot.names.indexOf(file);
    const sites = index?.sites.filter(isMeteors) ?? [];
    const entries = index ? snapshot.names.entriesIn(index).filter(({ site }) => isMeteors(site)) : [];
    const faults = [
      ...sites.flatMap((site) => [...unloadedNames(snapshot, site), ...undefinedOverWire(snapshot, site)]),
      ...entries.flatMap((entry) => [...secondDefinition(snapshot, entry), ...unauditedParameters(snapshot, entry)]),
    ];
    return { faults, calls: callsOfMethodObjects(snapshot, file) };
  },
};
