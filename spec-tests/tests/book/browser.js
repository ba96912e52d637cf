// The rule book in headless Chromium, opened from disk. `scripts/test-book` runs this.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, afterEach, before, beforeEach, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const axe = require("axe-core");
const { chromium } = require("playwright-core");

const HOSTILE = `</script><img src=x onerror="alert(1)">`;
const FIXTURE = path.join(__dirname, "fixture");
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "stepwright book é#"));
let browser, page, troubles;

const stepwright = (...args) =>
  execFileSync(process.env.STEPWRIGHT, args, { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 26 });
const jsonLines = (...args) => stepwright(...args, "--json").trim().split("\n").map((line) => JSON.parse(line));
const open = (address) => page.goto(`${pathToFileURL(scratch)}/${address}`);
const text = (selector) => page.locator(selector).first().textContent();
const texts = (selector) => page.locator(selector).allTextContents();

async function openSteps(name, hash = "") {
  await open(`small/step.html?case=krypton.demo.cases.${name}${hash}`);
  await page.waitForSelector("#source span");
}

/** Saves the oracle's report on the fixture as another release's, with some statuses changed. */
function saveReport(version, statuses) {
  const report = JSON.parse(fs.readFileSync(path.join(scratch, "oracle.json"), "utf8"));
  report.implementation = { name: HOSTILE, version };
  for (const it of report.cases) {
    const status = statuses[it.id.split("/").pop()];
    if (status) Object.assign(it, { status, detail: HOSTILE });
  }
  if (statuses.extra) report.cases.push({ ...report.cases.at(-1), id: HOSTILE, chapter: HOSTILE, status: "error" });
  fs.writeFileSync(path.join(scratch, "reports", `${version}.json`), JSON.stringify(report));
}

before(async () => {
  fs.mkdirSync(path.join(scratch, "reports"));
  stepwright("test", FIXTURE, "--report", "oracle.json");
  saveReport("1.2", {});
  saveReport("1.9", { counts: "failed", endless: "error" });
  saveReport("1.10", { reassigned: "known", endless: "skipped", extra: true });
  stepwright("book", FIXTURE, "--out", "small", "--report", "reports");
  stepwright("book", "--out", "whole");
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: QUIET });
});

after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 860 }, offline: true });
  page.setDefaultTimeout(20000);
  troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => /^(file|data):/.test(request.url()) || troubles.push(request.url()));
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(troubles, []);
});

test("in each language a rule has its premises over its conclusion, and leads to a step where it fires", async () => {
  const named = new Set(jsonLines("test", "--case", "/").flatMap((it) => it.rules?.map((id) => `${it.language} ${id}`) ?? []));
  const isShown = (rule) => rule.kind === "dynamic" && rule.premises.length > 0 && named.has(`${rule.language} ${rule.id}`);
  const rules = jsonLines("rules").filter(isShown);
  assert.ok(rules.length > 0);
  for (const rule of new Map(rules.map((it) => [it.language, it])).values()) {
    await open(`whole/${rule.language}/rules/${rule.id.split(".")[0]}.html#${rule.id}`);
    const card = page.locator(":target");
    const [above, below] = [await card.locator(".premises").first().boundingBox(), await card.locator(".conclusion").first().boundingBox()];
    assert.ok(above.y + above.height <= below.y + 1);
    assert.ok((await card.locator(".premises > div").count()) >= rule.premises.length);
    assert.match(await card.locator(".conclusion").first().textContent(), /[⟶≜]/);
    await card.locator("summary").first().click();
    await card.getByRole("link", { name: "step through" }).first().click();
    assert.equal(await text("#rule h2 a"), rule.id);
    await page.click("#rule h2 a");
    assert.equal(await text(":target h3 a"), rule.id);
  }
});

