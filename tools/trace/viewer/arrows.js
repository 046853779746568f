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
 * @property {boolean} isInRow Whether it has only the edge of its block below it.
 * @property {boolean} isLast Whether it has no cell to its right.
 */

/**
 * @typedef {object} Arrow
 * @property {End} from
 * @property {End} to
 * @property {"whole" | "child" | "parent" | "element" | "end"} aim `child` and `parent` are nodes of
 *   a tree, and `end` is the place just after an array.
 * @property {boolean} isFanned Whether it leaves an array of pointers.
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
  const router = new Router(blocks, gutter);
  for (const arrow of arrows) {
    const points = router.route(arrow);
    const shapes = {
      line: rounded(points),
      head: tip(at(points, points.length - 2), at(points, points.length - 1)),
      dot: `M${points[0]}h0`,
    };
    for (const [name, shape] of Object.entries(shapes)) {
      const path = picture.appendChild(document.createElementNS(SVG, "path"));
      path.setAttribute("d", shape);
      path.setAttribute("class", `${name} ${arrow.aim} ${arrow.classes}`);
    }
  }
  return picture;
}

/**
 * @param {Rectangle} box
 * @returns {Point}
 */
function centre(box) {
  return [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
}

class Router {
  /**
   * @param {Rectangle[]} blocks
   * @param {number} gutter
   */
  constructor(blocks, gutter) {
    this.blocks = blocks;
    this.gutter = gutter;
    /** For each way, the stretches that are taken in its lanes. @type {Map<string, Point[][]>} */
    this.taken = new Map();
  }

  /**
   * @param {Arrow} arrow
   * @returns {Point[]}
   */
  route(arrow) {
    const { from, to, aim } = arrow;
    const [[x, y], [middle]] = [centre(from.part), centre(to.part)];
    if (aim === "child" && !from.isInFrame && to.whole.top > from.whole.bottom) {
      return [
        [x, y],
        [middle + Math.sign(x - middle) * 12, to.whole.top],
      ];
    }
    if (aim === "parent" && to.whole.bottom < from.whole.top) {
      const { left, right, bottom } = to.whole;
      return [
        [x, y],
        x > right + CLEARANCE ? [right, bottom - 22] : [Math.max(x, left + 0.6 * (right - left)), bottom],
      ];
    }
    if (to.isInFrame) return aim === "whole" ? this.intoFrame(arrow) : this.byChannel(arrow);
    const canLeaveSideways = from.isLast || !from.isInRow;
    const sideways = () => (canLeaveSideways ? (this.byCorner(arrow) ?? this.intoSide(arrow)) : undefined);
    return this.straight(arrow) ?? this.fan(arrow) ?? sideways() ?? this.byChannel(arrow);
  }

  /**
   * @param {Arrow} arrow
   * @returns {Point[] | undefined}
   */
  straight({ from, to, aim }) {
    const [x, y] = centre(from.part);
    const { left, top, right, bottom } = to.part;
    const isLevel = top + 5 < y && y < bottom - 5 && (aim === "whole" || aim === "child");
    const goesRight = x < left && (from.isLast || !from.isInRow);
    const goesLeft = x > right && !from.isInFrame && from.part.left - from.whole.left < 16;
    if (!isLevel || !(goesRight || goesLeft)) return undefined;
    return this.ifClear([
      [x, y],
      [goesRight ? left : right, y],
    ]);
  }

  /**
   * From an array to the blocks beside it. These keep their order, so slanted lines do not cross.
   * @param {Arrow} arrow
   * @returns {Point[] | undefined}
   */
  fan({ from, to, aim, isFanned }) {
    const [[x, y], { left, top, bottom }] = [centre(from.part), to.part];
    const edge = from.isInFrame ? this.gutter : from.whole.right;
    if (!isFanned || aim !== "whole" || left - edge < 4 * CLEARANCE || left - edge > 8 * CLEARANCE) return undefined;
    const level = Math.max(top + 12, Math.min(bottom - 17, top + 44));
    return [
      [x, y],
      [edge + 4, y],
      [left - 2 * HEAD, level],
      [left, level],
    ];
  }

  /**
   * To the right, and then up or down into the target. In a tree, that would look like an edge.
   * @param {Arrow} arrow
   * @returns {Point[] | undefined}
   */
  byCorner({ from, to, aim }) {
    const [[x, y], isBelow] = [centre(from.part), centre(from.part)[1] > to.whole.bottom + HEAD];
    const isAbove = from.part.bottom < to.whole.top && aim === "whole";
    if (!from.isInFrame || aim === "child" || !(isBelow || isAbove)) return undefined;
    const entry = this.entry(to, aim, isAbove);
    const points = this.ifClear([[x, y], [entry[0], y], entry]);
    // Close below the blocks, it uses up the lanes of their channel.
    const depth = y - to.whole.bottom - CLEARANCE;
    if (points && isBelow && depth < 2 * LANE)
      while (LANE * this.lane(`along ${to.whole.bottom}`, x, entry[0]) < depth);
    return points;
  }

  /**
   * @param {Arrow} arrow
   * @returns {Point[] | undefined}
   */
  intoSide({ from, to, aim }) {
    const [[x, y], { left, top, bottom }] = [centre(from.part), to.part];
    if (aim === "element" || aim === "end" || left < from.whole.right + 2 * CLEARANCE) return undefined;
    const level = Math.min((top + bottom) / 2, top + 36) + this.spread(`side ${left} ${top}`);
    const turn = this.turn(from, y, level);
    return this.ifClear([
      [x, y],
      [turn, y],
      [turn, level],
      [left, level],
    ]);
  }

  /**
   * Into the right side of a variable.
   * @param {Arrow} arrow
   * @returns {Point[]}
   */
  intoFrame({ from, to }) {
    const { top, right, bottom } = to.part;
    // Below the middle, where the variable's own arrow may leave.
    const level = Math.min(bottom - 7, top + 36);
    const start = this.start(from, level);
    const [x, y] = at(start, start.length - 1);
    if (from.isInFrame) return [...start, [x, level], [right, level]];
    const channel = Math.max(y, from.whole.bottom + CLEARANCE);
    const side = this.turn(to, channel, level);
    return [...start, [x, channel], [side, channel], [side, level], [right, level]];
  }

  /**
   * Along a channel above or below the target, and then into it.
   * @param {Arrow} arrow
   * @returns {Point[]}
   */
  byChannel({ from, to, aim }) {
    const isAbove = (aim === "whole" && centre(from.part)[1] < to.whole.top) || aim === "child" || aim === "parent";
    const edge = isAbove ? to.whole.top : (to.isInFrame ? to.part : to.whole).bottom;
    const [start, entry] = [this.start(from, edge), this.entry(to, aim, isAbove)];
    const [x] = at(start, start.length - 1);
    const distance = CLEARANCE + LANE * (this.lane(`along ${edge}`, x, entry[0]) % 4);
    const channel = edge + (isAbove ? -distance : distance);
    return [...start, [x, channel], [entry[0], channel], entry];
  }

  /**
   * The way out of a frame or a block, for an arrow that is bound for this level.
   * @param {End} from
   * @param {number} level
   * @returns {Point[]}
   */
  start(from, level) {
    const [x, y] = centre(from.part);
    return from.isInRow && !(from.isLast && level < from.whole.top)
      ? [[x, y]]
      : [
          [x, y],
          [this.turn(from, y, level), y],
        ];
  }

  /**
   * Where an arrow may run up or down, to the right of the frames or of a block.
   * @param {End} end
   * @param {number} from
   * @param {number} to
   */
  turn(end, from, to) {
    const edge = end.isInFrame ? this.gutter : end.whole.right;
    return edge + CLEARANCE + LANE * (this.lane(`after ${edge}`, from, to) % (end.isInFrame ? 8 : 4));
  }

  /**
   * @param {End} to
   * @param {Arrow["aim"]} aim
   * @param {boolean} isAbove
   * @returns {Point}
   */
  entry({ part }, aim, isAbove) {
    const y = isAbove ? part.top : part.bottom;
    const x = aim === "end" ? part.right + 8 : Math.min(centre(part)[0], part.left + 40);
    return [x + this.spread(`into ${x} ${y}`), y];
  }

  /**
   * The way, unless it crosses a block between its ends.
   * @param {Point[]} points
   */
  ifClear(points) {
    const [first, last] = [at(points, 0), at(points, points.length - 1)];
    /** @type {(box: Rectangle, a: Point, b: Point) => boolean} */
    const meets = (box, a, b) =>
      Math.min(a[0], b[0]) < box.right + 3 &&
      Math.max(a[0], b[0]) > box.left - 3 &&
      Math.min(a[1], b[1]) < box.bottom + 3 &&
      Math.max(a[1], b[1]) > box.top - 3;
    const others = this.blocks.filter((box) => !meets(box, first, first) && !meets(box, last, last));
    const isBlocked = points.slice(1).some((end, index) => others.some((box) => meets(box, at(points, index), end)));
    return isBlocked ? undefined : points;
  }

  /**
   * Keeps the heads of several arrows apart.
   * @param {string} way
   */
  spread(way) {
    return at([0, 9, -9], this.lane(way, 0, 0) % 3);
  }

  /**
   * Takes the first lane of a way that is free for this stretch.
   * @param {string} way
   * @param {number} from
   * @param {number} to
   */
  lane(way, from, to) {
    const [lanes, low, high] = [this.taken.get(way) ?? [], Math.min(from, to), Math.max(from, to)];
    const isFree = (/** @type {Point[]} */ lane) => lane.every((it) => it[1] + CORNER < low || high + CORNER < it[0]);
    if (!lanes.some(isFree)) lanes.push([]);
    const index = lanes.findIndex(isFree);
    at(lanes, index).push([low, high]);
    this.taken.set(way, lanes);
    return index;
  }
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
