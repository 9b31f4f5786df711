import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readText, withoutManualLinks, writeExplanations } from "../toolchain/explanations.js";
import { root } from "../toolchain/paths.js";

/**
 * Stages the extension's page. VS Code's view of the page loads pictures over HTTPS only, so they are left out unless
 * `CALLSIGHT_IMAGES_URL` says where `docs/images` is published.
 */
export function stagePage(folder, imagesUrl = process.env.CALLSIGHT_IMAGES_URL) {
  if (imagesUrl && !imagesUrl.startsWith("https://")) {
    throw new Error(`CALLSIGHT_IMAGES_URL has to start with https://, but is ${imagesUrl}`);
  }
  const page = readText("client/README.md").replace(
    /^(!\[.*\])\(\.\.\/docs\/images\/(.+)\)\n\n?/gm,
    (_, label, image) => (imagesUrl ? `${label}(${imagesUrl.replace(/\/$/, "")}/${image})\n\n` : ""),
  );
  writeFileSync(join(folder, "README.md"), withoutManualLinks(page));
}

/** Stages the steps of the walkthroughs, and a page for each diagnostic, which is its section of the reference. */
export function stageHelp(folder) {
  cpSync(join(root, "client", "walkthrough"), join(folder, "walkthrough"), { recursive: true });
  writeExplanations(join(folder, "explanations"), ".callsight.md");
}
