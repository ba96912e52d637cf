// Which part of a contract's storage is which of its variables.
"use strict";

const { eachPrimitive, halves, parse, print, section } = require("./micheline.js");
const { Refusal } = require("./refusal.js");
const { outline } = require("./source.js");

/** @typedef {import("./micheline.js").Node} Node */

/**
 * @param {Node} type
 * @returns {string | undefined}
 */
function fieldName(type) {
  return type.annots?.find((/** @type {string} */ mark) => /^%./.test(mark))?.slice(1);
}

/**
 * The storage is a right comb with one component for each name. Null if that cannot be told.
 * @param {Node} script
 * @param {string[]} declared
 * @returns {string[] | null}
 */
function storageNames(script, declared) {
  const type = section(script, "storage");
  if (!type) return null;
  const fields = [];
  let rest = type;
  while (rest.prim === "pair" && rest.args?.length > 1 && !fieldName(rest)) {
    const [first, others] = halves("pair", rest.args);
    fields.push(fieldName(first) ?? "");
    rest = others;
  }
  fields.push(fieldName(rest) ?? "");
  // A lone item is the whole storage and has no annotation, though its own fields may have some.
  // Using `metadata` is enough to declare it.
  const allowed = new Set([...declared, "metadata"]);
  const areNamed = fields.every((field) => allowed.has(field));
  if (declared.length === 1 && !(areNamed && new Set(fields).size === allowed.size)) return declared;
  if (declared.length === 0) {
    const shape = [type, ...(type.args ?? [])].map((node) => node.prim).join(" ");
    if (shape === "unit") return [];
    if (shape === "big_map string bytes") return ["metadata"];
  }
  if (areNamed) return fields;
  if (declared.length === 0 || declared.length > fields.length) return null;
  // Older releases do not annotate a record that has its own layout.
  const leading = fields.slice(0, declared.length);
  const unnamed = declared.filter((name) => !leading.includes(name));
  return leading.map((field) => (declared.includes(field) ? field : String(unnamed.shift())));
}

/**
 * The names for each script in `code` that CREATE_CONTRACT originates and that is compiled from one of the files.
 * @param {string} code
 * @param {Record<string, string>} files
 * @param {(path: string) => string} compile
 * @returns {{code: string, names: string[]}[]}
 */
function createdNames(code, files, compile) {
  /** @type {Node[]} */
  const scripts = [];
  eachPrimitive(parse(code), ({ prim, args }) => prim === "CREATE_CONTRACT" && scripts.push(...args));
  /** @param {Node} script */
  const types = (script) => print(["parameter", "storage"].map((name) => section(script, name) ?? []));
  /** @param {string} path */
  function compiledFrom(path) {
    const { parameters, stored } = outline(files[path]);
    // The values of constant parameters are part of the code, so only the types can be compared.
    const key = parameters.some((each) => each.constant) ? types : print;
    try {
      const alone = parse(compile(path));
      const names = storageNames(alone, stored);
      return names ? scripts.filter((it) => key(it) === key(alone)).map((it) => ({ code: print(it), names })) : [];
    } catch (thrown) {
      if (thrown instanceof Refusal || thrown instanceof SyntaxError) return [];
      throw thrown;
    }
  }
  const sources = scripts.length > 0 ? Object.keys(files).filter((path) => !path.endsWith(".tz")) : [];
  return sources.flatMap(compiledFrom);
}

module.exports = { createdNames, storageNames };
