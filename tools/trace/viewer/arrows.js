// Finds a way for each arrow: straight if nothing is between its ends, and else round the boxes.

import { at } from "./format.js";

const SVG = "http://www.w3.org/2000/svg";
/** How far an arrow keeps from the boxes, and from the next arrow. */
const [CLEARANCE, LANE] = [11, 5];
const [CORNER, HEAD] = [8, 8];

/** @typedef {{left: number, top: number, right: number, bottom: number}} Rectangle */
/** @typedef {[x: number, y: number]} Point */

/**
 * @typedef {object} End
 * @property {Rectangle} part The cell, or the part that it points to.
 * @property {Rectangle} whole The block with its label, or the variable.
 * @property {boolean} isInFrame
 */

/**
 * @typedef {object} Arrow
 * @property {End} from
 * @property {End} to
 * @property {"whole" | "child" | "element" | "end"} aim `end` is the place just after an array.
 * @property {string} classes
 */

/**
 * @param {Arrow[]} arrows
 * @param {Rectangle[]} blocks
 * @param {number} gutter Where the frames end.
 */
export function drawArrows(arrows, blocks, gutter) {
  const picture = document.createElementNS(SVG, "svg");
  picture.ariaHidden = "true";
  /** How many arrows have taken each way. @type {Map<string, number>} */
  const taken = new Map();
  /** @param {string} way */
  const lane = (way) => {
    const count = taken.get(way) ?? 0;
    taken.set(way, count + 1);
    return count;
  };
  for (const arrow of arrows) {
    const points = route(arrow, blocks, gutter, lane);
    const [line, head] = [document.createElementNS(SVG, "path"), document.createElementNS(SVG, "path")];
    line.setAttribute("d", rounded(points));
    head.setAttribute("d", tip(at(points, points.length - 2), at(points, points.length - 1)));
    line.setAttribute("class", `line ${arrow.classes}`);
    head.setAttribute("class", `head ${arrow.classes}`);
    picture.append(line, head);
  }
  return picture;
}

/**
 * @param {Arrow} arrow
 * @param {Rectangle[]} blocks
 * @param {number} gutter
 * @param {(way: string) => number} lane
 * @returns {Point[]}
 */
function route({ from, to, aim }, blocks, gutter, lane) {
  const [x, y] = [(from.part.left + from.part.right) / 2, (from.part.top + from.part.bottom) / 2];
  const { left, right, top, bottom } = to.part;
  const middle = (left + right) / 2;
  const level =
    Math.abs(y - (top + bottom) / 2) < (bottom - top) / 2 - 6
      ? y
      : Math.max(top + Math.min(14, (bottom - top) / 2), bottom - top < 50 ? bottom - 14 : 0);
  const isLowest = from.whole.bottom - from.part.bottom < 6;
  if (aim === "child" && !from.isInFrame && to.whole.top > from.whole.bottom) {
    return [
      [x, y],
      [x, from.whole.bottom + 3],
      [middle + Math.sign(x - middle) * 8, to.whole.top + 2],
    ];
  }
  const turn = from.isInFrame
    ? gutter + CLEARANCE + LANE * (lane("gutter") % 7)
    : from.whole.right + CLEARANCE + LANE * (lane(`after ${from.whole.right}`) % 5);
  const isBetween = (/** @type {Rectangle} */ it) =>
    it.top - 4 < level && level < it.bottom + 4 && it.right > turn && it.right < left;
  const isAtLeftEdge = left - to.whole.left < 6 || aim === "whole";
  if (
    !to.isInFrame &&
    aim !== "end" &&
    isAtLeftEdge &&
    left > turn &&
    !blocks.some(isBetween) &&
    (from.isInFrame || !isLowest || from.whole.right - from.part.right < 6)
  ) {
    const shifted = level === y ? y : level + ([0, -7, 7][lane(`into ${left} ${top}`) % 3] ?? 0);
    return [
      [x, y],
      [turn, y],
      [turn, shifted],
      [left, shifted],
    ];
  }
  /** @type {Point[]} */
  const start =
    from.isInFrame || !isLowest
      ? [
          [x, y],
          [turn, y],
        ]
      : [[x, y]];
  const [column] = at(start, start.length - 1);
  if (to.isInFrame && aim === "whole") {
    const channel = from.isInFrame ? y : from.whole.bottom + CLEARANCE;
    const side = from.isInFrame ? turn : gutter + CLEARANCE + LANE * (lane("gutter") % 7);
    const entry = level === y ? top + 5 : level + (Math.abs(right - from.part.right) < 2 ? 7 : 0);
    return [...start, [column, channel], [side, channel], [side, entry], [right, entry]];
  }
  // Along a channel above or below the target, and then into it.
  const isFromAbove =
    aim !== "element" &&
    aim !== "end" &&
    (from.whole.bottom < to.whole.top || (from.isInFrame && (y < top || aim === "child")));
  const channel = isFromAbove ? to.whole.top - CLEARANCE : (to.isInFrame ? bottom : to.whole.bottom) + CLEARANCE + 2;
  const offset = from.isInFrame ? LANE * (lane(`along ${channel}`) % 3) * (isFromAbove ? -1 : 1) : 0;
  const entry = aim === "end" ? right + 8 : middle + ([0, 9, -9][lane(`into ${left} ${top} ${isFromAbove}`) % 3] ?? 0);
  return [
    ...start,
    [column, channel + offset],
    [entry, channel + offset],
    [entry, isFromAbove ? to.whole.top + 2 : bottom],
  ];
}

/**
 * A path through the points, with round corners. It stops inside the arrow's head.
 * @param {Point[]} all
 */
function rounded(all) {
  const points = all.filter((it, index) => index === 0 || distanceBetween(it, at(all, index - 1)) > 0.5);
  const pieces = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before) return `M${point}`;
    if (!after) return `L${towards(point, before, HEAD / 2)}`;
    return `L${towards(point, before, CORNER)}Q${point} ${towards(point, after, CORNER)}`;
  });
  return pieces.join("");
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function distanceBetween(from, to) {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/**
 * The point that is `length` along the way, but no more than half of it.
 * @param {Point} from
 * @param {Point} to
 * @param {number} length
 * @returns {Point}
 */
function towards(from, to, length) {
  const share = Math.min(0.5, length / distanceBetween(from, to));
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function tip(from, to) {
  const angle = Math.atan2(from[1] - to[1], from[0] - to[0]);
  const barb = (/** @type {number} */ turn) => [
    to[0] + HEAD * Math.cos(angle + turn),
    to[1] + HEAD * Math.sin(angle + turn),
  ];
  return `M${to}L${barb(0.45)}L${barb(-0.45)}Z`;
}
