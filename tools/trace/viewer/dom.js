// Makes elements. The user's text only ever becomes text nodes and attribute values.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/**
 * The lines of a message of atomc. Its sentences may wrap, and its pictures of the source may not.
 * @param {string} text
 */
export function reportLines(text) {
  return text.split(/(?<=\n)/).map((line) => make("div", /[│╭╯]|^ {8}/.test(line) ? "" : "words", line));
}

/**
 * Lets a click or Enter on the element lead to a step.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {number} step
 */
export function leadTo(element, step) {
  element.dataset.step = String(step);
  element.tabIndex = -1;
  element.role = "link";
  return element;
}

/**
 * A part of the viewer, with a heading. Its body scrolls, and is one stop for the Tab key.
 * @param {string} name
 * @param {string} title
 */
export function makePane(name, title) {
  const [heading, body] = [make("h2", "", title), make("div", "body")];
  const element = make("section", `pane ${name}`, heading, body);
  Object.assign(body, { tabIndex: 0, role: "group", ariaLabel: title });
  return { element, heading, body };
}

/**
 * Scrolls `body` alone, and no further than it must, so that `element` can be seen.
 * @param {HTMLElement} body
 * @param {Element | null | undefined} element
 */
export function reveal(body, element, margin = 36) {
  if (!element) return;
  const [outer, inner] = [body.getBoundingClientRect(), element.getBoundingClientRect()];
  /** @type {(before: number, after: number) => number} */
  const distance = (before, after) => Math.min(before - margin, Math.max(0, after + margin));
  body.scrollTop += distance(inner.top - outer.top, inner.bottom - outer.top - body.clientHeight);
  body.scrollLeft += distance(inner.left - outer.left, inner.right - outer.left - body.clientWidth);
}

/** A picture that does not fit at this scale scrolls. */
export const SMALLEST_SCALE = 0.72;

/** Scales a picture to its pane. It never grows again, or it would pump at each step. */
export class Zoom {
  /** @param {HTMLElement} body */
  constructor(body) {
    this.body = body;
    this.width = 0;
    this.scale = 1;
  }

  /** @param {HTMLElement} picture The only child of an element of the class `zoomed`. */
  fit(picture) {
    const [width, height] = [picture.offsetWidth, picture.offsetHeight];
    // On a narrow screen, the pane takes its height from the picture.
    const fitsHeight = getComputedStyle(this.body).flexBasis !== "auto";
    if (this.width !== this.body.offsetWidth) [this.width, this.scale] = [this.body.offsetWidth, 1.2];
    this.scale = Math.max(
      SMALLEST_SCALE,
      Math.min(this.scale, this.body.clientWidth / width, fitsHeight ? this.body.clientHeight / height : 2),
    );
    Object.assign(picture.parentElement?.style ?? {}, {
      width: `${Math.floor(width * this.scale)}px`,
      height: `${height * this.scale}px`,
    });
    picture.style.scale = String(this.scale);
  }
}

/**
 * Spells out the characters that have no shape, or that would reorder the text around them.
 * @param {string} text
 */
export function legible(text) {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 128 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
