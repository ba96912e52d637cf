// From a program and its parameters to the Michelson that deploys it.
"use strict";

const { eachPrimitive, mapParts, parse, print, section } = require("./micheline.js");
const { storageNames } = require("./names.js");
const { Refusal } = require("./refusal.js");
const { literal, outline } = require("./source.js");

// Michelson's text has its own way with a backslash, and with any character that is not printable ASCII.
const NOT_PLAIN = /[^\n -[\]-~]/;

/**
 * @typedef {import("./micheline.js").Node} Node
 * @typedef {(source: string, options: object) => string} Compile
 * @typedef {{beforeLima: boolean, writesModule: boolean, writesJson: boolean}} Release
 * @typedef {{code: Node, storage: Node}} Trees
 * @typedef {{name: string, type: string, value: string}} Placed A parameter that was put into the compiler's output.
 *
 * @typedef {object} Deployment Its Michelson is text, and has not been type-checked.
 * @property {string} code
 * @property {string} storage
 * @property {string[] | null} names Those of the parts of the storage (see names.js).
 * @property {Placed[]} parameters If one of these is ill-typed, the compiler is not to blame.
 */

/**
 * @param {Compile} compile
 * @param {Release} release
 * @param {string} source
 * @param {Record<string, Node>} parameters
 * @returns {Deployment}
 */
function deploy(compile, release, source, parameters) {
  const { parameters: declared, stored, hasViews } = outline(source);
  const given = new Map(Object.entries(parameters));
  const problem = findProblem(declared, given);
  if (problem) {
    compile(source, {}); // a rejection comes first
    throw Refusal.error(`bad request: ${problem}`);
  }
  const spelt = declared.map(({ name, type, fallback }) =>
    fallback && !given.has(name) ? source.slice(fallback.start + 1, fallback.end) : literal(type, given.get(name)),
  );
  const byName = given.size > 0 && !spelt.every(Boolean);
  const options = given.size > 0 && !byName ? { init: `(${spelt.join(", ")})` } : {};
  const compiled = byName ? withoutDefaults(source, declared, given) : source;
  if (compiled !== source) compile(source, {}); // the defaults must be well formed too

  /** @param {Trees} trees */
  function finish(trees) {
    if (release.beforeLima) eachPrimitive([trees.code, trees.storage], translateOld);
    const placed = byName ? place(given, trees) : [];
    const names = storageNames(trees.code, stored);
    return { code: print(trees.code), storage: print(trees.storage), names, parameters: placed };
  }

  // Two forms of output have both the code and the storage. JSON is the quicker, but leaves out the views.
  // If anything is amiss with them, the text decides.
  if (release.writesModule) {
    try {
      const asJson = release.writesJson && !hasViews;
      const form = asJson ? { json: true } : { target: "javascript", no_js_header: true };
      const output = compile(compiled, { ...options, ...form });
      if (!NOT_PLAIN.test(output)) return finish(asJson ? JSON.parse(output) : readModule(output));
    } catch (thrown) {
      if (thrown instanceof Refusal && thrown.reply.verdict !== "error") throw thrown;
    }
  }
  const code = compile(compiled, options);
  // The oldest releases start with the storage, in a comment.
  const storage = /^# (.*)\n\{/.exec(code)?.[1] ?? compile(compiled, { ...options, target: "michelson-storage" });
  try {
    return finish({ code: parse(code), storage: parse(storage) });
  } catch (thrown) {
    throw thrown instanceof SyntaxError ? Refusal.error(`ill-typed Michelson: ${thrown.message}`) : thrown;
  }
}

/**
 * The Micheline in the JavaScript module that the compiler writes. The module is read, and never run.
 * @param {string} text
 * @returns {Trees}
 */
function readModule(text) {
  const parts = /export const code =([^]*);\s*export const getStorage = .*\s*return([^]*);\s*\}\s*$/.exec(text);
  if (!parts) throw new SyntaxError("not the usual module");
  const parameter = /"[^"]*"|\{"\w+": (\w+)(?:\.toString\(\))?\}|(\w+)/g;
  const storage = parts[2].replace(parameter, (all, wrapped, bare) =>
    (wrapped ?? bare) ? `{"var": "${wrapped ?? bare}"}` : all,
  );
  return { code: JSON.parse(parts[1]), storage: JSON.parse(storage) };
}

/**
 * @param {import("./source.js").Parameter[]} declared
 * @param {Map<string, Node>} given
 */
function findProblem(declared, given) {
  const missing = declared.filter((each) => !given.has(each.name) && !each.fallback).map((each) => each.name);
  const unknown = [...given.keys()].filter((name) => declared.every((each) => each.name !== name));
  if (missing.length > 0) return `no value for the parameter ${missing.join(", ")}`;
  if (unknown.length > 0) return `the contract has no parameter ${unknown.sort().join(", ")}`;
  for (const [name, value] of given) {
    try {
      print(value);
    } catch (thrown) {
      if (thrown instanceof SyntaxError) return `parameters: ${name}: ${thrown.message}`;
      throw thrown;
    }
  }
  return null;
}

/**
 * The compiler leaves a parameter's name in its output only if there is no default.
 * @param {string} source
 * @param {import("./source.js").Parameter[]} declared
 * @param {Map<string, Node>} given
 */
function withoutDefaults(source, declared, given) {
  for (const { name, fallback } of declared) {
    if (!fallback || !given.has(name)) continue;
    const blank = source.slice(fallback.start, fallback.end).replace(/[^\n]/g, " ");
    source = source.slice(0, fallback.start) + blank + source.slice(fallback.end);
  }
  return source;
}

/**
 * Puts the parameters' values where the compiler left their names.
 * @param {Map<string, Node>} given
 * @param {Trees} trees
 * @returns {Placed[]}
 */
function place(given, trees) {
  /** @type {Map<string, Placed>} */
  const placed = new Map();
  /** @type {(type: Node, data: Node) => Node} */
  const fill = (type, data) => {
    const word = data.args?.length ? "" : (data.var ?? data.prim ?? "");
    const name = given.has(word) ? word : /^const_(.+)__$/.exec(word)?.[1];
    if (!type || !given.has(name)) return mapParts(type, data, fill);
    const value = asOnChain(type, given.get(name));
    placed.set(name, { name, type: print(type), value: print(value) });
    return value;
  };
  eachPrimitive([trees.code, trees.storage], ({ prim, args }) => {
    if (prim === "PUSH" && args?.length === 2) args[1] = fill(args[0], args[1]);
  });
  trees.storage = fill(section(trees.code, "storage"), trees.storage);
  return [...placed.values()];
}

/**
 * A request may leave out the time or the zone of a date, and end an address in `%default`. Michelson may not.
 * @param {Node} type
 * @param {Node} data
 * @returns {Node}
 */
function asOnChain(type, data) {
  if (typeof data.string !== "string") return mapParts(type, data, asOnChain);
  if (type?.prim === "address") return { string: data.string.replace(/^(\w+)%default$/, "$1") };
  if (type?.prim !== "timestamp") return data;
  const dated = data.string.replace(/^\d{4}-\d\d-\d\d$/, "$&T00:00:00");
  return { string: dated.replace(/:\d\d:\d\d(\.\d+)?$/, "$&Z") };
}

/**
 * Older releases target protocols in which two instructions had other types.
 * @param {Node} primitive
 */
function translateOld(primitive) {
  if (primitive.prim === "SAPLING_VERIFY_UPDATE") throw Refusal.unsupported("Sapling proofs cannot be checked");
  if (primitive.prim === "TICKET") primitive.prim = "TICKET_DEPRECATED";
}

module.exports = { deploy };
