// Tests which packages licences.ts accepts, and how it prints them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { formatNotices } from "./licences.ts";

const PACKAGE = { title: "some 1.0", licence: "MIT", authors: ["Ann"], source: undefined, texts: ["The terms."] };
const noticesWith = (changes) => formatNotices([{ ...PACKAGE, ...changes }]);

test("a package whose terms cannot be met is refused", () => {
  assert.throws(() => noticesWith({ licence: undefined }), /some 1.0 names no licence/);
  assert.throws(() => noticesWith({ licence: "MIT AND GPL-3.0-only" }), /under GPL-3.0-only/);
  assert.throws(() => noticesWith({ licence: "MPL-2.0" }), /names no source/);
  assert.throws(() => noticesWith({ licence: "Zlib", texts: [] }), /no licence file/);
  assert.throws(() => noticesWith({ licence: "MIT AND Zlib", texts: [] }), /no licence file/);
});

test("a package under MIT with no licence file gets the standard text", () => {
  assert.match(noticesWith({ licence: "MIT/Apache-2.0", texts: [] }), /Copyright \(c\) Ann\n\nPermission is hereby/);
});

test("a shared text is printed once, under the names of all who use it", () => {
  const notices = formatNotices([PACKAGE, { ...PACKAGE, title: "other 2.0", texts: ["The\r\nterms.\n"] }]);
  assert.match(notices, /=\nsome 1.0\nother 2.0\n=+\n\nThe terms.$/);
});
