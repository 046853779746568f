// The menu of examples: the repository's samples, and a few that show what only the page does.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** @typedef {import("./src/work/work.ts").Work} Work */

/** A text to try, for those that name none, or one that they reject. @type {Record<string, string>} */
const INPUTS = {
  "abb.txt": "aababb",
  "assign.y": "* id = id",
  "atomc-2023.txt": "int n; n = n + 1;",
  "atomc-classic.txt": "int n; n = n + 1;",
  "atomc.g": "TYPE_INT ID SEMICOLON END",
  "binary.y": "11.01",
  "dangling_else.y": "IF cond THEN IF cond THEN other ELSE other",
  "decl.y": "INT id, id;",
  "even.txt": "abca",
  "expr.y": "id + id * id",
  "expr_ll.y": "id + id * id",
  "int_bool.g": "1+2",
  "int_bool.y": "TRUE OR num + num",
  "json.y": "{ STRING : [ NUMBER, TRUE ] }",
  "precedence.y": "num + num * num",
  "scopes.g": "fun f(a, b) { return a + b; } var x; x = f(x, x);",
  "two_a.y": "a b b",
};

/**
 * @param {Work["kind"]} kind
 * @param {string} folder From the top of the repository.
 * @param {RegExp} pattern Chooses among the files.
 * @param {string} [first] The file that heads the list.
 * @returns {Work[]}
 */
function works(kind, folder, pattern, first) {
  /** @param {string} name */
  const path = (name) => join(import.meta.dirname, "..", folder, name);
  /** @param {string} name */
  const read = (name) => (existsSync(path(name)) ? readFileSync(path(name), "utf8") : "");
  const names = readdirSync(path("")).filter((name) => pattern.test(name)).sort();
  return names.sort((a, b) => Number(b === first) - Number(a === first)).map(/** @returns {Work} */ (name) => {
    const files = /** @type {Work["files"]} */ ([{ name, text: read(name) }]);
    if (kind === "program") {
      return { kind, files, fields: { input: read(name.replace(/c$/, "in")), expected: read(name.replace(/c$/, "out")) }, view: {} };
    }
    const [, command, quoted, bare] = /Try: atomc grammar (\w+) \S+(?: '(.*)'| ([^-\s]\S*))?/.exec(files[0].text) ?? [];
    const input = INPUTS[name] ?? quoted ?? bare ?? "";
    const tab = command === "eval" ? "evaluate" : (command ?? (kind === "grammar" && input ? "parse" : ""));
    return { kind, files, fields: { input }, view: { tab, "--tree": "yes" } };
  });
}

export const samples = [
  { title: "Programs to try", works: works("program", "web/examples", /\.c$/, "welcome.c") },
  { title: "Programs", works: works("program", "samples", /\.c$/) },
  { title: "Grammars", works: works("grammar", "samples/grammars", /./, "expr.y") },
  { title: "Attribute grammars", works: works("grammar", "samples/attributes", /./, "calculator.g") },
  { title: "Automata", works: [...works("automaton", "web/examples", /\.txt$/), ...works("automaton", "samples/tokens", /./)] },
];
