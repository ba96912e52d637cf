// The Archetype compiler as a line server: `node compile.js COMPILER_DIR`, started in an empty scratch folder.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");

/**
 * @typedef {object} Job
 * @property {string} path The program to compile, a key of `files`.
 * @property {Record<string, string>} files
 * @property {string[]} targets
 * @property {string | null} init Deployment parameters, as Archetype source.
 * @typedef {{outputs: string[]} | {rejected: string} | {crash: string} | {version: string}} Answer
 */

// The compiler prints on standard output too, so an answer is a line that starts with this mark.
const MARK = "\x1e";
// The compiler refuses `sandbox_exec` unless it is told where the sandbox contract is.
const SANDBOX = "KT1LT82kqFSW1j2wcwVCpiEjUTpkHby98NdZ";

/** @type {{version(): string, compile(path: string, options: object): string}} */
const archetype = require(path.resolve(process.argv[2], "node_modules/@completium/archetype"));
const scratch = process.cwd();

/**
 * While the compiler runs: each path that it may open, and the scratch file that stands for it.
 * @type {Map<string, string> | null}
 */
let visible = null;

// An import must find the request's files and nothing else on the disk, whatever path it names.
for (const name of ["existsSync", "lstatSync", "openSync", "readFileSync", "statSync"]) {
  const real = Reflect.get(fs, name);
  /** @type {(file: unknown, ...rest: unknown[]) => unknown} */
  const confined = (file, ...rest) =>
    visible && typeof file === "string"
      ? real(visible.get(path.resolve(file)) ?? path.join(scratch, "absent"), ...rest)
      : real(file, ...rest);
  Reflect.set(fs, name, confined);
}

/**
 * Saves the files. Each is found under its own name and, failing that, beside any other file.
 * @param {Record<string, string>} files
 * @returns {Map<string, string>}
 */
function save(files) {
  const own = new Map();
  const beside = new Map();
  const folders = new Set(Object.keys(files).map((name) => path.dirname(name)));
  Object.entries(files).forEach(([name, text], index) => {
    const saved = path.join(scratch, `${index}.txt`);
    // Truncating a file in place makes some file systems flush it, which costs more than compiling.
    fs.rmSync(saved, { force: true });
    fs.writeFileSync(saved, text);
    own.set(path.resolve(name), saved);
    for (const folder of folders) beside.set(path.resolve(folder, name), saved);
  });
  return new Map([...beside, ...own]);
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

/**
 * @param {Job} job
 * @returns {Answer}
 */
function compile(job) {
  visible = save(job.files);
  const options = { sandbox_exec_address: SANDBOX, ...(job.init === null ? {} : { init: job.init }) };
  try {
    return { outputs: job.targets.map((target) => archetype.compile(job.path, { ...options, target })) };
  } catch (thrown) {
    // A subclass, such as the RangeError of a full stack, comes from the engine and not from a judgement.
    if (thrown instanceof Error && thrown.name === "Error") return { rejected: thrown.message };
    return { crash: describe(thrown).slice(0, 500) };
  } finally {
    visible = null;
  }
}

/** @param {Answer} answer */
function send(answer) {
  process.stdout.write(`\n${MARK}${JSON.stringify(answer)}\n`);
}

send({ version: archetype.version() });
readline.createInterface({ input: process.stdin }).on("line", (line) => send(compile(JSON.parse(line))));
