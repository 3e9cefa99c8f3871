export const byId = <Element extends HTMLElement>(id: string): Element => document.getElementById(id) as Element;

/** Strings become text nodes, so nothing that a user wrote is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Text that runs in its own direction. */
export function inLanguage<Element extends HTMLElement>(made: Element, language: string): Element {
  return Object.assign(made, { dir: 'auto', lang: language });
}

export function say(message: string, hasFailed = false): void {
  Object.assign(byId('status'), { textContent: message, className: hasFailed ? 'failed' : '' });
}

export const reportFailure = (error: unknown): void =>
  say(error instanceof Error ? error.message : String(error), true);
