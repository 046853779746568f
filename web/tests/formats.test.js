// Links and stored work of each version that was released. Never change a file in `formats`.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { User, sample, serve } from "./support/site.js";

let site;
before(async () => (site = await serve()));
after(() => site.close());

async function hasTheProgram(user) {
  await user.sees("[aria-selected=true]", ["twice.h", "Phases", "IR"]);
  await user.sees(".command", "atomc --std=c17 --unchecked --emit=ir twice.h");
  await user.tab("main.c");
  assert.match(await user.source(), /Ștefan 😀/);
  await user.tab("Run");
  await user.run();
  await user.sees(".printed", "43");
  await user.sees(".verdict", /as expected/);
}

test("links of version 1 open", async () => {
  const [program, grammar] = sample("web/tests/formats/links-1.txt").split("\n");
  const context = (await site.visit()).page.context();
  await hasTheProgram(await User.open(context, site.url + program));
  const user = await User.open(context, site.url + grammar);
  await user.sees(".stepper dd", ["0 a 2", "b $", "reduce 2: S → ε"]);
  await context.close();
});

test("stored work of version 1 opens, and that of a later version is left alone", async () => {
  const stored = JSON.parse(sample("web/tests/formats/stored-1.json"));
  stored["atomc.work.3"] = { version: 1000, changed: 1799000000000 };
  const localStorage = Object.entries(stored).map(([name, work]) => ({ name, value: JSON.stringify(work) }));
  const user = await site.visit({ storageState: { origins: [{ origin: new URL(site.url).origin, localStorage }] } });
  await user.press("Check");
  await user.sees(".verdict", /^Correct, as the SLR\(1\) table/);
  await user.press("Program");
  await hasTheProgram(user);
  await user.press("My work");
  await user.sees(".stored b", ["Work that this version of atomc cannot read", "g.g", "main.c, twice.h"]);
  const kept = await user.page.evaluate(() => ({ ...localStorage }));
  assert.deepEqual(kept, Object.fromEntries(localStorage.map(({ name, value }) => [name, value])));
});
