import { expect, test } from "vitest";
import { markup } from "../../server/features/markup.js";

test("code cannot close its own fence", () => {
  expect(markup([{ code: "a\n```\n[b](c)" }], true)?.value).toBe("````typescript\na\n```\n[b](c)\n````");
});

test("text cannot start a heading, a list or a code block", () => {
  expect(markup([{ text: "# a\n- b\n\n    c" }], true)?.value).toBe("\\# a\n\\- b\n\nc");
});

test("blocks that hold nothing give nothing", () => {
  expect(markup([{ text: " " }, { code: "" }], true)).toBeUndefined();
});
