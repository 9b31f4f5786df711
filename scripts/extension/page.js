import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../toolchain/paths.js";

/**
 * Stages the extension's page with its pictures. VS Code's own view of the page loads pictures over HTTPS only, so a
 * release sets `CALLSIGHT_IMAGES_URL` to where `docs/images` is published.
 */
export function stagePage(folder, imagesUrl = process.env.CALLSIGHT_IMAGES_URL) {
  if (imagesUrl && !imagesUrl.startsWith("https://")) {
    throw new Error(`CALLSIGHT_IMAGES_URL has to start with https://, but is ${imagesUrl}`);
  }
  const page = readFileSync(join(root, "client", "README.md"), "utf8");
  const staged = page.replace(/\]\(\.\.\/docs\/images\/([^)]+)\)/g, (_, image) => {
    if (imagesUrl) return `](${imagesUrl.replace(/\/$/, "")}/${image})`;
    cpSync(join(root, "docs", "images", image), join(folder, "images", image));
    return `](images/${image})`;
  });
  writeFileSync(join(folder, "README.md"), staged);
}
