type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

/** Control characters, and the marks that would reorder the text around them. */
const INVISIBLE = /(?![\t\n\r])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

export function byId<E extends Element = HTMLElement>(id: string): E {
  return document.querySelector(`#${id}`) as E;
}

/** Strings become text nodes. The page makes no markup from strings, so no text can become any. */
export function fill<E extends Element>(parent: E, ...children: Child[]): E {
  const spelt = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  parent.replaceChildren(
    ...children.flatMap((child) => (typeof child === 'string' ? child.replace(INVISIBLE, spelt) : child || [])),
  );
  return parent;
}

export function setAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

export function html(tag: keyof HTMLElementTagNameMap, attributes: Attributes, ...children: Child[]): HTMLElement {
  return fill(setAttributes(document.createElement(tag), attributes), ...children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  const element = document.createElementNS(byId('picture').namespaceURI, tag) as SVGElement;
  return fill(setAttributes(element, attributes), ...children);
}

export function button(attributes: Attributes, onPress: () => void, ...children: Child[]): HTMLElement {
  const element = html('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onPress);
  return element;
}

export function figure(count: number): string {
  return count.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}
