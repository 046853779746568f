// Finds out which pointers of a struct lead on through a list or a tree, and which lead back.

import { at } from "./format.js";
import { pointerCells } from "./scene.js";

/** @import { Type } from "./format.js" */
/** @import { History } from "./history.js" */
/** @import { PointerCell } from "./scene.js" */

const BACK_NAME = /^_*(p_?)?(prev|pred|prec|back|before|ant|parent|father|dad|owner|pai$|up$)/i;
const NEXT_NAME = /next|suc|after|urm|sig|suiv|prox|^n$/i;
/** So many nodes are asked whether their links are answered, within so many steps. */
const [SAMPLE, ANSWER_TIME] = [60, 8];

/** @typedef {{onward: PointerCell[], back: PointerCell[]}} Links */

/** @type {WeakMap<Type, Links>} */
const knownLinks = new WeakMap();

/**
 * The pointers of a struct to others of its type.
 * @param {History} history
 * @param {Type} type
 * @returns {Links}
 */
export function selfLinks(history, type) {
  let links = knownLinks.get(type);
  if (links) return links;
  const all =
    type.kind === "struct" ? pointerCells(history, type).filter((it) => it.type.name === `${type.name} *`) : [];
  let back = all.filter((link) => BACK_NAME.test(link.name));
  if (back.length === all.length) back = [];
  if (back.length === 0 && all.length >= 2 && all.length <= 4) back = answeringLink(history, type, all);
  links = { onward: all.filter((link) => !back.includes(link)), back };
  knownLinks.set(type, links);
  return links;
}

/**
 * Whether a pointer of an object would turn a figure round if the layout followed it.
 * @param {History} history
 * @param {number} object
 * @param {PointerCell} link
 */
export function leadsBack(history, object, { cell, name }) {
  const { onward, back } = selfLinks(history, history.typeOf(object));
  return back.some((it) => it.cell === cell) || (BACK_NAME.test(name) && !onward.some((it) => it.cell === cell));
}

/**
 * Where names do not tell, the run does: the link to a parent is the one whose target points back.
 * @param {History} history
 * @param {Type} type
 * @param {PointerCell[]} links
 */
function answeringLink(history, type, links) {
  const { changes } = history.trace;
  const { members, starts } = history.changed;
  const nodes = history.blocks.subarray(0, 100 * SAMPLE).filter((it) => history.typeOf(it) === type);
  /** @type {(link: PointerCell, node: number) => boolean[]} */
  const isAnswered = (link, node) => {
    const first = members
      .subarray(starts[node], starts[node + 1])
      .find((it) => changes.cell[it] === link.cell && Array.isArray(changes.value[it]));
    if (first === undefined) return [];
    const [target] = /** @type {[number, number]} */ (changes.value[first]);
    /** @type {(other: PointerCell, delay: number) => boolean} */
    const answers = (other, delay) => {
      const value = history.value(target, other.cell, at(changes.step, first) + delay);
      return other !== link && Array.isArray(value) && value[0] === node;
    };
    return [links.some((other) => answers(other, 0) || answers(other, ANSWER_TIME))];
  };
  const scores = links.map((link) => {
    const answers = [...nodes.subarray(0, SAMPLE)].flatMap((node) => isAnswered(link, node));
    const count = answers.filter(Boolean).length;
    return 2 * count > answers.length ? count : 0;
  });
  const best = Math.max(...scores);
  if (best === 0) return [];
  // In a list, each of the two links answers the other.
  if (links.length === 2) return [at(links, NEXT_NAME.test(at(links, 0).name) ? 1 : 0)];
  return [at(links, scores.lastIndexOf(best))];
}
