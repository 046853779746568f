// The views of grammars and automata, beside the commands that they name.

import assert from "node:assert/strict";
import { test } from "node:test";
import { command, sample } from "./support/site.js";
import { user } from "./support/visit.js";

const plain = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&quot;", '"').replaceAll("&amp;", "&");

/** The view has the cells, lines and picture labels of its command's HTML page. */
async function isAsItsCommand(files) {
  const words = (await user.text(".command")).match(/(?:[^\s']|'[^']*')+/g).map((word) => word.replaceAll("'", ""));
  const { stdout } = command(files, [...words.slice(1), "--format=html"]);
  for (const tag of ["td", "pre", "text"]) {
    const wanted = [...stdout.matchAll(new RegExp(`<${tag}\\b[^>]*>([^<]*)`, "g"))].map((it) => plain(it[1]));
    assert.deepEqual((await user.texts(`.document > :not(.stepper, .report) ${tag}`)).sort(), wanted.sort(), words.join(" "));
  }
  assert.match(stdout, /<(td|pre|p)>/);
}

test("each view shows what its command does", async () => {
  const views = {
    "samples/grammars/assign.y": ["Sets", "Classes", "Table", "Parse", "Transform", "Sentences"],
    "samples/grammars/dangling_else.y": ["Classes", "Table"],
    "samples/attributes/calculator.g": ["Attributes", "Evaluate"],
    "web/examples/abb.txt": ["Automaton", "Scan"],
    "web/examples/even.txt": ["Automaton", "Scan"],
  };
  for (const [path, tabs] of Object.entries(views)) {
    const name = path.split("/").at(-1);
    await user.example(name);
    for (const tab of tabs) {
      await user.tab(tab);
      await isAsItsCommand({ [name]: sample(path) });
    }
  }
});

test("every example of a grammar or an automaton opens without an error", async () => {
  const names = await user.texts("optgroup:not([label^=Programs]) option");
  assert.ok(names.length > 30);
  for (const name of names) {
    await user.example(name);
    assert.equal(await user.text(".report"), "", name);
  }
});

test("the views follow the typing", async () => {
  await user.load({ "g.g": "S -> a S b | c\n" }, { kind: "grammar", view: { tab: "table", method: "--method=ll1" } });
  await user.sees(".document", /0 conflicts/);
  await user.append("S -> a\n");
  await user.sees("td.alert", ["1/3"]);
  await user.load({ "r.txt": "a*" }, { kind: "automaton", view: { tab: "compare" }, fields: { other: "(aa)*" } });
  await user.sees(".document", /"a"/);
  await user.field("With").fill("");
  await user.sees(".document", "Type another regular expression in the box above.");
  await user.append(")");
  await user.sees(".report", command({ "r.txt": "a*)" }, ["grammar", "automaton", "r.txt"]).stderr);
});

test("a parse can be stepped through, from the bottom and from the top", async () => {
  const state = async () => [
    await user.texts(".stepper dd"),
    await user.texts(".stepper td.pointed"),
    (await user.texts(".stepper g:not(.later) text")).sort().join(" "),
  ];
  const files = { "g.g": "S -> a S b | ε\n" };
  await user.load(files, { kind: "grammar", view: { tab: "parse", method: "--method=slr1" }, fields: { input: "a b" } });
  assert.deepEqual(await state(), [["0", "a b $", "shift 2"], ["s2"], "a"]);
  await user.press("Next");
  assert.deepEqual(await state(), [["0 a 2", "b $", "reduce 2: S → ε"], ["r2", "3"], "S a ε"]);
  await user.field("Method").selectOption("LL(1)");
  await user.settle();
  await user.press("Back");
  assert.deepEqual(await state(), [["$ S", "a b $", "expand 1: S → a S b"], ["1"], "S S a b"]);
  await user.field("Input").fill("a b b");
  await user.settle();
  await user.field("Step").press("End");
  assert.deepEqual(await state(), [["$", "b $", "error"], [], "S S a b ε"]);
});

test("a table that is filled in is checked", async () => {
  await user.load({ "g.g": "S -> a R\nR -> , a R | ε\n" }, { kind: "grammar", view: { tab: "practice" } });
  const check = async (cells, verdict) => {
    for (const [name, value] of Object.entries(cells)) await user.field(name).fill(value);
    await user.press("Check");
    await user.sees(".verdict:not(.outdated)", verdict);
  };
  const choose = async (task) => {
    await user.field("Fill in").selectOption(task);
    await user.settle();
  };
  await check({ "S, FIRST": "a", "R, FIRST": ", eps", "S, FOLLOW": "$" }, /first wrong entry is FOLLOW\(R\)/);
  await check({ "R, FOLLOW": "$" }, /^Correct/);
  await choose("ll1");
  await check({ "S, a": "1", "R, ,": "R -> , a R", "R, $": "2" }, /first wrong entry is M\[R, \$\]/);
  await check({ "R, $": "3" }, /^Correct/);
  await user.load({ "g.g": "S -> a\n" }, { kind: "grammar", view: { tab: "practice", task: "slr1" } });
  await check({ "0, a": "s1", "0, S": "2", "1, $": "r1", "2, $": "acc" }, /^Correct, as the SLR\(1\) table/);
  await user.load({ "r.txt": "a+" }, { kind: "automaton", view: { tab: "practice" } });
  await check({ "Your answer": "%final 1\n0 a 1" }, /"aa"/);
  await check({ "Your answer": "%final 1\n0 a 1\n1 a 1" }, /^Correct/);
});

test("names stay text in tables and pictures", async () => {
  const name = "<b>&</text><img src=x>";
  for (const tab of ["table", "automaton", "parse", "practice"]) {
    const view = { tab, task: "lr1" };
    await user.load({ "<i>.y": `%%\nS : "${name}" ;` }, { kind: "grammar", view, fields: { input: name } });
    assert.ok((await user.text(".document")).includes(name), tab);
    assert.equal(await user.page.locator(".view :is(b, img), i").count(), 0);
  }
});
