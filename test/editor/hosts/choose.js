import { findCodeServer } from "./code-server.js";
import { findDesktop } from "./desktop.js";

const finders = { desktop: findDesktop, "code-server": findCodeServer };

/** Desktop VS Code where it can be had, else code-server. `CALLSIGHT_EDITOR` insists on one of them. */
export async function chooseHost() {
  const wanted = process.env.CALLSIGHT_EDITOR;
  if (wanted) {
    if (!Object.hasOwn(finders, wanted))
      throw new Error(`CALLSIGHT_EDITOR must be ${Object.keys(finders).join(" or ")}.`);
    return finders[wanted]();
  }
  try {
    return await findDesktop();
  } catch (error) {
    console.log(`Desktop VS Code is not available: ${error?.message ?? error}`);
    return findCodeServer();
  }
}
