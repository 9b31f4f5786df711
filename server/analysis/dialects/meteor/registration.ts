import type { RegistrationCode } from "../../snapshot/registration-code.js";
import { writtenPath } from "../../syntax/nodes.js";
import { applicationOf, isInClientFolder, isLoadedByOthers, isServerTest, loadingOf } from "./loading.js";

export const meteorRegistration: RegistrationCode = {
  alwaysCallsBack: (call) => writtenPath(call.expression).join(".") === "Meteor.startup",
  alwaysHolds: isServerTest,
  /** A method in a file that only the client loads is a stub, and answers no call. */
  reaches(snapshot, _use, registration) {
    const { file } = registration.place;
    const application = applicationOf(snapshot, registration);
    const loaded = application && loadingOf(snapshot).serverMay.get(application);
    if (!application || !loaded) return !isInClientFolder(snapshot, registration);
    return loaded.has(file) || isLoadedByOthers(snapshot.files, application, file);
  },
};
