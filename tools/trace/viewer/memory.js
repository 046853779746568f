// The picture of memory: the globals and the frames on the left, the heap on the right, and arrows.

import { drawArrows } from "./arrows.js";
import { Boxes } from "./boxes.js";
import { Zoom, counted, leadTo, make, makePane, reveal } from "./dom.js";
import { keyOf } from "./folds.js";
import { at } from "./format.js";
import { Layout, steadySteps } from "./layout.js";
import { sceneAt } from "./scene.js";

/** @import { Arrow, End, Rectangle } from "./arrows.js" */
/** @import { History } from "./history.js" */
/** @import { Scene } from "./scene.js" */

export class MemoryPane {
  /** @param {History} history */
  constructor(history) {
    this.history = history;
    this.steady = steadySteps(history);
    /** @type {Map<string, number>} */
    this.unfolded = new Map();
    /** The frames' column never shrinks, or the heap would move with every call. */
    this.widest = 0;
    /** @type {Map<number, Scene>} */
    this.scenes = new Map();
    this.pane = makePane("memory", "Memory");
    this.zoom = new Zoom(this.pane.body);
  }

  /** @param {string} key */
  unfold(key) {
    this.unfolded.set(key, (this.unfolded.get(key) ?? 0) + 1);
  }

  /** @param {number} step */
  scene(step) {
    const scene = this.scenes.get(step) ?? sceneAt(this.history, step);
    if (this.scenes.size > 8) this.scenes.clear();
    this.scenes.set(step, scene);
    return scene;
  }

  /** @param {number} step */
  show(step) {
    const { history, pane } = this;
    const [scene, steadyStep] = [this.scene(step), at(this.steady, step)];
    const boxes = new Boxes(history, step, scene, this.unfolded);
    const stack = make("div", "stack", ...this.frames(scene, boxes));
    const blocks = new Map(scene.blocks.map((block) => [block, this.block(block, boxes)]));

    // The blocks that have gone since the steady step are only measured, and leave their places empty.
    const holdsAll = scene.hiddenBlocks === 0 && this.scene(steadyStep).hiddenBlocks === 0;
    const steady = holdsAll ? this.scene(steadyStep) : scene;
    const earlier = new Boxes(history, steadyStep, steady, this.unfolded);
    const gone = new Map(steady.blocks.filter((it) => !blocks.has(it)).map((it) => [it, this.block(it, earlier)]));
    const heap = make("div", "heap", ...blocks.values(), ...gone.values());
    const hidden = Number.isFinite(scene.hiddenBlocks) ? counted(scene.hiddenBlocks, "more block") : "Many more blocks";
    const hasHeap = scene.blocks.some((it) => history.declaration(it).role === "heap");
    const side = make("div", "", make("h3", "", hasHeap ? "Heap" : ""), heap);
    if (scene.hiddenBlocks > 0) side.append(make("p", "note", `${hidden} not drawn`));
    const picture = make("div", "picture", stack, side);

    const { scrollLeft, scrollTop } = pane.body;
    stack.style.minWidth = `${this.widest}px`;
    pane.body.replaceChildren(make("div", "zoomed", picture));
    this.widest = stack.offsetWidth;
    const sizes = new Map(
      [...blocks, ...gone].map(([block, it]) => [block, { width: it.offsetWidth, height: it.offsetHeight }]),
    );
    const layout = new Layout(history, steady, sizes, pane.body.clientWidth / 0.9 - side.offsetLeft - 20);
    const { places, width, height } = layout.arrange();
    gone.forEach((element) => element.remove());
    Object.assign(heap.style, { width: `${width}px`, height: `${height}px` });
    for (const { block, x, y } of places)
      Object.assign(blocks.get(block)?.style ?? {}, { left: `${Math.round(x)}px`, top: `${y}px` });

    picture.append(this.arrows(picture, stack, boxes, blocks, layout.inTrees));
    this.zoom.fit(picture);
    pane.body.scrollTo(scrollLeft, scrollTop);
    reveal(
      pane.body,
      heap.querySelector(".changed") ?? stack.querySelector(".changed") ?? stack.querySelector(".current h4"),
    );
  }

  /**
   * @param {Scene} scene
   * @param {Boxes} boxes
   */
  frames(scene, boxes) {
    const { history } = this;
    /** @type {(title: HTMLElement, variables: number[]) => HTMLElement} */
    const frame = (title, variables) =>
      make("div", "frame", title, make("div", "variables", ...variables.flatMap((it) => this.variable(it, boxes))));
    // The innermost is drawn first, since arrays fold more as the picture fills.
    const frames = scene.frames.toReversed().flatMap(({ call, variables, hiddenBefore }, index) => {
      const title = leadTo(make("h4", "", history.functionName(call)), at(history.trace.calls.start, call));
      title.title = "Go to the start of this call";
      const callee = scene.frames[scene.frames.length - index]?.call;
      const line = callee === undefined ? undefined : history.lineOfCall(callee, call);
      if (line !== undefined) title.append(make("i", "", ` waits at line ${line}`));
      const element = frame(title, variables);
      element.classList.toggle("current", index === 0);
      return hiddenBefore > 0 ? [element, make("p", "note", `⋮ ${counted(hiddenBefore, "more call")}`)] : [element];
    });
    const globals = history.globals.length > 0 ? [frame(make("h4", "", "Globals"), [...history.globals])] : [];
    return [make("h3", "", "Variables"), ...globals, ...frames.reverse()];
  }

