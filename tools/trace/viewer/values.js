// Puts values into words, and finds the part of an object that a pointer leads to.

import { legible } from "./dom.js";
import { at } from "./format.js";

/** @import { Type, Value } from "./format.js" */
/** @import { History } from "./history.js" */

const ESCAPES = new Map([
  [0, "\\0"],
  [9, "\\t"],
  [10, "\\n"],
  [13, "\\r"],
  [39, "\\'"],
  [92, "\\\\"],
]);

/**
 * A part of an object, or all of it if the pointer `isOutside`.
 * @typedef {{object: number, cell: number, type: Type, path: string, isOutside: boolean}} Part
 */

/**
 * The largest part at that offset that is no larger than what the pointer points to.
 * @param {History} history
 * @param {[number, number]} pointer
 * @param {number} reach
 * @returns {Part}
 */
export function partAt(history, [object, offset], reach) {
  let [type, cell, path] = [history.typeOf(object), 0, history.name(object)];
  const isOutside = offset < 0 || (offset > 0 && offset >= type.size);
  if (isOutside) {
    const size = type.kind === "array" ? history.type(type.element).size : 0;
    path += size && offset % size === 0 ? `[${offset / size}]` : ` ${offset > 0 ? "+" : "−"} ${Math.abs(offset)} bytes`;
  }
  while (!isOutside && (offset > 0 || (reach > 0 && type.size > reach))) {
    if (type.kind === "array") {
      type = history.type(type.element);
      const index = Math.floor(offset / Math.max(type.size, 1));
      [offset, cell, path] = [offset - index * type.size, cell + index * type.cells, `${path}[${index}]`];
      continue;
    }
    const field =
      "fields" in type &&
      type.fields.find((it) => it.offset <= offset && offset < it.offset + history.type(it.type).size);
    if (!field) break;
    [type, offset, cell] = [history.type(field.type), offset - field.offset, cell + field.cell];
    if (field.name) path += `.${field.name}`;
  }
  return { object, cell, type, path, isOutside };
}

/**
 * @param {History} history
 * @param {Type} type
 * @param {Value} value
 */
export function scalarText(history, type, value) {
  if (value === null) return "?";
  if (typeof value === "string") return legible(value);
  if (typeof value !== "number") {
    const { role } = history.declaration(value[0]);
    if (value[1] === 0 && (role === "heap" || role === "given")) return history.name(value[0]);
    return `&${partAt(history, value, type.kind === "pointer" ? type.reach : 0).path}`;
  }
  switch (type.kind) {
    case "pointer":
      return "NULL";
    case "float":
      return Object.is(value, -0) ? "-0.0" : String(value).replace(/^-?\d+$/, "$&.0");
    case "boolean":
      return ["false", "true"][value] ?? String(value);
    case "enum":
      return type.names.find((name) => name[1] === value)?.[0] ?? String(value);
    default: {
      const character = ESCAPES.get(value) ?? (value >= 32 && value < 127 && String.fromCharCode(value));
      return type.name === "char" && character ? `'${character}'` : String(value);
    }
  }
}

/**
 * @param {History} history
 * @param {Type} type
 * @returns {type is Type & {kind: "array"}}
 */
export function isText(history, type) {
  return type.kind === "array" && history.type(type.element).name === "char";
}

/**
 * Whether a pointer in an array or a struct leads to a string literal. Its box then holds the words.
 * @param {History} history
 * @param {number} holder
 * @param {[number, number]} pointer
 */
export function isLiteral(history, holder, [object, offset]) {
  const isGiven = history.declaration(object).role === "given";
  return (
    isGiven && offset === 0 && isText(history, history.typeOf(object)) && history.typeOf(holder).kind !== "pointer"
  );
}

/**
 * The string at the start of an array of `char`, if one ends there.
 * @param {History} history
 * @param {Type} type
 * @param {(index: number) => Value} element
 */
export function stringText(history, type, element, longest = 60) {
  if (!isText(history, type)) return undefined;
  const bytes = [];
  for (let index = 0; index < type.length; index++) {
    const value = element(index);
    if (typeof value !== "number") break;
    if (value === 0 || index === longest) {
      const text = new TextDecoder().decode(new Uint8Array(bytes));
      return legible(JSON.stringify(text)) + (value === 0 ? "" : "…");
    }
    bytes.push(value);
  }
  return undefined;
}

/**
 * A whole object in a few words, for the tree of calls.
 * @param {History} history
 * @param {number} object
 */
export function briefText(history, object) {
  const type = history.typeOf(object);
  /** @type {(type: Type, cell: number) => string} */
  const text = (type, cell) => {
    if (type.kind === "array" || "fields" in type) return "…";
    const value = history.value(object, cell, at(history.trace.objects.born, object));
    // An array is passed by its name.
    return scalarText(history, type, value).replace(/^&(.*)\[0\]$/, "$1");
  };
  if (type.kind !== "struct") return text(type, 0);
  const fields = type.fields
    .slice(0, 4)
    .map((field, index) => (index < 3 ? text(history.type(field.type), field.cell) : "…"));
  return `{${fields.join(", ")}}`;
}
