// Gives each block a place: a list is a row, a tree hangs from its root, and other blocks stand
// beside the one that points to them. The places depend only on the step, never on the way there.

import { at } from "./format.js";
import { leadsBack, selfLinks } from "./links.js";
import { pointerCells } from "./scene.js";

/** @import { History } from "./history.js" */
/** @import { Scene } from "./scene.js" */

const [GAP_ACROSS, GAP_DOWN, GAP_OF_LEVELS] = [30, 24, 26];
/** Changes of pointers that are no more steps apart than this belong to one operation. */
const PAUSE = 12;

/** @typedef {{width: number, height: number}} Size */
/** @typedef {Size & {places: {block: number, x: number, y: number}[]}} Figure */

/**
 * For each step, the step whose pointers decide the places. While a list is reversed, a tree rotated
 * or a node removed, that is the step before the operation: the arrows move, and the blocks stay.
 * @param {History} history
 */
export function steadySteps(history) {
  const { changes, objects } = history.trace;
  const [LINKED, RELINKED, FREED, ALLOCATED] = [1, 2, 3, 4];
  const events = new Uint8Array(history.last + 2);
  /** @type {(step: number, event: number) => void} */
  const note = (step, event) => void (events[step] = Math.max(events[step] ?? 0, event));
  const { members, starts } = history.changed;
  for (const block of history.blocks) {
    note(at(objects.born, block), ALLOCATED);
    note(objects.died[block] ?? history.last + 1, FREED);
    if (pointerCells(history, history.typeOf(block)).length === 0) continue;
    for (let index = at(starts, block); index < at(starts, block + 1); index++) {
      const [change, previous] = [at(members, index), members[index - 1] ?? -1];
      const isSameCell = index > at(starts, block) && changes.cell[change] === changes.cell[previous];
      const [now, before] = [changes.value[change], isSameCell ? changes.value[previous] : null];
      const [to, from] = [Array.isArray(now) ? now[0] : -1, Array.isArray(before) ? before[0] : -1];
      if (to !== from) note(at(changes.step, change), from < 0 ? LINKED : RELINKED);
    }
  }
  const steady = new Int32Array(history.last + 1);
  let [start, latest] = [-1, 0];
  for (let step = 0; step <= history.last; step++) {
    const event = events[step] ?? 0;
    steady[step] = step;
    if (event === ALLOCATED || step - latest > PAUSE || step === history.trace.gap?.before) start = -1;
    if (start < 0 && (event === RELINKED || event === FREED) && step !== history.trace.gap?.before)
      [start, latest] = [step - 1, step];
    if (start < 0) continue;
    if (event) steady.fill(start, latest, step);
    if (event) latest = step;
    // A freed block keeps its place while pointers still dangle.
    if (events[latest] === FREED) steady[step] = start;
  }
  return steady;
}

/**
 * @param {Figure} figure
 * @param {Figure} part
 * @param {number} x
 * @param {number} y
 */
function put(figure, part, x, y) {
  figure.places.push(...part.places.map((it) => ({ block: it.block, x: it.x + x, y: it.y + y })));
  figure.width = Math.max(figure.width, x + part.width);
  figure.height = Math.max(figure.height, y + part.height);
  return figure;
}

/** @returns {Figure} */
function emptyFigure() {
  return { width: 0, height: 0, places: [] };
}

/** @param {Figure[]} figures */
function stacked(figures, gap = GAP_DOWN) {
  return figures.reduce((all, it) => put(all, it, 0, all.height && all.height + gap), emptyFigure());
}

/** A node with its children, by link. @typedef {{block: number, children: (Branch | undefined)[]}} Branch */

export class Layout {
  /**
   * @param {History} history
   * @param {Scene} scene
   * @param {Map<number, Size>} sizes Of all the blocks to place, which may be more than the scene's.
   * @param {number} width At which a list goes on in the next row.
   */
  constructor(history, scene, sizes, width) {
    this.history = history;
    this.scene = scene;
    this.sizes = sizes;
    this.width = width;
    this.unplaced = new Set(sizes.keys());
    /** Their arrows come from above or from the side. @type {Set<number>} */
    this.inTrees = new Set();
  }

