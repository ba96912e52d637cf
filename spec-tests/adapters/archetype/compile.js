// The Archetype compiler as a line server, for both runners: `node compile.js COMPILER_DIR [--text]`.
// With `--text` it reads only the compiler's Michelson text, which can take two runs of the compiler.
// It speaks the JSON protocol, but runs nothing: the `output` of a `run` is the contract to deploy (see deploy.js).
// If its `input` has `on_chain`, that also names the storage of the contracts that this one can originate.
// With `reuse_code`, what was compiled for a recent request is not compiled again.
"use strict";

const path = require("node:path");
const readline = require("node:readline");
const { deploy } = require("./deploy.js");
const { createdNames } = require("./names.js");
const { Refusal, diagnostics } = require("./refusal.js");
const { confine } = require("./sandbox.js");

/**
 * @typedef {object} Request
 * @property {string} op
 * @property {unknown} id
 * @property {string} source
 * @property {string} [edition]
 * @property {string} [path]
 * @property {Record<string, string>} [files]
 * @property {{parameters?: Record<string, unknown>, on_chain?: boolean, reuse_code?: boolean}} [input]
 */

// The compiler refuses `sandbox_exec` unless it is told where the sandbox contract is.
const SANDBOX_CONTRACT = "KT1LT82kqFSW1j2wcwVCpiEjUTpkHby98NdZ";
// For `caller` in an initial value, old releases leave a blank, which whoever deploys the contract must fill.
const DEPLOYER_BLANK = '"$CALLER_ADDRESS"';
const DEPLOYER = '"tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb"';

const folder = path.resolve(process.argv[2]);
process.chdir(folder);
/** @type {{version(): string, compile(path: string, options: object): string}} */
const archetype = require(path.join(folder, "node_modules/@completium/archetype"));
const version = archetype.version();

/** @param {string} release */
function isBefore(release) {
  return version.localeCompare(release, "en", { numeric: true }) < 0;
}

/**
 * An OCaml exception reaches JavaScript as nested arrays of tags, strings and numbers.
 * @param {unknown} thrown
 * @returns {string}
 */
function describe(thrown, depth = 0) {
  if (!Array.isArray(thrown)) return String(thrown);
  if (depth > 3) return "...";
  const fields = thrown[0] === 248 ? [thrown[1]] : thrown.slice(1);
  return fields.map((field) => describe(field, depth + 1)).join(" ");
}

const MOST_REMEMBERED = 32;
/** @type {Map<string, string>} */
const remembered = new Map();

/**
 * @param {unknown} question
 * @param {() => string} compile
 */
function remembering(question, compile) {
  const key = JSON.stringify(question);
  const output = remembered.get(key) ?? compile();
  if (remembered.size === MOST_REMEMBERED && !remembered.has(key)) remembered.clear();
  remembered.set(key, output);
  return output;
}

/**
 * The compiler, with the request's files to import.
 * @param {Request} request
 * @returns {import("./deploy.js").Compile}
 */
function compilerFor(request) {
  const file = request.path || "main.arl";
  return (source, options) => {
    const settings = { target: "michelson", sandbox_exec_address: SANDBOX_CONTRACT, ...options };
    try {
      const files = { ...request.files, [file]: source };
      const compile = () => confine(files, () => archetype.compile(file, settings));
      return request.input?.reuse_code ? remembering([file, files, settings], compile) : compile();
    } catch (thrown) {
      // A subclass, such as the RangeError of a full stack, comes from the engine and not from a judgement.
      if (!(thrown instanceof Error) || thrown.name !== "Error") {
        throw Refusal.error(`compiler crash: ${describe(thrown).slice(0, 500)}`);
      }
      if (thrown.message.includes("No initialized value for const parameter")) {
        throw Refusal.unsupported(`compiler ${version} needs a const parameter's value as a literal`);
      }
      throw new Refusal({ verdict: "rejected", diagnostics: diagnostics(thrown.message, file) });
    }
  };
}

const RELEASE = {
  readsEdition12: isBefore("1.3"),
  beforeLima: isBefore("1.4.1"),
  writesModule: !isBefore("1.4.1") && process.argv[3] !== "--text",
  writesJson: !isBefore("1.5"),
};

/** @param {Request} request */
function judge(request) {
  if (request.op === "hello") return { protocol: 1, name: "archetype", version, languages: ["archetype"] };
  const edition = request.edition ?? "1.5";
  if (!["1.2", "1.5"].includes(edition)) throw Refusal.error(`bad request: unknown edition ${edition}`);
  if (edition === "1.2" && !RELEASE.readsEdition12) {
    throw Refusal.unsupported(`compiler ${version} does not read edition 1.2`);
  }
  const compile = compilerFor(request);
  if (request.op === "check") {
    compile(request.source, {});
    return { verdict: "accepted" };
  }
  const { source, files = {}, input = {} } = request;
  const deployment = deploy(compile, RELEASE, source, input.parameters ?? {});
  if (deployment.storage.includes(DEPLOYER_BLANK) && !source.includes(DEPLOYER_BLANK)) {
    if (input.on_chain) throw Refusal.unsupported(`compiler ${version} leaves the first \`caller\` to be filled in`);
    deployment.storage = deployment.storage.replaceAll(DEPLOYER_BLANK, DEPLOYER);
  }
  /** @param {string} path */
  const compileFile = (path) => compilerFor({ ...request, path })(files[path], {});
  const created = input.on_chain ? createdNames(deployment.code, files, compileFile) : [];
  return { verdict: "accepted", output: { ...deployment, created } };
}

/** @param {Request} request */
function answer(request) {
  try {
    return judge(request);
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown.reply;
    const tooDeep = "the request or the compiler's output is nested too deeply";
    return { verdict: "error", message: thrown instanceof RangeError ? tooDeep : `adapter fault: ${thrown}` };
  }
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  process.stdout.write(`${JSON.stringify({ id: request.id, ...answer(request) })}\n`);
});
