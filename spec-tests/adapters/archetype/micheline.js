// Micheline, between its text and its JSON. What is not Micheline is a SyntaxError.
"use strict";

/**
 * Micheline as JSON. In the compiler's, `{"var": name}` stands for a deployment parameter.
 * @typedef {any} Node
 */

const TOKEN = /#[^\n]*|\/\*[^]*?\*\/|("(?:[^"\\\n]|\\.)*"|[%@:][\w.%@]*|-?\w+|\S)/g;
const NAME = /^[A-Za-z_]\w*$/;
const ANNOTATION = /^[%@:][\w.%@]*$/;
const INTEGER = /^-?\d+$/;
const ESCAPED = { n: "\n", r: "\r", t: "\t", b: "\b", '"': '"', "\\": "\\" };
const UNESCAPE = new Map(Object.entries(ESCAPED));
const ESCAPE = new Map(Object.entries(ESCAPED).map(([letter, character]) => [character, `\\${letter}`]));
const ENDS = [";", "}", ")", undefined];

/**
 * @param {string} text
 * @returns {Node}
 */
function parse(text) {
  const tokens = Array.from(text.matchAll(TOKEN), (found) => found[1]).filter(Boolean);
  let next = 0;

  /** @returns {never} */
  function fail(at = tokens[next]) {
    throw new SyntaxError(`syntax error at \`${at ?? "the end"}\``);
  }

  /** @param {string | undefined} token */
  function expect(token) {
    if (tokens[next] !== token) fail();
    next += 1;
  }

  /** @returns {Node} */
  function term(applied = true) {
    const token = tokens[next] ?? fail();
    next += 1;
    if (token === "{") return sequence();
    if (token === "(") {
      const inner = term();
      expect(")");
      return inner;
    }
    if (NAME.test(token)) return applied ? application(token) : { prim: token };
    if (/^"./.test(token)) {
      return { string: token.slice(1, -1).replace(/\\(.)/g, (escape, letter) => UNESCAPE.get(letter) ?? fail(escape)) };
    }
    if (token.startsWith("0x")) return { bytes: token.slice(2) };
    return INTEGER.test(token) ? { int: token } : fail(token);
  }

  function sequence() {
    const items = [];
    while (tokens[next] !== "}") {
      items.push(term());
      if (tokens[next] !== "}") expect(";");
    }
    next += 1;
    return items;
  }

  /** @param {string} prim */
  function application(prim) {
    const [annots, args] = /** @type {[string[], Node[]]} */ ([[], []]);
    while (!ENDS.includes(tokens[next])) {
      if (ANNOTATION.test(tokens[next])) annots.push(tokens[next++]);
      else args.push(term(false));
    }
    return { prim, annots, args };
  }

  const node = term();
  expect(undefined);
  return node;
}

/** @type {(pattern: RegExp, text: unknown) => boolean} */
const fits = (pattern, text) => typeof text === "string" && pattern.test(text);

/**
 * @param {Node} node
 * @returns {string}
 */
function print(node, isArgument = false) {
  if (Array.isArray(node)) return `{${node.map((item) => print(item)).join("; ")}}`;
  const { prim = node?.var, annots = [], args = [], int, bytes, string } = node ?? {};
  if (fits(NAME, prim) && Array.isArray(args) && Array.isArray(annots) && annots.every((it) => fits(ANNOTATION, it))) {
    let text = prim;
    for (const annotation of annots) text += ` ${annotation}`;
    for (const arg of args) text += ` ${print(arg, true)}`;
    return isArgument && annots.length + args.length > 0 ? `(${text})` : text;
  }
  if (fits(INTEGER, int)) return int;
  if (fits(/^[0-9a-f]*$/i, bytes)) return `0x${bytes.toLowerCase()}`;
  if (typeof string === "string") return `"${string.replace(/[\n\r\t\b"\\]/g, (it) => ESCAPE.get(it) ?? it)}"`;
  throw new SyntaxError(`${JSON.stringify(node).slice(0, 200)} is not Micheline`);
}

/**
 * Calls `visit` on each primitive in `node`, after those inside it.
 * @param {Node} node
 * @param {(primitive: Node) => void} visit
 */
function eachPrimitive(node, visit) {
  for (const child of Array.isArray(node) ? node : (node.args ?? [])) eachPrimitive(child, visit);
  if (node.prim) visit(node);
}

/**
 * The first component of a comb of pairs, be it a type or a value, and the rest.
 * @param {string} prim
 * @param {Node[]} components
 * @returns {[Node, Node]}
 */
function halves(prim, [first, ...rest]) {
  return [first, rest.length === 1 ? rest[0] : { prim, args: rest }];
}

/**
 * `data`, with `change` made to each of the values directly inside it. Data that does not fit `type` stays as it is.
 * @param {Node} type
 * @param {Node} data
 * @param {(type: Node, part: Node) => Node} change
 * @returns {Node}
 */
function mapParts(type, data, change) {
  const types = type?.args ?? [];
  /** @type {[string, Node[]]} */
  const [shape, parts] = Array.isArray(data) ? ["{}", data] : [data.prim, data.args ?? []];
  /** @type {(node: Node, parts: Node[], types: Node[]) => Node} */
  const rebuilt = (node, parts, types) => ({ ...node, args: parts.map((part, at) => change(types[at], part)) });
  switch (`${type?.prim} ${shape}`) {
    case "pair Pair":
    case "pair {}":
      if (parts.length < 2) return data;
      return rebuilt(shape === "Pair" ? data : { prim: "Pair" }, halves("Pair", parts), halves("pair", types));
    case "option Some":
    case "or Left":
      return rebuilt(data, parts, types);
    case "or Right":
      return rebuilt(data, parts, types.slice(1));
    case "list {}":
    case "set {}":
      return parts.map((part) => change(types[0], part));
    case "map {}":
    case "big_map {}":
      return parts.map((entry) => (entry.prim === "Elt" ? rebuilt(entry, entry.args ?? [], types) : entry));
    default:
      return data;
  }
}

/**
 * What a script has under `parameter`, `storage` or `code`.
 * @param {Node} script
 * @param {string} name
 * @returns {Node | undefined}
 */
function section(script, name) {
  return [script].flat().find((each) => each.prim === name)?.args?.[0];
}

module.exports = { eachPrimitive, halves, mapParts, parse, print, section };
