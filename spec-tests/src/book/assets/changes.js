// Shows what changed between two reports.
/// <reference path="common.js" />
/* global byId, element, link, load, complain */
"use strict";

/**
 * A case, with its status in each report: null where a report lacks it.
 * @typedef {{id: string, href: string | null, statuses: (string | null)[]}} Compared
 */

/**
 * The kinds of change, the worst first. A case is of the first kind that fits.
 * @type {[string, (before: string | null, after: string | null) => boolean][]}
 */
const KINDS = [
  ["No longer passing", (before, after) => before === "passed" && after !== null],
  ["Now passing", (before, after) => before !== null && after === "passed"],
  ["Not passing, in another way", (before, after) => before !== null && after !== null],
  ["Only in the second report", (before) => before === null],
  ["Only in the first report", () => true],
];

/** @param {string | null} status */
function statusTag(status) {
  return element("span", `tag ${status ?? ""}`, status ?? "absent");
}

/**
 * @param {Compared[]} cases
 * @param {number} from
 * @param {number} to
 */
function showChanges(cases, from, to) {
  const changed = cases.filter(({ statuses }) => statuses[from] !== statuses[to]);
  const kindOf = (/** @type {Compared} */ { statuses }) => KINDS.find(([, fits]) => fits(statuses[from], statuses[to]));
  const row = (/** @type {Compared} */ { id, href, statuses }) =>
    element("li", "", statusTag(statuses[from]), " → ", statusTag(statuses[to]), " ", element("span", "ids", link(href, id)));
  const groups = KINDS.flatMap((kind) => {
    const rows = changed.filter((it) => kindOf(it) === kind).map(row);
    const summary = element("summary", "", `${kind[0]} `, element("small", "", `${rows.length}`));
    const group = element("details", "", summary, element("ul", "changes", ...rows));
    group.toggleAttribute("open", rows.length <= 50);
    return rows.length > 0 ? [group] : [];
  });
  const count = changed.length === 1 ? "1 case has" : `${changed.length} cases have`;
  byId("status", HTMLElement).textContent = `${count} another status.`;
  byId("differences", HTMLElement).replaceChildren(...groups);
}

async function startChanges() {
  const [from, to] = [byId("from", HTMLSelectElement), byId("to", HTMLSelectElement)];
  // At first, the two newest versions of one implementation.
  const names = [...to.options].map((option) => option.dataset.name);
  to.selectedIndex = Math.max(1, names.map((name, index) => name === names[index - 1]).lastIndexOf(true));
  from.selectedIndex = to.selectedIndex - 1;
  const cases = await load("reports/statuses.js");
  const show = () => showChanges(cases, from.selectedIndex, to.selectedIndex);
  for (const side of [from, to]) side.addEventListener("change", show);
  show();
}

startChanges().catch(complain);
