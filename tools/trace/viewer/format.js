// The JSON of `atomc trace`, as docs/stepping.md describes it and ../src/format.rs writes it.

export const VERSION = 1;

/** Only so many cells of one object are recorded. */
export const MOST_CELLS = 1 << 20;

/**
 * @typedef {object} Trace
 * @property {string} format
 * @property {number} version
 * @property {{status: number | null, report: string | null}} ending
 * @property {{before: number, steps: number} | null} gap
 * @property {{name: string, lines: string[]}[]} files
 * @property {string[]} functions
 * @property {Type[]} types
 * @property {Declaration[]} declarations
 * @property {{file: number[], line: number[], call: number[]}} steps
 * @property {{function: number[], parent: Optional[], depth: number[], start: number[], end: Optional[]}} calls
 * @property {{declaration: number[], call: Optional[], born: number[], died: Optional[], typed: number[]}} objects
 * @property {{step: number[], object: number[], cell: number[], count: number[], value: Value[]}} changes
 * @property {{step: number[], stream: number[], text: string[]}} console
 */

/** @typedef {number | null} Optional */

/** @typedef {null | number | string | [object: number, offset: number]} Value */

/** @typedef {"global" | "parameter" | "local" | "result" | "heap" | "given"} Role */

/** @typedef {{name: string, role: Role, type: number, function?: number}} Declaration */

/** @typedef {{name: string, type: number, offset: number, cell: number}} Field */

/**
 * @typedef {{name: string, size: number, cells: number} & (
 *   | {kind: "integer" | "character" | "boolean" | "float" | "bytes"}
 *   | {kind: "enum", names: [string, number][]}
 *   | {kind: "pointer", reach: number}
 *   | {kind: "array", element: number, length: number}
 *   | {kind: "struct", fields: Field[]}
 *   | {kind: "union", fields: Field[]}
 * )} Type
 */

/**
 * An entry that the format promises to be there.
 * @template T
 * @param {ArrayLike<T>} list
 * @param {number} index
 */
export function at(list, index) {
  return /** @type {T} */ (list[index]);
}

/**
 * The first index from `low` up to `high` for which `isBefore` does not hold.
 * @param {number} low
 * @param {number} high
 * @param {(index: number) => boolean} isBefore
 */
export function partition(low, high, isBefore) {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