test("a formula sets each kind of word apart, and each function that it names links to its definition", async () => {
  await open("whole/archetype/rules/local.html#local.several");
  const style = (selector, property) =>
    page.locator(`:target ${selector}`).first().evaluate((it, name) => getComputedStyle(it)[name], property);
  assert.equal(await style(".premises var", "fontStyle"), "italic");
  assert.equal(await style(".premises var sub", "verticalAlign"), "sub");
  assert.match(await style(".unfolds .math code", "fontFamily"), /monospace/);
  assert.match(await text(":target .unfolds li"), /≜/);
  assert.match(await text(":target .check"), /else/);
  await page.locator(":target .premises a", { hasText: "shared among" }).click();
  assert.match(await text(":target .head"), /shared among/);
  assert.ok((await page.locator(":target .equations li").count()) > 1);

  await open("whole/archetype/rules/local.html#local.declare");
  assert.equal(await page.locator(":target .inference").count(), 2);
  await page.locator(":target .conclusion a").first().click();
  await page.waitForURL(/archetype\/index.html#/);
  assert.match(await text(":target .head"), /⊢/);
  const rejecting = jsonLines("rules").find((rule) => rule.cases[0]?.rejects);
  await open(`whole/${rejecting.language}/rules/${rejecting.id.split(".")[0]}.html#${rejecting.id}`);
  assert.match(await text(":target .conclusion .rejected"), /rejected/);
});

test("each language opens with its grammar, judgements and configuration, and every chapter fits a phone", async () => {
  await page.setViewportSize({ width: 360, height: 860 });
  for (const language of new Set(jsonLines("rules").map((rule) => rule.language))) {
    await open(`whole/${language}/index.html`);
    for (const part of [".sort .forms li", "#judgements + .declaration", "#context + .declaration", ".declaration .tag"]) {
      assert.ok((await page.locator(part).count()) > 0, `${language}: ${part}`);
    }
    const chapters = fs.readdirSync(path.join(scratch, "whole", language, "rules")).map((name) => `rules/${name}`);
    for (const name of ["index.html", "functions.html", ...chapters]) {
      await open(`whole/${language}/${name}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, `${language}/${name}`);
    }
  }
});

test("a former id opens a case at the rule that had it", async () => {
  const rule = jsonLines("rules", "local.detach.type")[0];
  await open(`whole/archetype/rules/local.html#${rule.id}`);
  const address = await page.locator(":target li:not(:has(.rejected)) a", { hasText: "step through" }).first().getAttribute("href");
  await open(`whole/${address.replace("../../", "").replace(rule.id, rule.formerly[0])}`);
  assert.ok([rule.id, rule.formerly[0]].includes(await text("#rule h2 a")));
  assert.equal(await page.locator("#status .bad").count(), 0);
});

test("search finds formulas and functions", async () => {
  await open("whole/search.html?lang=archetype&q=if true then s1 else s2");
  assert.equal(await text("#results h2 a"), "control.if.true");
  await page.fill("#query", "τ₁ ⊔ τ₂");
  await page.click("#results .definition h2 a");
  assert.match(await text(":target .equations"), /nat ⊔ int = int/);
});

test("search finds rules by id, sentence and section, from any page", async () => {
  const rules = jsonLines("rules");
  const rule = rules.find((it) => it.id === "statements.while.again");
  await open("whole/fate/index.html");
  await page.keyboard.press("/");
  await page.keyboard.type(`${rule.id}\n`);
  assert.equal(await text("#results h2 a"), rule.id);
  for (const query of [rule.sentence.toUpperCase(), rule.manual[0]]) {
    await page.fill("#query", query);
    assert.ok((await texts("#results h2 a")).includes(rule.id), query);
  }
  await page.fill("#query", HOSTILE);
  assert.match(await text("#status"), new RegExp(`^0 of ${rules.length} rules`));
  await page.fill("#query", "");
  await page.check("#observed");
  assert.match(await text("#status"), new RegExp(`^${rules.filter((it) => it.observed).length} of`));

  await open(`whole/krypton/rules/statements.html#${rule.id}`);
  await page.click(":target .facts a");
  await page.waitForSelector("#results article");
  const citing = rules.filter((it) => it.language === "krypton" && it.manual.includes(rule.manual[0]));
  assert.deepEqual(await texts("#results h2 a"), citing.map((it) => it.id));
});

test("forwards and back, each step shows what `trace` prints", async () => {
  await openSteps("counts");
  fs.writeFileSync(path.join(scratch, "counts.krpt"), await text("#source"));
  const steps = jsonLines("trace", "counts.krpt").filter((event) => event.event === "step");
  const shown = () =>
    page.evaluate(() => {
      const read = (selector) => document.querySelector(selector).textContent;
      const binding = ({ cells }) => [cells[0].textContent, (cells[1].querySelector("ins") ?? cells[1]).textContent];
      const rows = (id) => Object.fromEntries([...document.querySelectorAll(`#${id} tr:not(.ended)`)].map(binding));
      return [read("#rule h2 a"), read("#place"), read("#redex"), read("#result"), rows("environment"), rows("store")];
    });
  const printed = (it) => [it.rule, it.line ? `${it.line}:${it.column}` : "", it.redex, it.result, it.environment, it.store];
  assert.ok(steps.length > 20);
  for (const step of steps) {
    await page.keyboard.press("ArrowRight");
    assert.deepEqual(await shown(), printed(step));
    if (step.source?.length < 20) assert.equal((await texts("#source mark")).join(""), step.source);
  }
  for (const step of steps.toReversed().slice(1)) {
    await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await shown(), printed(step));
  }
});

test("the buttons, slider, list and address move, and a change is marked", async () => {
  await openSteps("counts");
  const at = async () => Number((await text("#position")).match(/\d+/)[0]);
  await page.keyboard.type("]]");
  assert.deepEqual(await texts("tr.new > *"), ["n", "2", "new"]);
  await page.keyboard.press("]");
  assert.deepEqual(await texts("tr.changed :is(del, ins)"), ["2", "1"]);
  await page.locator("#slider").fill("5");
  await page.click("#forward");
  assert.equal(await at(), 6);
  await page.click("#list li:nth-child(4) button");
  await page.click("#back");
  await page.waitForURL(/#run1=2$/);
  await page.reload();
  assert.match(await text("#position:not(:empty)"), /^Step 2 of/);
  await page.keyboard.press("End");
  assert.equal(await at(), Number(await page.getAttribute("#slider", "max")));
  await page.selectOption("#track", { index: 0 });
  assert.match(await text("#position"), /^Judgement 1 of/);
});

test("a contract opens at its first call, and steps on into the next", async () => {
  await open("small/step.html?case=archetype.demo.contract.adds");
  await page.waitForSelector("#source span");
  assert.deepEqual(await texts("#track option"), ["typing", "deployment", "call 1: add(2)", "call 2: add(3)"]);
  assert.equal(await page.inputValue("#track"), "call 1: add(2)");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.inputValue("#track"), "call 2: add(3)");
  assert.deepEqual(await texts("#store tr:has(th:text-is('total')) td"), ["3", ""]);
});

test("a rejected case opens at the judgement that fails", async () => {
  await openSteps("reassigned");
  assert.match(await text("#place"), /^2:/);
  assert.match(await text("#list [aria-current]"), /✗/);
  assert.match(await text("#instance:visible"), /⊢/);
  assert.ok((await text("#outcome")).includes(`rule: ${await text("#rule h2 a")}:`));
  await openSteps("unparsed");
  assert.match(await text("#rule"), /No rule was tried/);
});

test("a long run is cut and says so, and a case that is not there is named", async () => {
  await openSteps("endless", "#run1=99999");
  assert.match(await text("#position"), /^Step 1000 of 1000/);
  assert.match(await text("#cut:visible"), /first 1000 of this run's \d{4} steps/);
  await open("small/step.html?case=../assets/common");
  assert.match(await text("#status .bad"), /Choose a case/);
  await open("small/step.html?case=absent");
  assert.match(await text("#status .bad"), /no traces\/absent.js/);
  assert.match(troubles.pop(), /ERR_FILE_NOT_FOUND/);
});

test("the matrix counts by chapter and release, and any two reports compare", async () => {
  await open("small/conformance.html");
  assert.deepEqual(await texts("[aria-label$=krypton] thead a"), ["1.2", "1.9", "1.10"].map((version) => HOSTILE + version));
  assert.deepEqual(await texts("[aria-label$=krypton] tr:has(th:text-is('demo')) .score"), ["5 / 5", "3 / 5", "3 / 5"]);
  await page.waitForSelector("#differences li");
  assert.deepEqual(await texts("#differences :is(summary, li)"), [
    ...["No longer passing 1", "passed → known krypton/demo/cases/reassigned"],
    ...["Now passing 1", "failed → passed krypton/demo/cases/counts"],
    ...["Not passing, in another way 1", "error → skipped krypton/demo/cases/endless"],
    ...["Only in the second report 1", `absent → error ${HOSTILE}`],
  ]);
  await page.selectOption("#from", { index: 0 });
  assert.deepEqual(await texts("#differences summary"), ["No longer passing 2", "Only in the second report 1"]);
  assert.equal(await page.locator("img").count(), 0);
  await page.click("[aria-label$=krypton] tr:has(th:text-is('demo')) td:nth-of-type(2) a");
  assert.deepEqual(await texts(":target .tag"), ["failed", "error"]);
  assert.equal(await text(":target pre"), HOSTILE);
});

test("a hostile case stays text as it is stepped through", async () => {
  const value = "</script><img src=x onerror='alert(1)'>{{ 7 * 7 }}<!--";
  await open("small/krypton/cases/demo.html");
  await page.locator("article", { hasText: HOSTILE }).locator(".button").click();
  await page.waitForSelector("#source span");
  await page.keyboard.press("]");
  assert.equal(await text("#case"), `krypton/demo/cases/../../${HOSTILE}`);
  for (const part of ["#source", "tr.new", "#list", "#outcome"]) assert.ok((await text(part)).includes(value), part);
  assert.equal(await page.locator("img").count(), 0);
});

test("each kind of page fits a desktop and a phone, and is accessible in light and in dark", async () => {
  const report = fs.readdirSync(path.join(scratch, "small/reports")).find((name) => name.includes("1-9"));
  const pages = {
    index: ["whole/index.html", "h1"],
    language: ["small/krypton/index.html", "h1"],
    rules: ["whole/krypton/rules/variables.html", "h1"],
    functions: ["whole/krypton/functions.html", "h1"],
    cases: ["small/krypton/cases/demo.html", "h1"],
    steps: ["small/step.html?case=krypton.demo.cases.counts#run1=20", "#rule article"],
    derivation: ["small/step.html?case=krypton.demo.cases.reassigned", "#rule article"],
    search: ["small/search.html?q=while", "#results article"],
    findings: ["small/findings.html", "h1"],
    conformance: ["small/conformance.html", "#differences li"],
    report: [`small/reports/${report}`, "h1"],
  };
  for (const [name, [address, ready]] of Object.entries(pages)) {
    await open(address);
    await page.waitForSelector(ready);
    await page.evaluate(axe.source);
    for (const [width, colorScheme] of [[1280, "light"], [360, "dark"]]) {
      await page.setViewportSize({ width, height: 860 });
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}-${width}.png`) });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, name);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${name} at ${width}: ${id}: ${nodes[0].html}`), []);
    }
  }
});
