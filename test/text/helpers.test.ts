import { convert, t, tryConvert } from "callsight";
import {
  camelCase,
  commonInitialisms,
  decodeEntities,
  decodeEscapes,
  formatSize,
  indent,
  normalizeWhitespace,
  pascalCase,
  quoteJson,
  snakeCase,
} from "callsight/text";
import { expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

it.each([
  ["xx_yy", "xx_yy", "xxYy", "XxYy", "XxYy"],
  ["XxYy", "xx_yy", "xxYy", "XxYy", "XxYy"],
  ["UserID", "user_id", "userId", "UserId", "UserID"],
  ["user_id_123", "user_id_123", "userId123", "UserId123", "UserID123"],
  ["TCP_RPC", "tcp_rpc", "tcpRpc", "TcpRpc", "TCPRPC"],
  ["wake_rpc", "wake_rpc", "wakeRpc", "WakeRpc", "WakeRPC"],
  ["a__b__c", "a_b_c", "aBC", "ABC", "ABC"],
  ["HTTPServer userIDs", "http_server_user_ids", "httpServerUserIds", "HttpServerUserIds", "HTTPServerUserIDs"],
  ["größe-Öl", "größe_öl", "größeÖl", "GrößeÖl", "GrößeÖl"],
  ["", "", "", "", ""],
])("changes the case of %j", (text, ...forms) => {
  const withInitialisms = pascalCase(text, { initialisms: commonInitialisms });
  expect([snakeCase(text), camelCase(text), pascalCase(text), withInitialisms]).toEqual(forms);
});

it("decodes entities once, and leaves bad ones", () => {
  expect(decodeEntities("&#21654;&#x5561; &amp;lt;")).toBe("咖啡 &lt;");
  expect(decodeEntities("&#5496;&#5561;&#8272;&#7c;&#7eff;&#8272;", { radix: 16 })).toBe("咖啡色|绿色");
  const bad = "&#0; &#xd800; &#x110000; &#; &constructor; &#65";
  expect(decodeEntities(bad)).toBe(bad);
});

it("decodes Unicode escapes, and leaves others", () => {
  expect(decodeEscapes(String.raw`\u5496\u5561\u8272\u7c\u7eff\u8272`)).toBe("咖啡色|绿色");
  expect(decodeEscapes(String.raw`\u00411 \ud83d\ude00 \u{1f600}`)).toBe("A1 😀 😀");
  expect(decodeEscapes("\\u65", { radix: 10 })).toBe("A");
  const others = "\\\\u0041 \\n \\uz \\u{110000}";
  expect(decodeEscapes(others)).toBe(others);
});

it("quotes JSON for a script element", () => {
  expect(quoteJson('<>&{}""')).toBe('"\\u003c\\u003e\\u0026{}\\"\\""');
  expect(JSON.parse(quoteJson("</script>\u2028"))).toBe("</script>\u2028");
});

it("indents all lines but empty ones", () => {
  expect(indent("one\n\ntwo\r\n", "$&")).toBe("$&one\n\n$&two\r\n");
  expect([indent("", "  "), indent("a", "")]).toEqual(["", "a"]);
});

it.each([
  ["a   b\t\tc", "a b\tc"],
  ["a \t\r\nb", "a\nb"],
  ["a\n\n\n\nb", "a\n\nb"],
  ["hello  world \n\n\ttest", "hello world\n\n\ttest"],
])("normalizes %j", (text, normal) => expect(normalizeWhitespace(text)).toBe(normal));

it.each([
  [0, "0 B", "0 B"],
  [1000, "1000 B", "1 kB"],
  [1536, "1.5 KiB", "1.54 kB"],
  [-2048, "-2 KiB", "-2.05 kB"],
  [1024 ** 2 - 1, "1 MiB", "1.05 MB"],
  [2n ** 64n - 1n, "16 EiB", "18.45 EB"],
])("writes the size %s", (bytes, binary, decimal) => {
  expect([formatSize(bytes), formatSize(bytes, { base: 1000 })]).toEqual([binary, decimal]);
});

it("refuses a bad size, base or radix", () => {
  expect(failureOf(() => formatSize(NaN)).code).toBe("argument-type");
  expect(failureOf(() => formatSize(1, { base: 10 })).code).toBe("invalid-definition");
  expect(failureOf(() => decodeEntities("", { radix: 8 })).code).toBe("invalid-definition");
});

it("leaves bytes and checked assertions to conversion", () => {
  const strict = { mode: "strict" } as const;
  const [list, map] = [[1, 2], new Map([["a", 1]])];
  expect(convert(convert("héllo", t.bytes), t.string)).toBe("héllo");
  expect(convert(list, t.array(t.int), strict)).toBe(list);
  expect(convert(map, t.map(t.string, t.int), strict)).toBe(map);
  expect(tryConvert([1, "2"], t.array(t.int), strict)).toMatchObject({ ok: false, error: { path: [1] } });
  expect(tryConvert(map, t.map(t.string, t.string), strict)).toMatchObject({ ok: false, error: { path: ["a"] } });
});
