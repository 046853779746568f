// Small builders of the page's elements. A string always becomes text, never markup.

import { reportLines } from "../../tools/trace/viewer/dom.js";

export type Child = Node | string | false | null | undefined;
export type Choices = readonly (readonly [value: string, label: string])[];

type Properties<Element> = Partial<Omit<Element, "style" | "dataset">>;

/** `name` is a tag with its classes, such as `button.main`. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  name: Tag | `${Tag}.${string}`,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = name.split(".");
  const element = Object.assign(document.createElement(tag as Tag), properties);
  if (classes.length > 0) element.classList.add(...classes);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  if (children.length > 0) element.replaceChildren(...children.filter((it): it is Node | string => Boolean(it)));
}

export function button(label: string, onclick: () => unknown, properties: Properties<HTMLButtonElement> = {}) {
  return h("button", { type: "button", onclick, ...properties }, label);
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  control.ariaLabel = label;
  return h("label.field", {}, h("span", {}, label), control);
}

export function select(choices: Choices, chosen: string, choose: (value: string) => void): HTMLSelectElement {
  const options = choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  const menu: HTMLSelectElement = h("select", { onchange: () => choose(menu.value) }, ...options);
  return menu;
}

export function checkbox(label: string, checked: boolean, choose: (checked: boolean) => void): HTMLElement {
  const box: HTMLInputElement = h("input", { type: "checkbox", checked, onchange: () => choose(box.checked) });
  return h("label.field", {}, box, label);
}

/** What the command would print. */
export function report(text: string, name: "pre" | `pre.${string}` = "pre.report"): HTMLElement {
  return h(name, {}, ...reportLines(text));
}

/** For text that is code or data, which a phone must not correct. */
export const VERBATIM = { spellcheck: false, autocapitalize: "off", autocomplete: "off" } as const;

/** A row of tabs, in which the arrow keys move. */
export function tabs(label: string, choices: Choices, chosen: string, choose: (value: string) => void): HTMLElement {
  const mark = (value: string) =>
    all.forEach((tab) => {
      tab.ariaSelected = String(tab.value === value);
      tab.tabIndex = tab.value === value ? 0 : -1;
    });
  const all = choices.map(([value, text], index) => {
    const onkeydown = (event: KeyboardEvent) => {
      const next = { ArrowRight: (index + 1) % all.length, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      all.at(next)?.focus();
    };
    const open = () => {
      mark(value);
      choose(value);
    };
    return button(text, open, { role: "tab", value, onkeydown });
  });
  mark(chosen);
  requestAnimationFrame(() => reveal(all.find((tab) => tab.value === chosen)));
  return h("div.tabs", { role: "tablist", ariaLabel: label }, ...all);
}

/** Scrolls the nearest box that can scroll, and never the page, until `element` is seen. */
export function reveal(element: Element | null | undefined): void {
  const box = element?.closest(".scroll, .tabs");
  if (!element || !box) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  const shift = (start: "top" | "left", end: "bottom" | "right") => {
    const isSeen = inner[start] >= outer[start] && inner[end] <= outer[end];
    const isLarger = inner[end] - inner[start] >= outer[end] - outer[start];
    return isSeen || isLarger ? 0 : (inner[start] + inner[end] - outer[start] - outer[end]) / 2;
  };
  box.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

export function dialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = button("✕", () => box.close(), { ariaLabel: "Close", className: "quiet" });
  const heading = h("header", {}, h("h2", {}, title), close);
  const box: HTMLDialogElement = h("dialog", { ariaLabel: title, onclose: () => box.remove() }, heading, ...children);
  document.body.append(box);
  box.showModal();
  return box;
}

export const notices = h("div.notices", { role: "alert" });

/** Says something above the work, until it is dismissed. */
export function notify(text: string): void {
  if ([...notices.querySelectorAll("p")].some((it) => it.textContent === text)) return;
  const dismiss = button("✕", () => notice.remove(), { ariaLabel: "Dismiss", className: "quiet" });
  const notice: HTMLElement = h("div", {}, h("p", {}, text), dismiss);
  notices.append(notice);
}

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
