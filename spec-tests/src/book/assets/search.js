// Searches the rules by id, sentence and section of the manual.
/// <reference path="common.js" />
/* global byId, element, load, ruleCard, complain */
"use strict";

/** @typedef {{rule: Rule, language: string, text: string}} Indexed */

const PAGE = 40;

/**
 * @param {string} language
 * @returns {Promise<Indexed[]>}
 */
async function indexOf(language) {
  /** @type {Rule[]} */
  const rules = await load(`${language}/rules.js`);
  const reader = element("p", "");
  return rules.map((rule) => {
    reader.innerHTML = rule.sentence;
    return { rule, language, text: [rule.id, reader.textContent, ...rule.manual].join(" ").toLowerCase() };
  });
}

/**
 * The entries that have every word: an exact id first, then those with the most words in their id.
 * @param {Indexed[]} entries
 * @param {string} query
 */
function matching(entries, query) {
  const words = query.toLowerCase().replaceAll("`", "").split(/\s+/).filter(Boolean);
  const rank = (/** @type {Indexed} */ { rule }) =>
    words.filter((word) => rule.id.includes(word)).length + (words.includes(rule.id) ? words.length : 0);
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
    results.append(...next.map((entry) => ruleCard(entry.rule, element("span", "tag", entry.language))));
    more.hidden = results.childElementCount === found.length;
  }

  function search() {
    const isChosen = (/** @type {Indexed} */ entry) =>
      [entry.language, ""].includes(language.value) &&
      (entry.rule.observed || !observed.checked) &&
      (section === null || entry.rule.manual.includes(section));
    found = matching(entries.filter(isChosen), query.value);
    byId("status", HTMLElement).textContent =
      `${found.length} of ${entries.length} rules. Each word must be in a rule's id, sentence or section of the manual.`;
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
