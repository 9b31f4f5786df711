// Draws client/icon.png from client/icon.svg: node scripts/icon.js
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "./toolchain/paths.js";

const browser = await chromium.launch({
  executablePath: process.env.CALLSIGHT_CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-background-networking"],
});
try {
  const page = await browser.newPage();
  await page.setContent(readFileSync(join(root, "client", "icon.svg"), "utf8"));
  await page.locator("svg").screenshot({ path: join(root, "client", "icon.png"), omitBackground: true });
} finally {
  await browser.close();
}
