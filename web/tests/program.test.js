// Writing, running and stepping, beside what the command line gives for the same files.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { repository } from "./support/browser.js";
import { command, eventually, sample } from "./support/site.js";
import { user } from "./support/visit.js";

const main = (body) => ({ "main.c": `#include <stdio.h>\n#include <stdlib.h>\nint main(int argc, char **argv) {\n${body}\n}\n` });

test("every sample prints what it should", async () => {
  for (const name of readdirSync(`${repository}/samples`).filter((it) => it.endsWith(".c"))) {
    await user.example(name);
    await user.run();
    assert.equal(await user.text(".printed"), sample(`samples/${name.replace(/c$/, "out")}`), name);
    await user.sees(".verdict", "✓ The output is as expected.");
  }
});

test("errors come as they are typed, with fixes and lessons, and a fault marks its line", async () => {
  const files = { "mistakes.c": sample("web/examples/mistakes.c") };
  await user.example("mistakes.c");
  await eventually(async () => (await user.texts(".problems pre")).join("\n"), command(files, ["check", "mistakes.c"]).stderr);
  await user.press("Lesson E0201");
  assert.ok(command({}, ["explain", "E0201"]).stdout.replace(/\s+/g, " ").includes((await user.text("dialog pre >> nth=0")).replace(/\s+/g, " ")));
  await user.press("Close");
  await user.press("Fix: add ;");
  await user.sees(".summary", /^1 error/);
  await user.press("Fix: did you mean total?");
  await user.sees(".summary", /^(?!1 error)/);
  const fixed = files["mistakes.c"].replace("= 0\n", "= 0;\n").replace("totl", "total");
  assert.equal(await user.source(), fixed);
  await user.run();
  const native = command({ "mistakes.c": fixed }, ["run", "-w", "mistakes.c"]);
  assert.match(native.stderr, /index 3 is outside/);
  await user.sees(".report", native.stderr);
  await user.sees(".fault-line", /total \+= marks\[i\];/);
  await user.sees(".status", `Ended with status ${native.status}`);
});

test("places are right after letters of several bytes", async () => {
  await user.load(main('int total = 1; puts("ă😀"); return totl;'));
  await user.sees(".cm-lintRange-error", "totl");
});

test("the edition and atomc.toml count", async () => {
  await user.load({ "a.c": "int main() { int a, b; a = 1; b = a; return b; }" });
  await user.sees(".summary", "✓ No problems");
  await user.field("Edition").selectOption("atomc-2026");
  await user.sees(".summary", /error/);
  await user.load({ "a.c": "int main() {}" }, { fields: { edition: "atomc-1999" } });
  await user.sees(".problems summary", /atomc-1999/);
  await user.load({ "a.c": "int main() { return N; }", "atomc.toml": 'define = ["N=7"]' });
  await user.run();
  await user.sees(".status", "Ended with status 7");
});

test("hovers, completions and parameters come from the language server", async () => {
  await user.load({ "a.c": '#include "a.h"\nint f(struct Point p) { return norm(p, 1); }\n', "a.h": "struct Point { int across; };\n// How far.\nint norm(struct Point p, int power);" });
  const box = await user.page.locator(".cm-line >> nth=1").evaluate((line) => {
    const text = [...line.childNodes].find((it) => it.textContent.includes("norm"));
    const range = new Range();
    range.selectNodeContents(text);
    return range.getBoundingClientRect().toJSON();
  });
  await user.page.mouse.move(box.x + 22, box.y + 6);
  await user.sees(".hint", /int norm\(struct Point p, int power\)\nHow far\./);
  await user.append("int g(struct Point p) { return p");
  await user.page.keyboard.type(".");
  await user.sees(".cm-completionLabel", ["across"]);
  await user.page.keyboard.type("across + norm(p,");
  await user.sees(".hint b", "int power");
});

