// Steps through a case's runs and its typing derivation, as `recording.rs` wrote them.
/// <reference path="common.js" />
/* global byId, element, link, load, ruleCard, complain */
"use strict";

/**
 * In a recording, a number that stands for a text is an index into `strings`.
 * @typedef {[file: number, start: number, end: number]} Place A range of a file's bytes.
 * @typedef {[start: number, gone: number, come: [name: number, value: number][]] | null} Splice
 * @typedef {[rule: number, place: Place | null, redex: number, result: number, depth: number, environment: Splice,
 *   store: Splice]} Step
 * @typedef {[rule: number, place: Place, depth: number, holds: boolean, conclusion: number]} Judged
 * @typedef {{strings: string[], runs: {steps: Step[], taken: number}[], judgements: Judged[], judged: number}} Recording
 * @typedef {{id: string, language: string, books: string[], guests: string[], href: string, about: string | null,
 *   files: [string, string][], labels: string[], verdict: string, outcome: string, recording: Recording}} Trace
 *
 * A track is a run or the derivation, and a moment is one of its steps or judgements.
 * @typedef {[name: string, value: string][]} Bindings
 * @typedef {{depth: number, environment: Bindings, store: Bindings}} Configuration
 * @typedef {{rule: string, place: Place | null, redex: string, result: string, indent: number, fails: boolean,
 *   changes: boolean, left?: Configuration}} Moment
 * @typedef {{key: string, label: string, isRun: boolean, moments: Moment[], total: number}} Track
 */

/** The depth past which a derivation is indented no further. */
const DEEPEST_INDENT = 16;

/**
 * @param {Trace} trace
 * @returns {Track[]}
 */
function tracksOf({ labels, recording: { strings, runs, judgements, judged } }) {
  /** @type {(bindings: Bindings, splice: Splice) => Bindings} */
  const spliced = (bindings, splice) => {
    if (!splice) return bindings;
    const [start, gone, come] = splice;
    /** @type {Bindings} */
    const named = come.map(([name, value]) => [strings[name], strings[value]]);
    return [...bindings.slice(0, start), ...named, ...bindings.slice(start + gone)];
  };
  /** @type {Track[]} */
  const tracks = runs.map(({ steps, taken }, run) => {
    /** @type {Configuration} */
    let left = { depth: 0, environment: [], store: [] };
    const moments = steps.map(([rule, place, redex, result, depth, environment, store]) => {
      left = { depth, environment: spliced(left.environment, environment), store: spliced(left.store, store) };
      const changes = Boolean(environment ?? store);
      const rewriting = { redex: strings[redex], result: strings[result] };
      return { rule: strings[rule], place, ...rewriting, indent: 0, fails: false, changes, left };
    });
    return { key: `run${run + 1}`, label: labels[run], isRun: true, moments, total: taken };
  });
  const moments = judgements.map(([rule, place, indent, holds, conclusion]) => {
    return { rule: strings[rule], place, redex: "", result: strings[conclusion], indent, fails: !holds, changes: false };
  });
  const typing = { key: "typing", label: "typing", isRun: false, moments, total: judged };
  return moments.length > 0 ? [typing, ...tracks] : tracks;
}

/** A run counts from its initial configuration, 0, and a derivation from 1. */
const firstNumber = (/** @type {Track} */ track) => (track.isRun ? 0 : 1);

/**
 * The track and moment that the address asks for, by number or by rule. By default that is the judgement that
 * rejects the program, or else the start of the first call.
 * @param {Trace} trace
 * @param {Track[]} tracks
 * @param {Map<string, Rule>} rules
 * @returns {[Track, number]}
 */
