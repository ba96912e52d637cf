// What every page loads. These are classic scripts: a page opened from disk can load neither modules nor JSON.
/* exported byId, element, link, load, ruleCard, complain */
"use strict";

/**
 * An entry of `<language>/rules.js`. Its sentence and figure are HTML, escaped when the book was written, and made
 * only of the rules in the binary. All else that the scripts show is set as text.
 * @typedef {{id: string, href: string, observed: boolean, manual: string[], formerly: string[], sentence: string,
 *   figure: string, formulas: string}} Rule
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no #${id}.`);
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string | null} href Null for what the book does not have.
 * @param {string} text
 */
function link(href, text) {
  const made = element(href ? "a" : "span", "", text);
  if (href) made.setAttribute("href", href);
  return made;
}

/**
 * The data that a script file of the book holds.
 * @param {string} path
 * @returns {Promise<any>}
 */
function load(path) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.addEventListener("data", (event) => resolve(/** @type {CustomEvent} */ (event).detail));
    // After `data`, rejecting does nothing.
    script.onload = script.onerror = () => reject(new Error(`This book has no ${path}, or it is damaged.`));
    script.src = path;
    document.head.append(script);
  });
}

/** @param {Error} error */
function complain(error) {
  byId("status", HTMLElement).replaceChildren(element("span", "bad", error.message));
}

/**
 * @param {Rule} rule
 * @param {...(Node | string)} tags
 */
function ruleCard(rule, ...tags) {
  const heading = element("h2", "", link(rule.href, rule.id), " ", ...tags);
  if (rule.observed) heading.append(" ", element("span", "tag observed", "observed"));
  const card = element("article", "rule", heading);
  card.insertAdjacentHTML("beforeend", `<p>${rule.sentence}</p>${rule.figure}`);
  card.append(element("p", "aside ids", rule.manual.join(", ")));
  return card;
}

document.addEventListener("keydown", (event) => {
  const query = byId("query", HTMLInputElement);
  if (event.key !== "/" || event.target === query || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  query.select();
});

// The list of chapters scrolls: down on a wide screen, sideways on a narrow one.
for (const current of document.querySelectorAll(".chapters [aria-current]")) {
  if (current instanceof HTMLElement && current.parentElement) {
    const list = current.parentElement;
    list.scrollTo(current.offsetLeft - list.clientWidth / 3, current.offsetTop - list.clientHeight / 2);
  }
}
