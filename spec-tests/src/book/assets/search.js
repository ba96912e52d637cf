// Searches the rules by id, sentence, formula and section of the manual, and the functions and judgements too.
/// <reference path="common.js" />
/* global byId, element, link, load, ruleCard, complain */
"use strict";

/**
 * An entry of `<language>/notation.js`. Its templates, sentence and figure are HTML, as a rule's are.
 * @typedef {{href: string, role: string, name: string, templates: string, sentence: string, figure: string,
 *   formulas: string}} Definition
 * @typedef {{rule?: Rule, language: string, names: string[], text: string, card: () => HTMLElement}} Indexed
 */

const PAGE = 40;

/** Lower case, with ordinary digits for subscripts and an apostrophe for a prime, as a keyboard has them. */
const folded = (/** @type {string} */ text) => text.normalize("NFKC").replaceAll("′", "'").toLowerCase();

/**
 * @param {Definition} it
 * @param {HTMLElement} tag
 */
function definitionCard(it, tag) {
  const name = link(it.href, "");
  name.className = "math";
  name.innerHTML = it.templates;
  const card = element("article", "definition", element("h2", "", name, " ", tag, " ", element("span", "tag", it.role)));
  card.insertAdjacentHTML("beforeend", `<p>${it.sentence}</p>${it.figure}`);
  return card;
}

/**
 * @param {string} language
 * @returns {Promise<Indexed[]>}
 */
async function indexOf(language) {
  /** @type {[Rule[], Definition[]]} */
  const [rules, definitions] = await Promise.all([load(`${language}/rules.js`), load(`${language}/notation.js`)]);
  const reader = element("p", "");
  const tag = () => element("span", "tag", language);
  /** @type {(it: Rule | Definition, names: string[], more: string[]) => {language: string, names: string[], text: string}} */
  const entry = (it, names, more) => {
    reader.innerHTML = it.sentence;
    return { language, names: names.map(folded), text: folded([...names, reader.textContent, it.formulas, ...more].join(" ")) };
  };
  return [
    ...rules.map((rule) => ({ ...entry(rule, [rule.id, ...rule.formerly], rule.manual), rule, card: () => ruleCard(rule, tag()) })),
    ...definitions.map((it) => ({ ...entry(it, it.name.split("\n"), []), card: () => definitionCard(it, tag()) })),
  ];
}

/**
 * The entries that have every word: an exact id or template first, then those with the most words in theirs, and then
 * those that have the words in a row.
 * @param {Indexed[]} entries
 * @param {string} query
 */
function matching(entries, query) {
  const words = folded(query).replaceAll("`", "").split(/\s+/).filter(Boolean);
  const phrase = words.join(" ");
  const rank = (/** @type {Indexed} */ { names, text }) =>
    (names[0] === phrase ? 1000 : names.includes(phrase) ? 500 : 0) +
    words.filter((word) => word.length > 2 && names[0].includes(word)).length * 2 +
    (text.includes(phrase) ? words.length * 2 : 0);
  return entries.filter(({ text }) => words.every((word) => text.includes(word))).sort((a, b) => rank(b) - rank(a));
}

async function startSearch() {
  const query = byId("query", HTMLInputElement);
  const language = byId("language", HTMLSelectElement);
  const observed = byId("observed", HTMLInputElement);
  const results = byId("results", HTMLElement);
  const more = byId("more", HTMLButtonElement);
  const asked = new URLSearchParams(location.search);
  // A rule's link to its section asks for that section exactly, until something else is typed.
  let section = asked.get("section");
  query.value = section ?? asked.get("q") ?? "";
  language.value = asked.get("lang") ?? "";
  if (language.selectedIndex < 0) language.value = "";
  observed.checked = asked.has("observed");
  query.focus();

  const languages = [...language.options].map((option) => option.value).filter(Boolean);
  const entries = (await Promise.all(languages.map(indexOf))).flat();
  /** @type {Indexed[]} */
  let found = [];

  function showMore() {
    const next = found.slice(results.childElementCount, results.childElementCount + PAGE);
    results.append(...next.map((entry) => entry.card()));
    more.hidden = results.childElementCount === found.length;
  }

  function search() {
    const isChosen = (/** @type {Indexed} */ entry) =>
      [entry.language, ""].includes(language.value) &&
      (entry.rule?.observed || !observed.checked) &&
      (section === null || entry.rule?.manual.includes(section));
    found = matching(entries.filter(isChosen), query.value);
    const [rules, all] = [found, entries].map((list) => list.filter((entry) => entry.rule).length);
    byId("status", HTMLElement).textContent =
      `${rules} of ${all} rules, and ${found.length - rules} of ${entries.length - all} functions and judgements. ` +
      "Each word must be in an id, a sentence, a formula or a section of the manual.";
    results.replaceChildren();
    showMore();
    const address = new URLSearchParams(section === null ? { q: query.value } : { section });
    if (language.value) address.set("lang", language.value);
    if (observed.checked) address.set("observed", "");
    history.replaceState(null, "", `?${address}`);
  }

  query.addEventListener("input", () => {
    section = null;
    search();
  });
  query.form?.addEventListener("submit", (event) => event.preventDefault());
  for (const filter of [language, observed]) filter.addEventListener("change", search);
  more.addEventListener("click", showMore);
  search();
}

startSearch().catch(complain);
