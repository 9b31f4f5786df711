import { expect, test } from "vitest";
import { Analysis } from "../../server/analysis/analysis.js";
import { diagnostics } from "../../server/features/diagnostics.js";
import { Locator } from "../../server/features/locator.js";
import { Workspace } from "../../server/workspace/workspace.js";
import { projectForTest } from "../features/cursor.js";
import { Series } from "./series.js";

/** `SERIES_SEEDS=100-200` runs other seeds. */
const [first = 1, last = first] = (process.env.SERIES_SEEDS ?? "1-2").split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Replaces only what the analysis calls stale, as the server does. */
function update(shown: Record<string, unknown>, workspace: Workspace, analysis: Analysis) {
  const locator = new Locator(workspace);
  for (const file of analysis.staleFiles()) {
    const found = analysis.read((snapshot) => diagnostics({ snapshot, locator, markdown: false }, file));
    if (found.length > 0) shown[file] = found;
    else delete shown[file];
  }
  return shown;
}

function fresh(root: string, buffers: ReadonlyMap<string, string>) {
  const workspace = new Workspace({ roots: [root] });
  try {
    for (const [name, text] of buffers) workspace.setBuffer(`${root}/${name}`, text);
    return update({}, workspace, new Analysis(workspace));
  } finally {
    workspace.dispose();
  }
}

test.each(seeds)("through series %i, the diagnostics equal those of a fresh analysis", async (seed) => {
  const series = new Series(seed);
  const { root, path, workspace, analysis } = projectForTest(series.firstFiles());
  const shown = update({}, workspace, analysis);
  let findings = 0;
  for (let step = 1; step <= 60; step++) {
    await series.step(root, {
      type: (name, text) => workspace.setBuffer(path(name), text),
      close: (name) => workspace.closeBuffer(path(name)),
      changedOnDisk: (names) => workspace.filesChanged(names.map(path)),
    });
    // Some changes arrive while the one before is half worked in.
    if (step % 6 === 1) analysis.indexSome(0);
    else {
      findings += Object.keys(update(shown, workspace, analysis)).length;
      // This shares the compiler, which makes it cheap enough for every step.
      expect(shown, series.history.join(", ")).toEqual(update({}, workspace, new Analysis(workspace)));
    }
    if (step % 20 === 0) expect(shown, series.history.join(", ")).toEqual(fresh(root, series.countedBuffers(root)));
  }
  expect(findings).toBeGreaterThan(0);
});
