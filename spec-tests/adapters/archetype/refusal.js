// The replies other than `accepted`, and the reading of the compiler's reports.
"use strict";

const PLACE = /^(?:File "(?<file>.*?)", l|L)ine (?<line>\d+)\b[^:\n]*?(?<start>\d+)-\d+: /gm;
const SYNTAX = /^(Error \(parsing\)|lexical error|syntax error|\(?(Not)?Expecting|\(?Unclosed)/i;

/** @typedef {{message: string, phase?: string, line?: number, column?: number}} Diagnostic */

/** Thrown to end a request with a reply. */
class Refusal {
  /** @param {{verdict: string, message?: string, diagnostics?: Diagnostic[]}} reply */
  constructor(reply) {
    this.reply = reply;
  }

  /** @param {string} message */
  static error(message) {
    return new Refusal({ verdict: "error", message });
  }

  /** @param {string} message */
  static unsupported(message) {
    return new Refusal({ verdict: "unsupported", message });
  }
}

/**
 * The messages in the report of a rejection of the file `path`.
 * @param {string} report
 * @param {string} path
 * @returns {Diagnostic[]}
 */
function diagnostics(report, path) {
  const places = [...report.matchAll(PLACE)];
  if (places.length === 0) return [{ message: report.trim() }];
  return places.map((place, index) => {
    const { file = path, line, start } = place.groups ?? {};
    const text = report.slice(place.index + place[0].length, places[index + 1]?.index);
    const message = text.trim().replace(/\s+/g, " ");
    const phase = SYNTAX.test(message) ? "syntax" : "static";
    if (file !== path) return { message: `${file}:${line}: ${message}`, phase };
    // Other reports give the offset of the line in the file where the column should be.
    const column = message.startsWith("Error (parsing)") ? { column: Number(start) + 1 } : {};
    return { message, phase, line: Number(line), ...column };
  });
}

module.exports = { Refusal, diagnostics };