  /**
   * First come the figures that an array leads to, in its order, and last the literals. The others
   * stand in the order of their oldest blocks, which seldom changes.
   */
  arrange() {
    const { history, scene } = this;
    const pointedTo = new Set([...this.unplaced].flatMap((block) => this.targets(block, true)));
    const variables = [...history.globals, ...scene.frames.flatMap((frame) => frame.variables)];
    const named = variables.flatMap((variable) => this.targets(variable));
    const byAge = [...this.unplaced].sort((a, b) => a - b);
    // A ring starts at its oldest node, or it would turn with the pointer that walks round it.
    const nodes = byAge.filter((block) => selfLinks(history, history.typeOf(block)).onward.length > 0);
    const roots = [...[...named, ...byAge].filter((block) => !pointedTo.has(block)), ...nodes, ...byAge];
    const rows = variables.filter((it) => history.typeOf(it).kind === "array").flatMap((it) => this.targets(it));
    /** @type {(root: number, figure: Figure) => number} */
    const rank = (root, { places }) => {
      if (history.declaration(root).role === "given") return history.trace.objects.born.length + root;
      return rows.includes(root) ? rows.indexOf(root) - rows.length : Math.min(...places.map((it) => it.block));
    };
    const figures = roots.flatMap((root) => {
      const figure = this.unplaced.has(root) && this.figure(root);
      return figure ? [{ ...figure, rank: rank(root, figure) }] : [];
    });
    // Each rises as far as it can, but stays clear of trees.
    const all = emptyFigure();
    for (const figure of figures.sort((a, b) => a.rank - b.rank)) {
      const above = all.places.filter((it) => it.x < figure.width + GAP_ACROSS || this.inTrees.has(it.block));
      put(all, figure, 0, Math.max(0, ...above.map((it) => it.y + this.box(it.block).height + GAP_DOWN)));
    }
    return all;
  }

  /** @param {number} object */
  targets(object, onlyOnward = false) {
    const all = this.scene.links.get(object) ?? [];
    const links = all.filter((it) => !onlyOnward || !leadsBack(this.history, object, it));
    return links.map((link) => link.target[0]).filter((target) => target !== object && this.unplaced.has(target));
  }

  /**
   * Places a block, and all that it leads to.
   * @param {number} block
   * @returns {Figure}
   */
  figure(block) {
    const [first, second] = selfLinks(this.history, this.history.typeOf(block)).onward;
    this.unplaced.delete(block);
    // An array of links is a column, so such a tree grows to the right.
    if (!first || first.name === second?.name) {
      const box = this.box(block);
      const rest = stacked(this.attachments(block), GAP_DOWN / 2);
      return rest.places.length > 0 ? put(box, rest, box.width + 2 * GAP_ACROSS, 0) : box;
    }
    const root = this.span(block);
    if (second) return this.tree(root);
    /** @type {number[]} */
    const path = [];
    for (let node = /** @type {Branch | undefined} */ (root); node; node = node.children[0]) path.push(node.block);
    return this.list(path);
  }

  /**
   * Claims the nodes that the links lead to, nearest first.
   * @param {number} block
   */
  span(block) {
    /** @type {Branch} */
    const root = { block, children: [] };
    const queue = [root];
    for (const node of queue) {
      const links = this.scene.links.get(node.block) ?? [];
      const cells = selfLinks(this.history, this.history.typeOf(node.block)).onward;
      node.children = cells.map(({ cell }) => {
        const child = links.find((link) => link.cell === cell)?.target[0] ?? -1;
        return this.unplaced.delete(child) ? { block: child, children: [] } : undefined;
      });
      queue.push(...node.children.filter((it) => it !== undefined));
    }
    return root;
  }

  /** @param {number[]} nodes */
  list(nodes) {
    const figure = emptyFigure();
    let [x, y, count] = [0, 0, 0];
    for (const node of nodes.map((block) => this.node(block))) {
      if (count >= 3 && x + node.width > this.width) [x, y, count] = [0, figure.height + 2 * GAP_DOWN, 0];
      put(figure, node, x, y);
      [x, count] = [x + node.width + GAP_ACROSS, count + 1];
    }
    return figure;
  }

  /**
   * Each node stands between its left and its right children, so a search tree reads in order.
   * @param {Branch} root
   */
  tree(root) {
    /** @type {{figure: Figure, depth: number}[]} */
    const nodes = [];
    /** @type {(branch: Branch, depth: number) => void} */
    const visit = ({ block, children }, depth) => {
      const present = children.length === 2 ? children : children.filter(Boolean);
      const half = Math.floor(present.length / 2);
      this.inTrees.add(block);
      present.slice(0, half).forEach((child) => child && visit(child, depth + 1));
      nodes.push({ figure: this.node(block), depth });
      present.slice(half).forEach((child) => child && visit(child, depth + 1));
    };
    visit(root, 0);
    const width = Math.max(...nodes.map((it) => it.figure.width)) + GAP_ACROSS / 2;
    const height = Math.max(...nodes.map((it) => it.figure.height)) + GAP_OF_LEVELS;
    /** Where the next node of each level may start. @type {number[]} */
    const free = [];
    const figure = emptyFigure();
    let x = -width / 2;
    for (const node of nodes) {
      x = Math.max(x + width / 2, free[node.depth] ?? 0);
      free[node.depth] = x + width;
      put(figure, node.figure, x, node.depth * height);
    }
    return figure;
  }

  /**
   * A node of a list or a tree, above the blocks that belong to it.
   * @param {number} block
   */
  node(block) {
    return stacked([this.box(block), ...this.attachments(block)]);
  }

  /** @param {number} block */
  attachments(block) {
    return this.targets(block, true).flatMap((it) => (this.unplaced.has(it) ? [this.figure(it)] : []));
  }

  /**
   * @param {number} block
   * @returns {Figure}
   */
  box(block) {
    return { width: 0, height: 0, ...this.sizes.get(block), places: [{ block, x: 0, y: 0 }] };
  }
}
