// What the compiler sees of the system: a request's files, held in memory, and nowhere to print.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

const STDOUT = 1;
// Above any descriptor that the system gives out.
const FIRST_DESCRIPTOR = 1 << 30;

/**
 * While the compiler runs: the text at each path, and the files that it has opened, which it does not always close.
 * @type {{texts: Map<string, string>, opened: {bytes: Buffer, position: number}[]} | null}
 */
let view = null;

/** @param {string} file */
function contents(file) {
  const text = view?.texts.get(path.resolve(file));
  if (text !== undefined) return Buffer.from(text);
  const fault = { code: "ENOENT", errno: -2, syscall: "open", path: file };
  throw Object.assign(new Error(`ENOENT: no such file or directory, open '${file}'`), fault);
}

/** @param {Buffer} bytes */
function status(bytes) {
  return { size: bytes.length, isFile: () => true, isDirectory: () => false, isCharacterDevice: () => false };
}

/**
 * Has `instead` answer the compiler's calls of a function, unless `subject` makes nothing of their first argument.
 * @template T
 * @param {object} owner
 * @param {string} name
 * @param {(first: unknown) => T | undefined} subject
 * @param {(subject: T, ...rest: any[]) => unknown} instead
 */
function intercept(owner, name, subject, instead) {
  const real = Reflect.get(owner, name).bind(owner);
  Reflect.set(owner, name, (/** @type {unknown} */ first, /** @type {unknown[]} */ ...rest) => {
    const found = view ? subject(first) : undefined;
    return found === undefined ? real(first, ...rest) : instead(found, ...rest);
  });
}

/** @param {unknown} file */
const named = (file) => (typeof file === "string" ? file : undefined);
/** @param {unknown} descriptor */
const opened = (descriptor) => view?.opened[Number(descriptor) - FIRST_DESCRIPTOR];

intercept(fs, "existsSync", named, (file) => view?.texts.has(path.resolve(file)));
intercept(fs, "statSync", named, (file) => status(contents(file)));
intercept(fs, "lstatSync", named, (file) => status(contents(file)));
intercept(fs, "readFileSync", named, (file, encoding) => (encoding ? contents(file).toString() : contents(file)));
intercept(fs, "openSync", named, (file) => {
  return FIRST_DESCRIPTOR + Number(view?.opened.push({ bytes: contents(file), position: 0 })) - 1;
});
intercept(fs, "fstatSync", opened, (file) => status(file.bytes));
intercept(fs, "closeSync", opened, () => {});
intercept(fs, "readSync", opened, (file, into, offset, length, position) => {
  const start = Math.min(position ?? file.position, file.bytes.length);
  const count = file.bytes.copy(into, offset, start, start + length);
  file.position = start + count;
  return count;
});
intercept(
  fs,
  "writeSync",
  (descriptor) => descriptor === STDOUT || undefined,
  (_, data, _offset, length) => (typeof length === "number" ? length : Buffer.byteLength(data)),
);
intercept(process.stdout, "write", String, () => true);

/**
 * Does `work` with these files and no others. Each is found under its own name and, failing that, beside any other.
 * @template T
 * @param {Record<string, string>} files
 * @param {() => T} work
 * @returns {T}
 */
function confine(files, work) {
  const texts = new Map();
  const entries = Object.entries(files);
  for (const folder of [...new Set(entries.map(([name]) => path.dirname(name))), "."]) {
    for (const [name, text] of entries) texts.set(path.resolve(folder, name), text);
  }
  view = { texts, opened: [] };
  try {
    return work();
  } finally {
    view = null;
  }
}

module.exports = { confine };
