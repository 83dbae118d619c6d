// Small helpers for the page's elements.

export const byId = (id) => document.getElementById(id);

export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** Children that are strings become text, never markup. */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Let exactly these elements have the class. */
export function markOnly(className, elements) {
  for (const old of all(`.${className}`)) old.classList.remove(className);
  for (const marked of elements) marked?.classList.add(className);
}
