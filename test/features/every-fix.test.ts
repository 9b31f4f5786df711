import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { isWithin } from "../../server/analysis/syntax/place.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { normalizePath } from "../../server/workspace/paths.js";
import { fixturesIn } from "../support/fixtures.js";
import { contextOf, projectForTest } from "./cursor.js";

function diagnosticsIn({ workspace, analysis }, files) {
  return [...new Set([...files, ...workspace.sourceFiles()])].flatMap((file) => analysis.report(file).diagnostics);
}

/** Where an offset is after some edits. One inside an edit moves to that edit's start. */
function moved(offset, edits) {
  const shifts = edits.map(({ start, end, text }) =>
    end <= offset && (start < offset || start === end) ? text.length - (end - start) : Math.min(0, start - offset),
  );
  return shifts.reduce((sum, shift) => sum + shift, offset);
}

/**
 * The arguments of a misspelt name are not checked, nor those for a listener that a list keeps out. Once the name is
 * right or allowed, a mistake in them shows, which the fix has not made.
 */
function isUncovered({ snapshot }, { title }, mended, { code, place, message }) {
  const [, allowed] = /^Add "(.+)" to the allowed names/.exec(title) ?? [];
  if (allowed) return code.startsWith("argument-") && message.startsWith(`${allowed}: `);
  const call = snapshot.names.siteAt(mended.place.file, mended.place.start)?.place;
  const isInCall = call !== undefined && isWithin(place, call);
  return title.startsWith("Change to") && code.startsWith("argument-") && code !== mended.code && isInCall;
}

test.each(fixturesIn(fileURLToPath(new URL("../diagnostics/fixtures", import.meta.url))))(
  "each fix in $name takes its diagnostic away, and brings no other",
  ({ files: texts }) => {
    const project = projectForTest(texts);
    const { workspace, analysis } = project;
    const files = [...workspace.sourceFiles(), ...analysis.staleFiles()];
    const before = diagnosticsIn(project, files);
    const context = contextOf(project);
    const offers = before.flatMap((diagnostic) =>
      quickFixes(context, diagnostic.place)
        .filter(({ diagnostics: [{ code, range }] }) => {
          const { file, start } = diagnostic.place;
          return code === diagnostic.code && context.locator.offsetOf(file, range.start) === start;
        })
        .map((fix) => ({ diagnostic, fix })),
    );
    const failures = offers.flatMap(({ diagnostic, fix }) => {
      const edited = new Map();
      for (const [uri, edits] of Object.entries(fix.edit.changes ?? {})) {
        const file = normalizePath(URI.parse(uri).fsPath);
        const document = TextDocument.create(uri, "", 0, workspace.text(file) ?? "");
        const offsets = edits.map(({ range, newText }) => ({
          start: document.offsetAt(range.start),
          end: document.offsetAt(range.end),
          text: newText,
        }));
        edited.set(file, offsets);
        workspace.setBuffer(file, TextDocument.applyEdits(document, edits));
      }
      const key = ({ code, place }, edits = []) => `${code} ${place.file}:${moved(place.start, edits)}`;
      const keyAfter = (each) => key(each, edited.get(each.place.file));
      const allowed = before.filter((each) => each !== diagnostic).map(keyAfter);
      const wrong = diagnosticsIn(project, files).filter(
        (each) => !allowed.includes(key(each)) && !isUncovered(context, fix, diagnostic, each),
      );
      for (const file of edited.keys()) workspace.closeBuffer(file);
      return wrong.map(({ code, message }) => `${fix.title}, for "${diagnostic.message}", leaves ${code}: ${message}`);
    });
    expect(failures).toEqual([]);
  },
  120_000,
);
