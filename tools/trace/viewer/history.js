// Answers what was so at any step, by binary search. Nothing is replayed, so backwards is as quick
// as forwards, and the millionth step as quick as the first.

import { MOST_CELLS, at, partition } from "./format.js";

/** @import { Trace, Value } from "./format.js" */

/**
 * Numbers, sorted by a key and otherwise in their old order. Those of a key are a group.
 * @typedef {{members: Int32Array, starts: Int32Array}} Groups
 */

/**
 * A counting sort, of `members` or else of all the indices of `keys`.
 * @param {Int32Array} keys
 * @param {number} keyCount
 * @param {Int32Array} [members]
 * @returns {Groups}
 */
function groupBy(keys, keyCount, members) {
  const starts = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] ?? 0;
    starts[key] = (starts[key] ?? 0) + 1;
  }
  for (let key = 1; key <= keyCount; key++) starts[key] = (starts[key] ?? 0) + (starts[key - 1] ?? 0);
  const sorted = new Int32Array(keys.length);
  for (let index = keys.length - 1; index >= 0; index--) {
    const member = members ? (members[index] ?? 0) : index;
    const key = keys[member] ?? 0;
    sorted[(starts[key] = (starts[key] ?? 0) - 1)] = member;
  }
  return { members: sorted, starts };
}

/**
 * @param {Groups} groups
 * @param {number} key
 */
function group({ members, starts }, key) {
  return members.subarray(starts[key], starts[key + 1]);
}

export class History {
  /** @param {Trace} trace */
  constructor(trace) {
    const { calls, objects, changes, declarations } = trace;
    this.trace = trace;
    this.last = trace.steps.line.length - 1;

    const callCount = calls.parent.length;
    this.depths = calls.depth;

    /** The result of each call, or -1. */
    this.results = new Int32Array(callCount).fill(-1);
    // After those of the calls come the groups of the globals, the heap, and all the rest.
    const owners = new Int32Array(objects.born.length);
    for (let object = 0; object < owners.length; object++) {
      const { role } = at(declarations, objects.declaration[object] ?? 0);
      let owner = objects.call[object] ?? null;
      if (role === "result" && owner !== null) {
        this.results[owner] = object;
        owner = at(calls.parent, owner);
      }
      owners[object] = owner ?? callCount + (role === "global" ? 0 : role === "heap" ? 1 : 2);
    }
    this.owned = groupBy(owners, callCount + 3);
    this.globals = group(this.owned, callCount);
    this.blocks = group(this.owned, callCount + 1);

    // The changes of one object are sorted by cell and then by time, and its runs come last.
    this.keys = new Int32Array(changes.cell.length);
    /** For each object, the last step at which a pointer to it is stored. */
    this.lastPointed = new Int32Array(owners.length);
    /** The same, for a pointer past its start. */
    this.lastPointedInside = new Int32Array(owners.length);
    for (let change = 0; change < this.keys.length; change++) {
      this.keys[change] = changes.count[change] === 1 ? (changes.cell[change] ?? 0) : MOST_CELLS;
      const value = changes.value[change];
      if (!Array.isArray(value)) continue;
      this.lastPointed[value[0]] = changes.step[change] ?? 0;
      if (value[1] !== 0) this.lastPointedInside[value[0]] = changes.step[change] ?? 0;
    }
    const byCell = groupBy(this.keys, MOST_CELLS + 1).members;
    this.changed = groupBy(new Int32Array(changes.object), owners.length, byCell);
  }

  /**
   * The change that gave a cell the value that it has at a step, or -1.
   * @param {number} object
   * @param {number} cell
   * @param {number} step
   */
  changeOf(object, cell, step) {
    const { changes } = this.trace;
    const { keys, changed } = this;
    const [members, low, high] = [changed.members, changed.starts[object] ?? 0, changed.starts[object + 1] ?? 0];
    /** @param {number} key */
    const lastOf = (key) =>
      partition(low, high, (index) => {
        const change = members[index] ?? 0;
        return (keys[change] ?? 0) < key || (keys[change] === key && (changes.step[change] ?? 0) <= step);
      }) - 1;
    if (cell >= MOST_CELLS) return -1;
    const single = lastOf(cell);
    const found = single >= low && keys[at(members, single)] === cell ? at(members, single) : -1;
    for (let index = lastOf(MOST_CELLS); index >= low; index--) {
      const run = members[index] ?? 0;
      if (keys[run] !== MOST_CELLS || run < found) break;
      const offset = cell - (changes.cell[run] ?? 0);
      if (offset >= 0 && offset < (changes.count[run] ?? 0)) return run;
    }
    return found;
  }