function asked(trace, tracks, rules) {
  const hash = new URLSearchParams(location.hash.slice(1));
  const rule = hash.get("rule");
  const numbered = tracks.find((track) => hash.has(track.key));
  if (numbered) return [numbered, (parseInt(hash.get(numbered.key) ?? "", 10) || 0) - firstNumber(numbered)];
  /** @type {((id: string) => boolean)[]} The rule that has the id comes before those that had it. */
  const tests = [(id) => id === rule, (id) => Boolean(rule && rules.get(id)?.formerly.includes(rule))];
  for (const isMeant of tests) {
    for (const track of tracks) {
      const fails = track.moments.map((moment) => isMeant(moment.rule) && moment.fails).lastIndexOf(true);
      const index = fails >= 0 ? fails : track.moments.findIndex((moment) => isMeant(moment.rule));
      if (index >= 0) return [track, index];
    }
  }
  if (rule) complain(new Error(`${rule} fires only in the part of this case that is not kept.`));
  const runs = tracks.filter((track) => track.isRun);
  const run = runs.find((track) => !track.label.startsWith("deployment")) ?? runs[0];
  if (run && trace.verdict !== "rejected") return [run, 0];
  return [tracks[0], tracks[0].moments.map((moment) => moment.fails).lastIndexOf(true)];
}

/**
 * A file's text before, at and after a place.
 * @param {Trace} trace
 * @param {Place | null} place
 */
function around(trace, place) {
  const [file, start, end] = place ?? [0, 0, 0];
  const bytes = new TextEncoder().encode((trace.files[file] ?? trace.files[0])[1]);
  const parts = [bytes.subarray(0, start), bytes.subarray(start, end), bytes.subarray(end)];
  return parts.map((part) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(part));
}

/**
 * Scrolls a box, and not the page, to show something in it.
 * @param {HTMLElement} box
 * @param {Element | null} target
 */
function reveal(box, target) {
  if (!target) return;
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 3;
}

/**
 * @param {Trace} trace
 * @param {Place | null} place
 * @param {boolean} fails
 */
function showSource(trace, place, fails) {
  const parts = around(trace, place);
  const lines = [element("span", "")];
  parts.forEach((part, which) => {
    for (const piece of part.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      lines[lines.length - 1].append(which === 1 ? element("mark", fails ? "fault" : "", piece) : piece);
      if (piece.endsWith("\n")) lines.push(element("span", ""));
    }
  });
  const source = byId("source", HTMLElement);
  source.replaceChildren(...lines.filter((line) => line.hasChildNodes()));
  reveal(source, source.querySelector("mark"));
  const before = parts[0].split("\n");
  const file = place?.[0] ? `${trace.files[place[0]]?.[0]}:` : "";
  const column = [...before[before.length - 1]].length + 1;
  byId("place", HTMLElement).textContent = place ? `${file}${before.length}:${column}` : "";
}

/**
 * Bindings, with those that the step made, changed or ended.
 * @param {Bindings} before
 * @param {Bindings} after
 */
function bindingsTable(before, after) {
  const gone = [...before];
  /** @type {(test: (binding: [string, string]) => boolean) => [string, string] | undefined} */
  const take = (test) => (gone.some(test) ? gone.splice(gone.findIndex(test), 1)[0] : undefined);
  /** @type {(change: string, name: string, ...value: (Node | string)[]) => HTMLElement} */
  const row = (change, name, ...value) =>
    element("tr", change, element("th", "", name), element("td", "", ...value), element("td", "change", change));
  // A name can be bound twice, so the bindings that stay are paired first.
  const kept = after.map(([name, value]) => take((old) => old[0] === name && old[1] === value));
  const rows = after.map(([name, value], index) => {
    if (kept[index]) return row("", name, value);
    const old = take((it) => it[0] === name);
    return old ? row("changed", name, element("del", "", old[1]), " ", element("ins", "", value)) : row("new", name, value);
  });
  rows.push(...gone.map(([name, value]) => row("ended", name, element("del", "", value))));
  return rows.length > 0 ? element("table", "bindings", element("tbody", "", ...rows)) : element("p", "aside", "Empty");
}

/**
 * @param {Moment} moment
 * @param {Moment} previous
 */
