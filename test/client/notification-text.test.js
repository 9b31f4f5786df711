import { expect, test } from "vitest";
import { notificationText } from "../../client/notification-text.js";

test("nothing that VS Code would read as a link is left", () => {
  const shown = notificationText("[a](command:one) and [b](file:///two)");
  expect(shown).not.toContain("](");
  expect(shown.replaceAll("\u200b", "")).toBe("[a](command:one) and [b](file:///two)");
});

test("lines are joined, and spaces within a line are kept", () => {
  expect(notificationText("{\n  text: 'a  b'\r\n}\n")).toBe("{ text: 'a  b' }");
});

test("long text is cut between characters", () => {
  expect(notificationText(`a${"🫖".repeat(1000)}`)).toBe(`a${"🫖".repeat(149)}…`);
});
