// One visit to the page, for all the tests of the file that imports it. It must end with no notice.

import assert from "node:assert/strict";
import { after, before } from "node:test";
import { serve } from "./site.js";

let site;
export let user;
before(async () => (user = await (site = await serve()).visit()));
after(async () => {
  const notices = await user.text(".notices");
  await site.close();
  assert.equal(notices, "");
});