function showConfiguration({ left, redex, result }, previous) {
  byId("judgement", HTMLElement).hidden = Boolean(left);
  byId("instance", HTMLElement).textContent = left ? "" : result;
  byId("configuration", HTMLElement).hidden = !left;
  if (!left || !previous.left) return;
  byId("redex", HTMLElement).textContent = redex;
  byId("arrow", HTMLElement).hidden = !redex;
  byId("result", HTMLElement).textContent = result;
  byId("depth", HTMLElement).textContent = `with ${left.depth} frame${left.depth === 1 ? "" : "s"} in the continuation after it`;
  for (const part of /** @type {const} */ (["environment", "store"])) {
    byId(part, HTMLElement).replaceChildren(bindingsTable(previous.left[part], left[part]));
  }
}

/**
 * Lists a track's moments, and says what of it was not kept.
 * @param {Track} track
 */
function showTrack(track) {
  const row = (/** @type {Moment} */ moment, /** @type {number} */ index) => {
    const result = moment.redex ? `${moment.redex} ⟶ ${moment.result}` : moment.result;
    const rule = element("b", "", `${moment.fails ? "✗ " : ""}${moment.rule || "start"}`);
    rule.style.marginLeft = `${Math.min(moment.indent, DEEPEST_INDENT)}ch`;
    const button = element("button", "", element("small", "", `${index + firstNumber(track)}`), rule, " ", result);
    button.tabIndex = -1;
    button.dataset.index = `${index}`;
    return element("li", moment.fails ? "fails" : moment.changes && index > 0 ? "changes" : "", button);
  };
  byId("list", HTMLElement).replaceChildren(...track.moments.map(row));
  byId("heading", HTMLElement).textContent = track.isRun ? "Steps" : "Derivation: each judgement, then its premises";
  const kept = track.moments.length - 1 + firstNumber(track);
  const cut = byId("cut", HTMLElement);
  cut.hidden = kept === track.total;
  cut.textContent = track.isRun
    ? `The book keeps the first ${kept} of this run's ${track.total} steps. “stepwright trace” shows them all.`
    : `The book keeps ${kept} of ${track.total} judgements: the first, and all that fail. “stepwright trace --typing” shows them all.`;
}

/**
 * @param {Trace} trace
 * @param {Track[]} tracks
 * @param {Map<string, Rule>} rules
 */
