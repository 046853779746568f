// Draws one object as boxes: a number, a pointer, an array, a matrix, a struct or a union.

import { counted, leadTo, make } from "./dom.js";
import { MOST_CELLS, at } from "./format.js";
import { linkCells } from "./layout.js";
import { partAt, scalarText, stringText } from "./values.js";

/** @import { Field, Type } from "./format.js" */
/** @import { History } from "./history.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Part } from "./values.js" */

/** An array this short never folds. A click on a fold shows twice as many more. */
const SHORT_ARRAY = 12;
/** Once so many cells are drawn, arrays show only their first elements. */
const MOST_DRAWN_CELLS = 900;

/**
 * A part of an object, with its first cell, its offset in bytes and its name in C.
 * @typedef {{object: number, type: Type, cell: number, offset: number, path: string}} Place
 */

/** @typedef {{source: HTMLElement, object: number, target: Part}} DrawnPointer */

/** @param {Type} type */
function isScalar(type) {
  return type.kind !== "array" && type.kind !== "bytes" && !("fields" in type);
}

export class Boxes {
  /**
   * @param {History} history
   * @param {number} step
   * @param {Scene} scene
   * @param {Map<string, number>} unfolded How often the fold of each array has been clicked.
   */
  constructor(history, step, scene, unfolded) {
    this.history = history;
    this.step = step;
    this.scene = scene;
    this.unfolded = unfolded;
    this.count = 0;
    /** @type {DrawnPointer[]} */
    this.pointers = [];
    /** @type {Map<string, HTMLElement>} */
    this.parts = new Map();
  }

  /** @param {{object: number, cell: number, type: Type}} part */
  static key({ object, cell, type }) {
    return `${object} ${cell} ${type.name}`;
  }

  /** @param {number} object */
  whole(object) {
    const [type, path] = [this.history.typeOf(object), this.history.name(object)];
    const place = { object, type, cell: 0, offset: 0, path };
    const hasType = at(this.history.trace.objects.typed, object) <= this.step;
    const element = hasType ? this.part(place) : make("div", "cell bytes", counted(type.size, "byte"));
    this.parts.set(String(object), element);
    return element;
  }

  /**
   * @param {Place} place
   * @returns {HTMLElement}
   */
  part(place) {
    const { type } = place;
    let element;
    if (type.kind === "array") element = this.array(place, type);
    else if ("fields" in type) element = this.record(place, type.fields);
    else if (type.kind === "bytes") element = make("div", "cell bytes", type.name);
    else element = this.scalar(place);
    this.parts.set(Boxes.key(place), element);
    return element;
  }

  /** @param {Place} place */
  scalar({ object, type, cell, offset, path }) {
    const { history, step } = this;
    const { changes, gap } = history.trace;
    this.count++;
    if (cell >= MOST_CELLS) return make("div", "cell bytes", "not recorded");
    if (
      offset + type.size > history.typeOf(object).size &&
      history.declaration(object).role === "heap" &&
      history.changeOf(object, cell, history.last) < 0
    ) {
      return make("div", "cell bytes", "no room");
    }
    const change = history.changeOf(object, cell, step);
    const value = change < 0 ? null : at(changes.value, change);
    const text = scalarText(history, type, value);
    const element = make("div", value === null ? "cell unset" : "cell", text);
    element.dataset.path = path;
    let words = `${path} ${value === null ? "is unset" : `= ${text}`}`;
    if (type.kind === "pointer") element.classList.add("pointer");
    if (type.kind === "pointer" && value === 0) element.classList.add("null");
    if (type.kind === "pointer" && Array.isArray(value)) {
      const isDangling = history.isDead(value[0], step) && !history.isDead(object, step);
      element.classList.toggle("dangling", isDangling);
      if (isDangling) words += ", dangling";
      const target = partAt(history, value, type.reach);
      // A dot with an arrow, or else words. No arrow leaves a freed block.
      const isNear = !target.isOutside || value[1] === target.type.size;
      if (this.scene.links.has(target.object) && isNear && !history.isDead(object, step)) {
        element.replaceChildren(isDangling ? "✕" : "●");
        this.pointers.push({ source: element, object, target });
      }
    }
    const written = change < 0 ? 0 : at(changes.step, change);
    if (written > 0) {
      element.classList.toggle("changed", written === step && step !== gap?.before);
      leadTo(element, history.cause(written));
      words +=
        written === gap?.before
          ? ". Written in the steps that are left out"
          : `. Go to step ${history.number(written - 1)}, which wrote it`;
    }
    element.title = element.ariaLabel = words;
    return element;
  }

  /**
   * A small struct is a row, as the node of a list or a tree is on a blackboard.
   * @param {Place} place
   * @param {Field[]} fields
   */
  record(place, fields) {
    const { history } = this;
    const isFlat = (/** @type {Field} */ it) => isScalar(history.type(it.type));
    const isRow = place.type.kind === "struct" && fields.length <= 4 && fields.every(isFlat);
    const links = linkCells(history, place.type).map((link) => link.cell);
    const side = (/** @type {Field} */ it) => [0, -1, 1][links.indexOf(it.cell) + 1] ?? 0;
    const ordered = isRow && links.length === 2 ? fields.toSorted((a, b) => side(a) - side(b)) : fields;
    const items = ordered.map((field) => {
      const value = this.part({
        object: place.object,
        type: history.type(field.type),
        cell: place.cell + field.cell,
        offset: place.offset + field.offset,
        path: field.name ? `${place.path}.${field.name}` : place.path,
      });
      return make("div", "item", make("span", "label", field.name), value);
    });
    if (place.type.kind === "union") items.unshift(make("div", "note", "union: the same bytes"));
    return make("div", isRow ? "row" : `column ${place.type.kind}`, ...items);
  }

