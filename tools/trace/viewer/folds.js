// Chooses the elements of a long array that are drawn, and puts a fold in place of the others.

import { counted, make } from "./dom.js";

/** @import { Type } from "./format.js" */
/** @import { Boxes, Place } from "./boxes.js" */

/** An array this short never folds. A click on a fold shows twice as many more. */
export const SHORT_ARRAY = 12;
/** Once so many cells are drawn, arrays show only their first elements. */
const MOST_DRAWN_CELLS = 900;

/** @param {{object: number, cell: number, type: Type}} part */
export function keyOf({ object, cell, type }) {
  return `${object} ${cell} ${type.name}`;
}

/**
 * The part at the start that is in use, what is of interest, and the last element.
 * @param {Boxes} boxes
 * @param {Place} place
 * @param {Type & {kind: "array"}} type The type of the place, or of each of its rows.
 * @param {number} rows How many such arrays follow each other and fold alike.
 */
export function shownIndices({ history, step, scene, unfolded, count }, place, type, rows) {
  const [{ object, cell }, element] = [place, history.type(type.element)];
  const more = 2 * SHORT_ARRAY * (unfolded.get(keyOf(place)) ?? 0);
  const isFull = count > MOST_DRAWN_CELLS && more === 0;
  /** @param {number} index */
  const isUsed = (index) => {
    for (let row = 0; row < rows; row++) {
      for (let inner = 0; inner < Math.min(element.cells, SHORT_ARRAY); inner++) {
        if (history.value(object, cell + row * type.cells + index * element.cells + inner, step)) return true;
      }
    }
    return false;
  };
  let used = isFull ? 2 : Math.min(type.length, element.cells * rows > 1 ? SHORT_ARRAY : 2 * SHORT_ARRAY + 6);
  if (type.length > SHORT_ARRAY) while (used > 2 && !isUsed(used - 1)) used--;
  // A long column of pointers, as in a hash table or a trie, leaves out those that are null.
  const isSparse = element.kind === "pointer" && type.length > SHORT_ARRAY && more === 0;
  const start = Array.from({ length: used + 1 + more }, (_, index) => index);
  const shown = new Set(start.filter((it) => !isSparse || it === 0 || isUsed(it))).add(type.length - 1);
  for (const wanted of scene.interest.get(object) ?? []) {
    if (wanted < cell || wanted >= cell + place.type.cells) continue;
    const index = Math.floor(((wanted - cell) % type.cells) / element.cells);
    for (const near of element.kind === "pointer" ? [index] : [index - 1, index, index + 1]) shown.add(near);
  }
  return [...shown].filter((index) => index >= 0 && index < type.length).sort((a, b) => a - b);
}

/**
 * Draws these elements, with a fold wherever some are left out.
 * @param {Place} place
 * @param {number[]} indices
 * @param {(index: number) => HTMLElement} draw
 */
export function folded(place, indices, draw) {
  return indices.flatMap((index, position) => {
    const missing = index - (indices[position - 1] ?? -1) - 1;
    if (missing <= 1) return missing === 0 ? [draw(index)] : [draw(index - 1), draw(index)];
    return [makeFold(place, `Show more of ${counted(missing, "folded element")}`), draw(index)];
  });
}

/**
 * @param {Place} place
 * @param {string} words
 */
export function makeFold(place, words) {
  const fold = Object.assign(make("span", "fold", "⋯"), {
    tabIndex: -1,
    role: "button",
    title: words,
    ariaLabel: words,
  });
  fold.dataset.fold = keyOf(place);
  return fold;
}
