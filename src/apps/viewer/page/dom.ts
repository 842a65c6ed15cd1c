// Names from users' files reach the page only through these helpers, as text and never as markup.
import type { Colour } from './colours.js';

export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector<T>(`#${id}`)!;
}

export function input(id: string): HTMLInputElement {
  return byId<HTMLInputElement>(id);
}

export function create(tag: string, ...children: (string | Node)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

export function swatch(colour: Colour): HTMLElement {
  const element = create('span');
  element.className = 'swatch';
  element.style.background = `rgb(${colour})`;
  return element;
}

/** A term, its value, and the colour that marks it in the view. */
export type Fact = [term: string, value: string, colour?: Colour];

export function listFacts(id: string, facts: Fact[]): void {
  byId(id).replaceChildren(
    ...facts.flatMap(([term, value, colour]) => [
      create('dt', colour ? swatch(colour) : '', term),
      create('dd', value),
    ]),
  );
}

export function radio(name: string, value: string): HTMLInputElement {
  return document.querySelector(`input[name="${name}"][value="${value}"]`)!;
}

export function chosen(name: string): string {
  return document.querySelector<HTMLInputElement>(`input[name="${name}"]:checked`)!.value;
}
