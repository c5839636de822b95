import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { solve } from "../../src/index.js";
import { expectOptimal, expectSameOptimum } from "./audit.js";
import { launch, serve } from "./browser.js";
import { root, scratchFolder } from "./environment.js";

export const backbone = JSON.parse(readFileSync(join(root, "examples/backbone.json"), "utf8"));

export let browser;
export let site;
export let page;

/** Builds and serves the playground, and opens it afresh for each test of the suite. */
export function openPlayground() {
  const folder = scratchFolder();
  let faults;
  beforeAll(async () => {
    await build({
      root: join(root, "examples/playground"),
      logLevel: "silent",
      build: { outDir: join(folder, "site") },
    });
    [browser, site] = await Promise.all([launch(), serve(folder)]);
  });
  afterAll(async () => {
    site?.close();
    await browser?.close();
  });
  beforeEach(async () => {
    page = await browser.newPage();
    faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().includes(site.url) || faults.push(request.url()));
    await page.goto(`${site.url}site/`);
    await page.waitForSelector("#status[data-status=optimal]");
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
}

export async function download(name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${name}`)]);
  return JSON.parse(readFileSync(await saved.path(), "utf8"));
}

export async function expectSolved() {
  const [solution, problem] = [await download("solution"), await download("problem")];
  expectOptimal(problem, solution, 1e-6);
  expectSameOptimum(solution, await solve(problem));
  return { problem, solution };
}

export const drop = (...files) =>
  page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const { name, content } of list) dataTransfer.items.add(new File([content], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);

/** A point of the map, by its shares of the width and height. */
export async function spot(across, down) {
  const { x, y, width, height } = await page.locator("#graph").boundingBox();
  return [x + across * width, y + down * height];
}
export const circleOf = (name) => page.locator(`#graph circle:has(title:text-is("${name}"))`);
export async function centreOf(name) {
  const { x, y, width, height } = await page.evaluate(
    (id) =>
      [...document.querySelectorAll("#graph circle")]
        .find((c) => c.textContent === id)
        .getBoundingClientRect()
        .toJSON(),
    name,
  );
  return [x + width / 2, y + height / 2];
}
export async function pointAt(tool, ...names) {
  await page.click(`#tools [value=${tool}]`);
  for (const name of names) await page.mouse.click(...(await centreOf(name)));
}
export const shownRates = () => page.locator("#sessions span:last-child").allTextContents();