  /**
   * @param {number} object
   * @param {Boxes} boxes
   */
  variable(object, boxes) {
    const { history } = this;
    const { name, role, function: owner } = history.declaration(object);
    const label = make("span", "name", history.name(object));
    if (role === "result")
      label.replaceChildren(
        make("i", "", history.trace.objects.born[object] === boxes.step ? "returns" : `${name} gave`),
      );
    if (owner !== undefined) label.append(make("i", "", ` in ${at(history.trace.functions, owner)}`));
    label.title = history.typeOf(object).name;
    return [label, make("div", "value", boxes.whole(object))];
  }

  /**
   * @param {number} object
   * @param {Boxes} boxes
   */
  block(object, boxes) {
    const { history } = this;
    const { step } = boxes;
    const { born, died, typed } = history.trace.objects;
    const [{ role }, type] = [history.declaration(object), history.typeOf(object)];
    const typeName = at(typed, object) <= step && type.kind !== "bytes" ? type.name.replace(/^struct /, "") : "";
    const title = make("span", "", role === "given" ? "" : `${history.name(object)} `);
    if (role === "heap") title.append(make("span", "type", typeName));
    if (role === "given") title.append("not on the heap");
    if (role === "heap") {
      leadTo(title, history.cause(at(born, object)));
      title.title = `${counted(type.size, "byte")}. Go to the step that allocated it`;
    }
    const element = make(
      "div",
      role === "given" ? "block given" : "block",
      make("div", "caption", title),
      boxes.whole(object),
    );
    element.dataset.name = history.name(object);
    /** @type {(kind: string, words: string, isNew: boolean) => HTMLElement} */
    const mark = (kind, words, isNew) => {
      element.classList.add(kind);
      return element.appendChild(make("span", isNew ? "badge changed" : "badge", words));
    };
    if (history.isDead(object, step)) {
      const badge = mark("freed", role === "heap" ? "freed" : "out of scope", died[object] === step);
      leadTo(badge, history.cause(died[object] ?? 0)).title = "Go to the step that ended its life";
    } else if (boxes.scene.lost.has(object)) {
      const isNew = step > 0 && !this.scene(step - 1).lost.has(object);
      mark("lost", isNew ? "just lost" : "lost", isNew).title = "No pointer leads here, so it can never be freed";
    }
    return element;
  }

  /**
   * @param {HTMLElement} picture
   * @param {HTMLElement} stack
   * @param {Boxes} boxes
   * @param {Map<number, HTMLElement>} blocks
   * @param {Set<number>} inTrees
   */
  arrows(picture, stack, boxes, blocks, inTrees) {
    const origin = picture.getBoundingClientRect();
    /** @type {(element: Element) => Rectangle} */
    const measure = (element) => {
      const { left, top, right, bottom } = element.getBoundingClientRect();
      return {
        left: left - origin.left,
        top: top - origin.top,
        right: right - origin.left,
        bottom: bottom - origin.top,
      };
    };
    /** @type {(object: number, part: HTMLElement) => End} */
    const end = (object, part) => {
      const whole = blocks.get(object) ?? boxes.parts.get(String(object)) ?? part;
      // The two arrows between the nodes of a doubly linked list run side by side.
      const [box, item] = [measure(part), part.parentElement?.classList];
      const shift = item?.contains("onward") ? -6 : item?.contains("back") ? 6 : 0;
      return {
        part: { ...box, top: box.top + shift, bottom: box.bottom + shift },
        whole: measure(whole),
        isInFrame: !blocks.has(object),
        isInRow: part.matches(".block > .row > .item > *"),
        isLast: !part.parentElement?.nextElementSibling,
      };
    };
    const arrows = boxes.pointers.flatMap(({ source, object, target }) => {
      const whole = boxes.parts.get(String(target.object));
      if (!whole) return [];
      const part = boxes.parts.get(keyOf(target)) ?? whole;
      const block = target.cell === 0 && !target.isOutside && !part.matches("tr") && blocks.get(target.object);
      const isElement = !block && part !== whole && part.matches(":is(.row > .item, td) > :not(.text)");
      /** @type {Arrow["aim"]} */
      let aim = isElement ? "element" : inTrees.has(target.object) ? "child" : "whole";
      if (target.isOutside) aim = "end";
      if (aim === "child" && source.matches(".up > *")) aim = "parent";
      if (aim === "element" || part.matches("tr")) part.classList.add("aimed");
      const isFanned = source.matches(".column.array > .item > *");
      const classes = ["dangling", "changed"].filter((name) => source.classList.contains(name)).join(" ");
      return [{ from: end(object, source), to: end(target.object, block || part), aim, isFanned, classes }];
    });
    return drawArrows(arrows, [...blocks.values()].map(measure), measure(stack).right);
  }
}
