// Draws one object as boxes: a number, a pointer, a string, an array, a table, a struct or a union.

import { counted, leadTo, make } from "./dom.js";
import { SHORT_ARRAY, folded, keyOf, makeFold, shownIndices } from "./folds.js";
import { MOST_CELLS, at } from "./format.js";
import { selfLinks } from "./links.js";
import { isLiteral, isText, partAt, scalarText, stringText } from "./values.js";

/** @import { Field, Type } from "./format.js" */
/** @import { History } from "./history.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Part } from "./values.js" */

/** A struct with more fields is a column. */
const LONGEST_ROW = 6;
/** In characters: a string in one box, and a real number in an array. */
const [SHORT_STRING, SHORT_NUMBER] = [24, 10];

/**
 * A part of an object, with its first cell, its offset in bytes and its name in C.
 * @typedef {{object: number, type: Type, cell: number, offset: number, path: string}} Place
 */

/** @typedef {{source: HTMLElement, object: number, target: Part}} DrawnPointer */

/** @param {Type} type */
function isScalar(type) {
  return type.kind !== "array" && type.kind !== "bytes" && !("fields" in type);
}

/** @type {(label: string | number, value: HTMLElement) => HTMLElement} */
const labelled = (label, value) => make("div", "item", make("span", "label", String(label)), value);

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

  /** @param {number} object */
  whole(object) {
    const { history } = this;
    const [type, path] = [history.typeOf(object), history.name(object)];
    const place = { object, type, cell: 0, offset: 0, path };
    const hasType = at(history.trace.objects.typed, object) <= this.step;
    const isBlock = history.declaration(object).role === "heap";
    const element = hasType ? this.part(place, isBlock) : make("div", "cell bytes", counted(type.size, "byte"));
    this.parts.set(String(object), element);
    return element;
  }

  /**
   * @param {Place} place
   * @param {boolean} isBrief Whether a string may be one box.
   * @returns {HTMLElement}
   */
  part(place, isBrief = true) {
    const { type } = place;
    let element;
    if (type.kind === "array") element = (isBrief && this.string(place, type)) || this.array(place, type);
    else if ("fields" in type) element = this.record(place, type.fields);
    else if (type.kind === "bytes") element = make("div", "cell bytes", type.name);
    else element = this.scalar(place);
    this.parts.set(keyOf(place), element);
    return element;
  }

  /** @param {Place} place */
  scalar({ object, type, cell, offset, path }) {
    const { history, step } = this;
    if (cell >= MOST_CELLS) return make("div", "cell bytes", "not recorded");
    if (
      offset + type.size > history.typeOf(object).size &&
      history.declaration(object).role === "heap" &&
      history.changeOf(object, cell, history.last) < 0
    ) {
      return make("div", "cell bytes", "no room");
    }
    const change = history.changeOf(object, cell, step);
    const value = change < 0 ? null : at(history.trace.changes.value, change);
    const text = scalarText(history, type, value);
    const isPointer = type.kind === "pointer" && Array.isArray(value);
    const isDangling = isPointer && history.isDead(value[0], step) && !history.isDead(object, step);
    const element = this.cell(path, value === null ? undefined : text, change, isDangling ? ", dangling" : "");
    if (type.kind === "float" && typeof value === "number" && text.length > SHORT_NUMBER && path.includes("[")) {
      element.textContent = `≈${Number(value.toPrecision(4))}`;
    }
    if (type.kind === "pointer") element.classList.add("pointer");
    if (type.kind === "pointer" && value === 0) element.classList.add("null");
    if (!isPointer) return element;

    element.classList.toggle("dangling", isDangling);
    const target = partAt(history, value, type.reach);
    // A dot with an arrow, or else words. No arrow leaves a freed block.
    const isNear = !target.isOutside || value[1] === target.type.size;
    if (isLiteral(history, object, value)) {
      const letter = (/** @type {number} */ index) => history.value(target.object, index, step);
      element.textContent = `→${stringText(history, history.typeOf(target.object), letter, SHORT_STRING) ?? text}`;
    } else if (this.scene.links.has(target.object) && isNear && !history.isDead(object, step)) {
      element.textContent = isDangling ? "✕" : "\u00a0";
      this.pointers.push({ source: element, object, target });
    }
    return element;
  }

  /**
   * A box that leads to the step of the change that wrote it.
   * @param {string} path
   * @param {string | undefined} text None if it is unset.
   * @param {number} change
   */
  cell(path, text, change, remark = "") {
    const { history, step } = this;
    const { changes, gap } = history.trace;
    const element = make("div", text === undefined ? "cell unset" : "cell", text ?? "?");
    this.count++;
    element.dataset.path = path;
    let words = `${path} ${text === undefined ? "is unset" : `= ${text}`}${remark}`;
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
   * A string is one box, unless the program is working on its characters.
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   */
  string(place, type) {
    const { history, step } = this;
    const { object, cell, path } = place;
    const isInside = (/** @type {number} */ it) => cell <= it && it < cell + type.length;
    if (!isText(history, type) || this.unfolded.has(keyOf(place)) || this.scene.cursors.get(object)?.some(isInside))
      return;
    let latest = -1;
    const letter = (/** @type {number} */ index) => {
      const change = history.changeOf(object, cell + index, step);
      latest = Math.max(latest, change);
      return history.trace.changes.value[change] ?? null;
    };
    const text = stringText(history, type, letter, SHORT_STRING);
    const start = Array.from({ length: text ? 0 : Math.min(type.length, SHORT_STRING) }, (_, index) => index);
    if (!text && (start.length === 0 || start.some((index) => letter(index) !== null))) return;
    const element = this.cell(path, text, latest);
    element.classList.add("text");
    element.append(makeFold(place, `Show each character of ${path}`));
    this.parts.set(keyOf(this.element(place, history.type(type.element), 0)), element);
    return element;
  }

  /**
   * A node of a list or a tree is a row, as on a blackboard, with its links at the ends. Other
   * pointers stand in a column, so that their arrows can leave to the side.
   * @param {Place} place
   * @param {Field[]} fields
   */
  record(place, fields) {
    const { history } = this;
    const { onward, back } = selfLinks(history, place.type);
    const isBlock = place.type === history.typeOf(place.object) && history.declaration(place.object).role === "heap";
    const pointers = fields.filter((it) => history.type(it.type).kind === "pointer");
    const hasRoom = onward.length > 0 && (isBlock || pointers.length === 1);
    const isRow = this.isFlat(place.type) && (hasRoom || pointers.length === 0);
    const isTree = onward.length > 1;
    /** @param {Field} field */
    const role = ({ cell }) => {
      if (back[0]?.cell === cell) return isTree ? "up" : "back";
      if (onward.at(-1)?.cell === cell) return back.length > 0 && !isTree ? "onward" : "last";
      return onward[0]?.cell === cell ? "first" : "";
    };
    const side = (/** @type {Field} */ it) => ({ first: -1, back: -1, up: 0, "": 0, last: 1, onward: 1 })[role(it)];
    const items = (isRow ? fields.toSorted((a, b) => side(a) - side(b)) : fields).map((field) => {
      const item = labelled(field.name, this.part(this.member(place, field)));
      if (isRow && role(field)) item.classList.add(role(field));
      return item;
    });
    if (place.type.kind === "union") items.unshift(make("div", "note", "union: the same bytes"));
    return make("div", isRow ? "row" : `column ${place.type.kind}`, ...items);
  }

  /**
   * Whether this is a struct of a few numbers, pointers and strings.
   * @param {Type} type
   */
  isFlat(type) {
    const types = type.kind === "struct" ? type.fields.map((it) => this.history.type(it.type)) : [];
    return (
      types.length > 0 && types.length <= LONGEST_ROW && types.every((it) => isScalar(it) || isText(this.history, it))
    );
  }

  /**
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   */
  array(place, type) {
    const { history } = this;
    const inner = history.type(type.element);
    const isNumber = (/** @type {number} */ it) => history.type(it).kind !== "pointer";
    if (inner.kind === "array" && inner.length > 0 && isScalar(history.type(inner.element))) {
      return this.matrix(place, type, inner);
    }
    if (inner.kind === "struct" && this.isFlat(inner) && inner.fields.slice(0, -1).every((it) => isNumber(it.type))) {
      const head = inner.fields.map((it) => make("span", "label", it.name));
      return this.table(place, type, head, (row) => inner.fields.map((it) => this.part(this.member(row, it))));
    }
    const items = folded(place, shownIndices(this, place, type, 1), (index) =>
      labelled(index, this.part(this.element(place, inner, index))),
    );
    const isRow = isScalar(inner) && isNumber(type.element);
    return make("div", isRow ? "row array" : "column array", ...items, ...this.reading(place));
  }

  /**
   * Beside the characters of a string, the string itself.
   * @param {Place} place
   */
  reading({ object, type, cell }) {
    const text = stringText(this.history, type, (index) => this.history.value(object, cell + index, this.step));
    return text ? [make("span", "string", text)] : [];
  }

  /**
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   * @param {Type & {kind: "array"}} row
   */
  matrix(place, type, row) {
    const scalar = this.history.type(row.element);
    const columns = shownIndices(this, place, row, Math.min(type.length, SHORT_ARRAY));
    const head = folded(place, columns, (index) => make("span", "label", String(index)));
    return this.table(place, type, head, (line) => [
      ...folded(place, columns, (column) => this.part(this.element(line, scalar, column))),
      ...this.reading(line),
    ]);
  }

  /**
   * An array with a row for each element.
   * @param {Place} place
   * @param {Type & {kind: "array"}} type
   * @param {HTMLElement[]} head
   * @param {(row: Place) => HTMLElement[]} draw
   */
  table(place, type, head, draw) {
    const { history } = this;
    /** @type {(label: string, cells: HTMLElement[]) => HTMLElement} */
    const across = (label, cells) =>
      make("tr", "", make("td", "label", label), ...cells.map((it) => make("td", "", it)));
    const rows = folded(place, shownIndices(this, place, type, 1), (index) => {
      const row = this.element(place, history.type(type.element), index);
      const element = across(String(index), draw(row));
      this.parts.set(keyOf(row), element);
      return element;
    });
    // Arrows to single numbers need room between the rows.
    const isSpaced = history.type(type.element).kind === "array" && at(history.lastPointedInside, place.object) > 0;
    const body = rows.map((it) => (it.matches("tr") ? it : across("", [it])));
    return make("table", isSpaced ? "matrix spaced" : "matrix", across("", head), ...body);
  }

  /**
   * @param {Place} record
   * @param {Field} field
   * @returns {Place}
   */
  member({ object, cell, offset, path }, field) {
    return {
      object,
      type: this.history.type(field.type),
      cell: cell + field.cell,
      offset: offset + field.offset,
      path: field.name ? `${path}.${field.name}` : path,
    };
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
}