function startStepper(trace, tracks, rules) {
  const chooser = byId("track", HTMLSelectElement);
  const slider = byId("slider", HTMLInputElement);
  const list = byId("list", HTMLElement);
  chooser.append(...tracks.map((it) => new Option(it.label)));
  /** @type {Track} */
  let track;
  let index = 0;

  /** @type {(to: Track, wanted: number) => void} */
  function go(to, wanted) {
    if (to !== track) showTrack(to);
    const last = to.moments.length - 1;
    [track, index] = [to, Math.max(0, Math.min(wanted, last))];
    const moment = track.moments[index];
    const position = `${track.isRun ? "Step" : "Judgement"} ${index + firstNumber(track)} of ${last + firstNumber(track)}`;
    chooser.selectedIndex = tracks.indexOf(track);
    [slider.max, slider.value, slider.ariaValueText] = [`${last}`, `${index}`, `${position}: ${moment.rule}`];
    byId("position", HTMLElement).replaceChildren(position, element("span", "unseen", `: ${moment.rule}`));
    showSource(trace, moment.place, moment.fails);
    showConfiguration(moment, track.moments[index - 1] ?? moment);
    const rule = rules.get(moment.rule);
    const tags = moment.fails ? [element("span", "tag rejected", "does not hold")] : [];
    const note = moment.rule ? `This book lacks ${moment.rule}.` : "The initial configuration: no rule has fired.";
    const card = rule ? ruleCard(rule, ...tags) : element("p", "aside", note);
    byId("rule", HTMLElement).replaceChildren(card);
    list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    list.children[index].setAttribute("aria-current", "step");
    // The current row alone is a tab stop.
    list.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
    list.children[index].firstElementChild?.setAttribute("tabindex", "0");
    reveal(list, list.children[index]);
    remember(`#${track.key}=${index + firstNumber(track)}`);
  }

  /** Moves a step, and from the end of a run on to the next. */
  function move(/** @type {1 | -1} */ by) {
    const beyond = tracks[tracks.indexOf(track) + by];
    if (track.moments[index + by] || !track.isRun || !beyond?.isRun) go(track, index + by);
    else go(beyond, by > 0 ? 0 : Infinity);
  }

  function moveToChange(/** @type {1 | -1} */ by) {
    let to = index + by;
    while (track.moments[to] && !track.moments[to].changes) to += by;
    go(track, to);
  }

  /** @type {[key: string, button: string | null, act: () => void][]} */
  const actions = [
    ["Home", "first", () => go(track, 0)],
    ["ArrowLeft", "back", () => move(-1)],
    ["ArrowRight", "forward", () => move(1)],
    ["End", "last", () => go(track, Infinity)],
    ["[", null, () => moveToChange(-1)],
    ["]", null, () => moveToChange(1)],
  ];
  for (const [, button, act] of actions) if (button) byId(button, HTMLElement).addEventListener("click", act);
  document.addEventListener("keydown", (event) => {
    const action = actions.find(([key]) => key === event.key);
    const isTyping = event.target === chooser || event.target === byId("query", HTMLElement);
    // Many keyboards need Alt for a bracket. With an arrow it belongs to the browser.
    if (!action || isTyping || event.metaKey || (event.key.length > 1 && (event.altKey || event.ctrlKey))) return;
    event.preventDefault();
    action[2]();
  });
  slider.addEventListener("input", () => go(track, slider.valueAsNumber));
  chooser.addEventListener("change", () => go(tracks[chooser.selectedIndex], 0));
  list.addEventListener("click", ({ target }) => {
    const row = target instanceof Element ? target.closest("button") : null;
    if (row) go(track, Number(row.dataset.index));
  });
  window.addEventListener("hashchange", () => go(...asked(trace, tracks, rules)));
  go(...asked(trace, tracks, rules));
}

let remembering = 0;

/** Puts the position in the address, once it rests: browsers limit how often that may change. */
function remember(/** @type {string} */ hash) {
  window.clearTimeout(remembering);
  remembering = window.setTimeout(() => history.replaceState(null, "", hash), 150);
}

async function openCase() {
  const name = new URLSearchParams(location.search).get("case") ?? "";
  if (!/^[\w~-][\w.~-]*$/.test(name)) throw new Error("Choose a case first: each has a “Step through” link.");
  /** @type {Trace} */
  const trace = await load(`traces/${name}.js`);
  /** @type {Rule[]} */
  const rules = (await Promise.all(trace.books.map((book) => load(`${book}/rules.js`)))).flat();
  const byName = new Map(rules.map((rule) => [rule.id, rule]));
  for (const guest of trace.guests) {
    /** @type {Rule[]} A book of one language does not have the other's. */
    const theirs = await load(`${guest}/rules.js`).catch(() => []);
    for (const rule of theirs) byName.set(`${guest}:${rule.id}`, rule);
  }
  document.title = `${trace.id} · Stepwright`;
  byId("case", HTMLElement).replaceChildren(link(trace.href, trace.id));
  const about = (trace.about ?? "").split(/`([^`]*)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
  byId("status", HTMLElement).replaceChildren(...about);
  byId("outcome", HTMLElement).textContent = trace.outcome || "It ends, and shows nothing.";
  byId("stepper", HTMLElement).hidden = false;
  const tracks = tracksOf(trace);
  if (tracks.length > 0) return startStepper(trace, tracks, byName);
  byId("stepper", HTMLElement).classList.add("idle");
  byId("rule", HTMLElement).replaceChildren(element("p", "notice", "No rule was tried on this program. The outcome says why."));
  showSource(trace, null, false);
}

openCase().catch(complain);
