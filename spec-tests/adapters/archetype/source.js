// The little that is read in Archetype source, because not every release of the compiler reports it.
"use strict";

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {boolean} constant
 * @property {string} type
 * @property {{start: number, end: number} | null} fallback Where `= value` stands in the source.
 */

const TOKEN = /\/\/[^\n]*|\/\*[^]*?\*\/|\(\*[^]*?\*\)|("(?:[^"\\]|\\.)*"|%?\w+|\S)/g;
const NESTING = new Map(Object.entries({ "(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1 }));
const ANGLES = new Map(Object.entries({ "<": 1, ">": -1 }));
const LAST_DATE = 253_402_300_799;

/** @param {string} word */
const unescaped = (word) => word.replace(/^%/, "");

/**
 * The deployment parameters of a program, the names that it stores, and whether it may declare a view.
 * @param {string} source
 */
function outline(source) {
  const tokens = [...source.matchAll(TOKEN)].filter((token) => token[1]);
  const opening = tokens.findIndex(([word]) => word === "archetype") + 2;
  const parameters = opening > 1 && tokens[opening]?.[0] === "(" ? readParameters(tokens.slice(opening + 1)) : [];
  const stored = parameters.filter((each) => !each.constant).map((each) => each.name);
  let depth = 0;
  for (let at = 1; at < tokens.length; at += 1) {
    const [word, following] = [tokens[at - 1][0], tokens[at][0]];
    depth += NESTING.get(word) ?? 0;
    // A specification has variables of its own, and may be that of a variable or an asset.
    const declares = depth === 0 && tokens[at - 2]?.[0] !== "specification";
    if (declares && (word === "variable" || word === "asset")) stored.push(unescaped(following));
    else if (word === "states" && following === "=") stored.push("_state");
    else if (word === "with" && following === "metadata") stored.push("metadata");
  }
  return { parameters, stored, hasViews: tokens.some(([word]) => word === "view") };
}

/** @param {RegExpExecArray[]} tokens */
function readParameters(tokens) {
  /** @type {RegExpExecArray[][]} */
  const groups = [[]];
  let [depth, inType] = [0, true];
  for (const token of tokens) {
    const [word] = token;
    depth += NESTING.get(word) ?? (inType ? ANGLES.get(word) : 0) ?? 0;
    if (depth < 0) break;
    if (depth === 0 && (word === "," || word === "=")) inType = word === ",";
    if (depth === 0 && word === ",") groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  return groups.filter((group) => group.length > 2).map(readParameter);
}

/**
 * @param {RegExpExecArray[]} tokens
 * @returns {Parameter}
 */
function readParameter(tokens) {
  const words = tokens.map(([word]) => word);
  const [constant, equals, last] = [words[0] === "const", words.indexOf("="), tokens[tokens.length - 1]];
  const [name, , ...type] = words.slice(Number(constant), equals < 0 ? undefined : equals);
  const fallback = equals < 0 ? null : { start: tokens[equals].index, end: last.index + last[0].length };
  return { name: unescaped(name ?? ""), constant, type: type.join(""), fallback };
}

/**
 * Archetype's spelling of a value, for the simple types.
 * @param {string} type
 * @param {import("./micheline.js").Node} value
 * @returns {string | false}
 */
function literal(type, { int = "", bytes = "", string = "\n", prim }) {
  const isNatural = /^\d+$/.test(int);
  switch (type) {
    case "nat":
      return isNatural && int;
    case "int":
      return isNatural && `${int}i`;
    case "tez":
      return isNatural && `${int}utz`;
    case "duration":
      return isNatural && `${int}s`;
    case "date":
      return isNatural && Number(int) <= LAST_DATE && new Date(Number(int) * 1000).toISOString().replace(".000", "");
    case "bool":
      return ["True", "False"].includes(prim) && prim.toLowerCase();
    case "bytes":
      return /^([0-9a-f]{2})+$/.test(bytes) && `0x${bytes}`;
    case "string":
      return /^[ !#-[\]-~]*$/.test(string) && `"${string}"`;
    case "address":
      return /^(tz[123]|KT1)[0-9A-Za-z]{33}$/.test(string) && string;
    default:
      return false;
  }
}

module.exports = { literal, outline };