test("a program of several files has arguments and files", async () => {
  const body = `int twice(int), n; FILE *in = fopen("data.txt", "r"), *out = fopen("out.txt", "w");
    if (fscanf(in, "%d", &n) == 1) fprintf(out, "%d", twice(n));
    printf("%d %s\\n", argc, argv[2]); return 0;`;
  await user.load({ ...main(body), "twice.c": "int twice(int n) { return 2 * n; }", "data.txt": "21" }, { fields: { arguments: "a 'b c'" } });
  await user.run();
  await user.sees(".printed", "3 b c\n");
  await user.sees(".remarks details", /out\.txt \(2 bytes\)42/);
});

test("input is typed when the program asks, and can be ended", async () => {
  await user.load(main('int n, sum = 0; while (printf("? "), scanf("%d", &n) == 1) sum += n; printf("%d\\n", sum);'));
  await user.press("Run");
  for (const [shown, line] of [["? ", "40"], ["? 40\n? ", "2"]]) {
    await user.sees(".printed", shown);
    await user.field("Type the input").fill(line);
    await user.page.keyboard.press("Enter");
  }
  await user.sees(".printed", "? 40\n? 2\n? ");
  await user.page.keyboard.press("Control+d");
  await user.sees(".printed", "? 40\n? 2\n? 42\n");
});

test("a line that is typed while the program is busy waits for it", async () => {
  const files = main('int a, b; scanf("%d", &a); for (time_t end = time(0) + 2; time(0) < end; ); scanf("%d", &b); return a + b;');
  await user.load({ "main.c": `#include <time.h>\n${files["main.c"]}` });
  await user.press("Run");
  await user.sees(".status", "Waiting for input");
  await user.page.keyboard.type("40\n2\n");
  await user.sees(".status", "Ended with status 42");
});

test("an endless loop can be stopped, and a flood stops by itself", async () => {
  await user.load(main('puts("in");\nfor (unsigned n = 0; ; n++) argc = n & 1;'));
  await user.press("Run");
  await user.sees(".printed", "in\n");
  await user.press("Stop");
  await user.sees(".status", "Stopped");
  await user.sees(".report", /^interrupted: you stopped the program/);
  await user.sees(".fault-line", /^for/);
  await user.load(main('for (int n = 0; ; n++) printf("%0999d\\n", n);'));
  await user.run();
  await user.sees(".report", /output limit of 16 MiB/);
  assert.ok((await user.text(".printed")).length < 60_000);
});