  /**
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   */
  array(place, type) {
    const inner = this.history.type(type.element);
    if (
      inner.kind === "array" &&
      inner.length > 0 &&
      isScalar(this.history.type(inner.element)) &&
      this.history.type(inner.element).name !== "char"
    ) {
      return this.matrix(place, type, inner);
    }
    const items = this.folded(place, this.indices(place, type, inner.cells, 1), (index) => {
      return make("div", "item", make("span", "label", String(index)), this.part(this.element(place, inner, index)));
    });
    // Pointers stand in a column, so that their arrows can leave to the side.
    const array = make("div", isScalar(inner) && inner.kind !== "pointer" ? "row array" : "column array", ...items);
    const string = stringText(this.history, type, (index) =>
      this.history.value(place.object, place.cell + index, this.step),
    );
    if (string) array.append(make("span", "string", string));
    return array;
  }

  /**
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   * @param {Type & {kind: "array"}} row
   */
  matrix(place, type, row) {
    const scalar = this.history.type(row.element);
    const columns = this.indices(place, row, 1, Math.min(type.length, SHORT_ARRAY));
    /** @type {(place: Place, draw: (index: number) => HTMLElement) => HTMLElement[]} */
    const across = (place, draw) => this.folded(place, columns, draw).map((it) => make("td", "", it));
    const head = make("tr", "", make("td", ""), ...across(place, (index) => make("span", "label", String(index))));
    const rows = this.folded(place, this.indices(place, type, row.cells, 1), (index) => {
      const line = this.element(place, row, index);
      const cells = across(place, (column) => this.part(this.element(line, scalar, column)));
      this.parts.set(Boxes.key(line), at(cells, 0));
      return make("tr", "", make("td", "label", String(index)), ...cells);
    });
    return make(
      "table",
      "matrix",
      head,
      ...rows.map((it) => (it.matches("tr") ? it : make("tr", "", make("td", "", it)))),
    );
  }

  /**
   * @param {Place} array
   * @param {Type} type
   * @param {number} index
   * @returns {Place}
   */
  element({ object, cell, offset, path }, type, index) {
    return {
      object,
      type,
      cell: cell + index * type.cells,
      offset: offset + index * type.size,
      path: `${path}[${index}]`,
    };
  }

  /**
   * The elements to draw: the part at the start that is in use, what is of interest, and the last.
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   * @param {number} each The number of cells in one element.
   * @param {number} rows How many such arrays follow each other and fold alike.
   */
  indices({ object, cell, type: outer }, type, each, rows) {
    const more = 2 * SHORT_ARRAY * (this.unfolded.get(Boxes.key({ object, cell, type: outer })) ?? 0);
    const isFull = this.count > MOST_DRAWN_CELLS && more === 0;
    /** @param {number} index */
    const isUsed = (index) => {
      for (let row = 0; row < rows; row++) {
        for (let inner = 0; inner < Math.min(each, SHORT_ARRAY); inner++) {
          if (this.history.value(object, cell + row * type.cells + index * each + inner, this.step)) return true;
        }
      }
      return false;
    };
    let used = isFull ? 2 : Math.min(type.length, each * rows > 1 ? SHORT_ARRAY : 2 * SHORT_ARRAY + 6);
    if (type.length > SHORT_ARRAY) while (used > 2 && !isUsed(used - 1)) used--;
    const shown = new Set(Array.from({ length: used + 1 + more }, (_, index) => index)).add(type.length - 1);
    for (const wanted of this.scene.interest.get(object) ?? []) {
      if (wanted < cell || wanted >= cell + outer.cells) continue;
      const index = Math.floor(((wanted - cell) % type.cells) / each);
      const isPointer = this.history.type(type.element).kind === "pointer";
      for (const near of isPointer ? [index] : [index - 1, index, index + 1]) shown.add(near);
    }
    return [...shown].filter((index) => index >= 0 && index < type.length).sort((a, b) => a - b);
  }

  /**
   * Draws these elements, with a fold wherever some are left out.
   * @param {Place} place
   * @param {number[]} indices
   * @param {(index: number) => HTMLElement} draw
   */
  folded(place, indices, draw) {
    return indices.flatMap((index, position) => {
      const missing = index - (indices[position - 1] ?? -1) - 1;
      if (missing <= 1) return missing === 0 ? [draw(index)] : [draw(index - 1), draw(index)];
      const fold = make("span", "fold", "⋯");
      fold.title = fold.ariaLabel = `Show more of ${counted(missing, "folded element")}`;
      Object.assign(fold, { tabIndex: -1, role: "button" }).dataset.fold = Boxes.key(place);
      return [fold, draw(index)];
    });
  }
}