  /**
   * @param {number} object
   * @param {number} cell
   * @param {number} step
   * @returns {Value}
   */
  value(object, cell, step) {
    const change = this.changeOf(object, cell, step);
    return change < 0 ? null : at(this.trace.changes.value, change);
  }

  /** @param {number} object */
  declaration(object) {
    return at(this.trace.declarations, at(this.trace.objects.declaration, object));
  }

  /** @param {number} index */
  type(index) {
    return at(this.trace.types, index);
  }

  /** @param {number} object */
  typeOf(object) {
    return this.type(this.declaration(object).type);
  }

  /**
   * @param {number} object
   * @param {number} step
   */
  isDead(object, step) {
    return (this.trace.objects.died[object] ?? Infinity) <= step;
  }

  /**
   * The newest `most` of these objects that live at a step, oldest first.
   * @param {Int32Array} objects
   * @param {number} step
   */
  alive(objects, step, most = Infinity) {
    const { born, died } = this.trace.objects;
    const found = [];
    let index = partition(0, objects.length, (it) => at(born, at(objects, it)) <= step);
    while (index-- > 0 && found.length < most) {
      const object = objects[index] ?? 0;
      if ((died[object] ?? Infinity) > step) found.push(object);
    }
    return found.reverse();
  }

  /**
   * The variables of a call, and the results that its line is working with.
   * @param {number} call
   * @param {number} step
   */
  variables(call, step) {
    const variables = this.alive(group(this.owned, call), step);
    const isReceived = (/** @type {number} */ object) =>
      this.declaration(object).role !== "result" || this.trace.objects.born[object] !== step;
    const result = this.returnsAt(call, step) ? at(this.results, call) : -1;
    return variables.filter(isReceived).concat(result < 0 ? [] : [result]);
  }

  /** @param {number} call */
  parameters(call) {
    const owned = group(this.owned, call);
    const count = partition(0, owned.length, (it) => this.declaration(at(owned, it)).role === "parameter");
    return [...owned.subarray(0, count)];
  }

  /**
   * @param {number} call
   * @param {number} step
   */
  returnsAt(call, step) {
    return this.trace.calls.end[call] === step && this.callAt(step) === call;
  }

  /** @param {number} step */
  callAt(step) {
    return at(this.trace.steps.call, step);
  }

  /**
   * The line of `caller` that made a call, unless that step is not in the trace.
   * @param {number} call
   * @param {number} caller
   */
  lineOfCall(call, caller) {
    const { calls, steps, gap } = this.trace;
    let step = at(calls.start, call) - 1;
    if (calls.parent[call] !== caller || at(calls.start, call) + 1 === gap?.before) return undefined;
    // Over the calls that the same line has made before.
    while (step >= 0 && this.callAt(step) > caller) step = at(calls.start, this.callAt(step)) - 1;
    if (steps.call[step] !== caller) return undefined;
    return steps.line[step];
  }

  /** @param {number} call */
  functionName(call) {
    return at(this.trace.functions, at(this.trace.calls.function, call));
  }

  /**
   * The name of a heap block is its number among them.
   * @param {number} object
   */
  name(object) {
    const { name, role } = this.declaration(object);
    if (role !== "heap") return name || "(literal)";
    return `#${partition(0, this.blocks.length, (it) => at(this.blocks, it) <= object)}`;
  }

  /**
   * The nearest step in a direction that passes a test, or else the last one there.
   * @param {number} from
   * @param {number} direction
   * @param {(step: number) => boolean} isWanted
   */
  seek(from, direction, isWanted) {
    let step = Math.max(0, Math.min(this.last, from + direction));
    while (step > 0 && step < this.last && !isWanted(step)) step += direction;
    return step;
  }

  /** @param {number} step */
  depthAt(step) {
    return this.depths[this.trace.steps.call[step] ?? 0] ?? 0;
  }

  /**
   * As people count it: from 1, and with the steps that were left out.
   * @param {number} step
   */
  number(step) {
    const { gap } = this.trace;
    return step + 1 + (gap && gap.before <= step ? gap.steps : 0);
  }

  /**
   * The step that did what can be seen from `step` on. Of the gap, only its outcome is known.
   * @param {number} step
   */
  cause(step) {
    return step === this.trace.gap?.before ? step : Math.max(0, step - 1);
  }
}