test("a wrong output is explained as `atomc test` does", async () => {
  const [files, expected] = [main('printf("mean 7.50\\n");'), "mean 7.5\n"];
  await user.load(files, { fields: { expected } });
  await user.run();
  const { stdout } = command({ ...files, "main.out": expected }, ["test", "."]);
  const how = /main\.out (.*) \(see line/.exec(stdout)[1].replaceAll("`", "");
  assert.match(how, /format of a number/);
  await user.sees(".verdict", `✗ The output differs from the expected one ${how}.`);
});

test("a wrong output names the call that wrote it, and not the one that ended its line", async () => {
  const files = main('for (int n = 0; n < 3; n++) printf("%d ", n);\nprintf("%d", 7);\nputs(" end");');
  for (const expected of ["0 1 3 7 end\n", "0 1 2 8 end\n", "0 1 2 7 End\n"]) {
    await user.load(files, { fields: { expected } });
    await user.run();
    const line = /see line (\d+)/.exec(command({ ...files, "main.out": expected }, ["test", "."]).stdout)[1];
    await user.sees(".writer", `The call at main.c:${line} wrote the first wrong character.`);
    await user.sees(".fault-line", files["main.c"].split("\n")[line - 1]);
  }
});

test("a program with no `.c` file is not called correct", async () => {
  await user.load({ "main.c.txt": "int main( {" });
  await user.sees(".problems summary", /no file's name ends in \.c/);
});

test("endless recursion and the deepest nesting end in messages", async () => {
  await user.load({ "a.c": "int f(int n) { return n < 0 ? 0 : f(n + 1) % 7 + f(n + 2); }\nint main() { return f(0); }" });
  await user.run();
  await user.sees(".report", /stack/);
  const shapes = (n) => [
    `int main() { int x = 1; return ${"(x + ".repeat(n)}0${")".repeat(n)} & 0; }`,
    `int main() { int x = 1; ${"if (x) {".repeat(n / 2)} x = 0; ${"}".repeat(n / 2)} return x; }`,
    `int f(int x) { return x; } int main() { return ${"f(".repeat(n)}0${")".repeat(n)}; }`,
    `#define F(x) x\nint main() { return ${"F(".repeat(n)}0${")".repeat(n)}; }`,
  ];
  for (const text of [...shapes(120), ...shapes(250), ...shapes(2000)]) {
    await user.load({ "a.c": text });
    await user.run();
    await user.sees(".status", command({ "a.c": text }, ["check", "a.c"]).status ? /not run/ : /status 0/);
  }
});

test("the stepper opens at the fault, and goes back", async () => {
  await user.example("use_after_free.c");
  await user.run();
  await user.press("Step back from here");
  await user.sees(".viewer", /freed/);
  assert.ok(await user.page.locator(".viewer").getByText("list = node;").isVisible());
  const slider = user.page.locator(".viewer input[type=range]");
  const last = Number(await slider.getAttribute("max"));
  assert.equal(Number(await slider.inputValue()), last);
  await user.page.keyboard.press("ArrowLeft");
  await eventually(async () => Number(await slider.inputValue()), last - 1);
});

test("stepping through a run has the time of that run, and so its random numbers", async () => {
  await user.load({ "a.c": "#include <time.h>\nint main() { put_i(time(0) % 1000000); }" });
  await user.run();
  const printed = await user.text(".printed");
  await user.page.waitForTimeout(1100);
  await user.press("Step through this run");
  await user.page.locator(".viewer input[type=range]").press("End");
  await user.sees(".viewer .body > pre", new RegExp(printed));
});

test("a recording that never ends can be stopped, and stepped through", async () => {
  await user.load(main('puts("in");\nfor (unsigned n = 0; ; n++) argc = getchar();'));
  await user.tab("Step");
  await user.field("Type the input").press("Control+d");
  await user.sees(".status", "Recording…");
  await user.press("Stop");
  await user.sees(".viewer .notice", /had not ended/);
});

test("each phase is that of --emit", async () => {
  const files = { "welcome.c": sample("web/examples/welcome.c") };
  await user.example("welcome.c");
  await user.tab("Phases");
  const compare = async () => {
    const { stdout } = command(files, (await user.text(".command")).split(" ").slice(1));
    assert.ok(stdout.length > 100);
    await user.sees(".listing", stdout);
  };
  for (const phase of ["Tokens", "Syntax tree", "Symbols", "Typed tree", "Three-address", "Stack code", "IR"]) {
    await user.tab(phase);
    await compare();
  }
  await user.page.getByLabel("With run-time checks").check();
  await user.page.getByLabel("Optimised").check();
  await compare();
});

test("a row and its source light each other up", async () => {
  await user.load({ "a.c": "int a; int b;\nint main() { return 1 + a * b; }" }, { view: { tab: "phases" } });
  const rows = [
    ["Tokens", "MUL", "*"],
    ["Syntax tree", "binary *", "a * b"],
    ["Symbols", "int b", "b"],
    ["Typed tree", "multiply", "a * b"],
    ["Three-address", "mult", "a * b"],
    ["Stack code", "MUL", "a * b"],
    ["IR", "multiply", "return 1 + a * b;"],
  ];
  for (const [phase, row, source] of rows) {
    await user.tab(phase);
    await user.page.locator(".listing pre > div", { hasText: row }).hover();
    await user.sees(".cm-line .pointed", source);
  }
  await user.tab("Three-address");
  await user.sees(".listing", /mult/);
  await user.page.locator(".cm-content").press("Control+End");
  for (let left = 0; left < "* b; }".length; left++) await user.page.keyboard.press("ArrowLeft");
  await user.sees(".listing .pointed", "    mult a, b, t1\n");
});
