import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { readNetwork } from "../src/formats/index.js";
import { solve } from "../src/index.js";
import { audit, expectOptimal, expectSameOptimum } from "./support/audit.js";
import { chromiumPath, launch, serve } from "./support/browser.js";
import { root, scratchFolder } from "./support/environment.js";
import { file } from "./support/samples.js";

const folder = scratchFolder();
const backbone = JSON.parse(readFileSync(join(root, "examples/backbone.json"), "utf8"));

describe.skipIf(!chromiumPath)("the playground", () => {
  let [browser, site, page, faults] = [];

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

  async function download(name) {
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${name}`)]);
    return JSON.parse(readFileSync(await saved.path(), "utf8"));
  }

  async function expectSolved() {
    const [solution, problem] = [await download("solution"), await download("problem")];
    expectOptimal(problem, solution, 1e-6);
    expectSameOptimum(solution, await solve(problem));
    return { problem, solution };
  }

  const drop = (...files) =>
    page.evaluate((list) => {
      const dataTransfer = new DataTransfer();
      for (const { name, content } of list) dataTransfer.items.add(new File([content], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);

  it("opens on the example, solved to Node's bits, and plots the paper's methods against sweeps", async () => {
    expect(await download("solution")).toEqual((await solve(backbone)).toJSON());
    await page.waitForSelector("#methods li:nth-child(3)");
    expect(await page.locator("#methods li").allTextContents()).toEqual(
      ["primal-dual", "barrier", "subgradient"].map((name) => expect.stringContaining(`${name}: optimal`)),
    );
  });

  /** A point of the map, by its shares of the width and height. */
  async function spot(across, down) {
    const { x, y, width, height } = await page.locator("#graph").boundingBox();
    return [x + across * width, y + down * height];
  }
  const circleOf = (name) => page.locator(`#graph circle:has(title:text-is("${name}"))`);
  async function centreOf(name) {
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
  async function pointAt(tool, ...names) {
    await page.click(`#tools [value=${tool}]`);
    for (const name of names) await page.mouse.click(...(await centreOf(name)));
  }
  const shownRates = () => page.locator("#sessions span:last-child").allTextContents();

  it("draws three nodes from blank, and solves them by the paper's method", async () => {
    await page.selectOption("#example", { label: "Blank network" });
    for (const across of [0.3, 0.5, 0.7]) await page.mouse.click(...(await spot(across, across === 0.5 ? 0.3 : 0.7)));
    for (const [from, to, capacity] of [
      ["N1", "N2", "6"],
      ["N2", "N3", "6"],
    ]) {
      await pointAt("link", from, to);
      await page.fill("#capacity-text", capacity);
      await page.keyboard.press("Enter");
    }
    for (const ends of [
      ["N1", "N3"],
      ["N1", "N2"],
      ["N2", "N3"],
    ])
      await pointAt("session", ...ends);
    await page.selectOption("#method", "distributed-newton");
    await expect.poll(shownRates).toEqual(["2", "4", "4"]);
    await page.selectOption("#scheme", "barrier");
    const { method, status, sessions } = await download("solution");
    expect([method, status]).toEqual(["distributed-newton", "optimal"]);
    for (const [f, rate] of [2, 4, 4].entries()) expect(sessions[f].rate / rate).toBeCloseTo(1, 1);

    await pointAt("erase", "N3");
    const { nodes, links, sessions: left } = await download("problem");
    expect([nodes.length, links.length, left.length]).toEqual([2, 2, 1]);
  });

  it("drags a node, leaves the others where they are, and undoes it", async () => {
    await circleOf("Paris").waitFor();
    const [from, other] = [await centreOf("Paris"), await centreOf("Milan")];
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(from[0] - 40, from[1] + 30, { steps: 3 });
    await page.mouse.up();
    const near = (point) => point.map((value) => expect.closeTo(value, -0.5));
    await expect.poll(() => centreOf("Paris")).toEqual(near([from[0] - 40, from[1] + 30]));
    expect(await centreOf("Milan")).toEqual(near(other));
    await page.click("#undo");
    expect(await download("problem")).toEqual(backbone);
  });

  it("keeps new nodes off the links, and new links off the nodes", async () => {
    await page.selectOption("#example", { label: "Textbook: the line" });
    await circleOf("A").waitFor();
    await page.click("#tools [value=node]");
    const [a, b] = [await centreOf("A"), await centreOf("B")];
    await page.mouse.click((a[0] + b[0]) / 2, a[1]);
    await page.fill("#add-from", "C");
    await page.fill("#add-to", "E");
    await page.click("#add-link button");
    for (const name of ["N1", "E"])
      expect(Math.abs((await centreOf(name))[1] - (await centreOf("A"))[1])).toBeGreaterThan(10);
    await pointAt("link", "B", "D");
    const heights = (await page.getAttribute('[data-link="5"] path', "d")).match(/ [\d.]+/g).map(Number);
    expect(Math.abs(heights[1] - heights[0])).toBeGreaterThan(15);
  });

  it("steps through the run that the library makes with the same α and momentum, and pauses it", async () => {
    await page.selectOption("#example", { label: "Five nodes, after the paper" });
    await page.selectOption("#method", "distributed-newton");
    await page.selectOption("#scheme", "barrier");
    await page.fill("#splitting-alpha", "0.8");
    await page.uncheck("#own-momentum");
    await page.fill("#momentum", "0.5");
    const [solution, problem] = [await download("solution"), await download("problem")];
    const options = { method: "distributed-newton", splittingAlpha: 0.8, momentum: 0.5 };
    expect(solution).toEqual((await solve(problem, options)).toJSON());

    await page.click("#step");
    const { sweeps, rates } = await solve(problem, { ...options, maxIterations: 1 });
    await page.waitForSelector(`#position:has-text("Step 1 of"):has-text(": ${sweeps} sweeps")`);
    expect(Number((await shownRates())[0]) / rates[0]).toBeCloseTo(1, 1);
    const first = await page.textContent("#drawing");
    await page.click("#run");
    await expect.poll(() => page.textContent("#drawing"), { timeout: 10_000 }).not.toBe(first);
    await page.click("#run:text('Pause')");
    const paused = await page.textContent("#position");
    await page.waitForTimeout(600);
    expect([await page.textContent("#position"), paused]).toEqual([paused, expect.stringMatching(/^Step/)]);
  });

  it("takes back the demands that an objective needed, but none that was typed", async () => {
    await page.selectOption("#example", { label: "Textbook: the line" });
    await expect.poll(shownRates).toEqual(["3", "9", "9", "9"]);
    await page.selectOption("#objective", "least-cost");
    await page.click("#sessions li:nth-child(2) button");
    await page.fill("#demand", "2");
    await page.keyboard.press("Enter");
    await page.selectOption("#objective", "max-min");
    await expect.poll(shownRates).toEqual(["6", "2", "6", "6"]);
  });

  it("draws a chosen session's links whole", async () => {
    await page.click("#sessions button");
    await page.waitForSelector("#paths b");
    const [l] = (await solve(backbone)).sessions[0].paths[0].links;
    expect((await page.getAttribute(`[data-link="${l}"] path`, "d")).match(/L/g)).toHaveLength(2);
  });

  it("solves again after each kind of edit", async () => {
    await page.fill("#capacity", "-1");
    await page.selectOption("#link", "4");
    await page.check("#down");
    await page.click("#sessions li:nth-child(2) button");
    await page.fill("#weight", "2");
    await page.fill("#alpha", "2");
    await page.click("#add button");
    const { problem } = await expectSolved();
    expect([
      problem.links[0].capacity,
      problem.links[4].capacity + problem.links[5].capacity,
      problem.sessions[1].weight,
      problem.sessions[0].alpha,
    ]).toEqual([50, 0, 4, 2]);
    expect(problem.sessions[6]).toMatchObject({ source: "London", destination: "Toulouse", alpha: 2 });
    await page.click("#remove");
    expect((await expectSolved()).problem.sessions).toHaveLength(6);
  });

  it("shows a session's paths and changes its weight by keyboard", async () => {
    await page.focus("#sessions button");
    await page.keyboard.press("Enter");
    await page.waitForSelector("#paths b");
    expect(await page.locator("#paths li").count()).toBe((await solve(backbone)).sessions[0].paths.length);
    for (let i = 0; i < 9 && (await page.evaluate(() => document.activeElement.id)) !== "weight"; i++)
      await page.keyboard.press("Tab");
    await page.keyboard.press("End");
    expect((await expectSolved()).problem.sessions[0].weight).toBe(16);
  });

  it("shows a link's price under the pointer, and chooses it at a click", async () => {
    await page.locator('[data-link="8"]').click();
    expect([await page.textContent("#tip"), await page.inputValue("#link")]).toEqual([
      expect.stringMatching(/^Paris → Frankfurt: 40 of 40 \(100%\), price 0.02/),
      "8",
    ]);
  });

  it("adds and removes links, and undoes and redoes each edit", async () => {
    await page.fill("#add-from", "Milan");
    await page.fill("#add-to", "Rome");
    await page.click("#add-link button");
    await page.waitForSelector("#graph text:has-text('Rome')");
    await page.selectOption("#link", "1");
    await page.click("#remove-link");
    const ends = (await expectSolved()).problem.links.map(({ from, to }) => from + to);
    expect([ends.length, ends[0], ends.slice(-2)]).toEqual([24, "LondonParis", ["MilanRome", "RomeMilan"]]);
    await page.click("#undo");
    await page.keyboard.press("Control+z");
    expect((await expectSolved()).problem).toEqual(backbone);
    await page.click("#redo");
    expect((await expectSolved()).problem.links).toHaveLength(26);
  });

  it("offers the objectives, with the rates that its textbook examples tell of", async () => {
    const expectRates = (...rates) =>
      expect.poll(() => page.locator("#sessions span:last-child").allTextContents()).toEqual(rates);
    await page.selectOption("#example", { label: "Textbook: the line" });
    await expectRates("3", "9", "9", "9");
    await page.selectOption("#objective", "max-min");
    await expectRates("6", "6", "6", "6");
    await page.selectOption("#example", { label: "Textbook: max-min against proportional" });
    await expectRates("3", "3", "5");
    await page.selectOption("#objective", "least-utilisation");
    await page.click("#sessions button");
    await page.fill("#demand", "9");
    await page.keyboard.press("Enter");
    await page.waitForSelector("#verdict:has-text('the fullest link would be at 200%')");
  });

  it("shares the problem by a link, and says when one is cut short", async () => {
    await page.check("#down");
    await page.click("#share");
    await page.waitForSelector("#about:has-text('address bar')");
    const [link, problem] = [page.url(), await download("problem")];
    await page.reload();
    await page.waitForSelector("#status[data-status=optimal]");
    expect([await download("problem"), problem.links[1].capacity]).toEqual([problem, 0]);
    await page.goto(link.slice(0, -20));
    await page.waitForSelector("#error:has-text('cut short')");
  });

  it("starts each file afresh, and leaves nothing of the last one beside an error", async () => {
    await page.waitForSelector("#plot svg");
    await drop(file("bare.csv", "from,to,capacity\na,b,100G"));
    await page.waitForSelector("#error:has-text('“All pairs”')");
    expect([
      await page.textContent("#error"),
      await page.isHidden("main"),
      await page.locator("#plot svg").count(),
    ]).toEqual([expect.not.stringContaining("--"), true, 0]);
    await page.check("[name=allPairs]");
    await page.waitForSelector("#sessions :text('100 Gbit/s')");
    await drop(file("sndlib.txt"));
    await page.waitForSelector("#verdict:has-text('of the demand')");
    expect(await page.isChecked("[name=allPairs]")).toBe(false);
  });

  it("follows the system's dark theme, until it is switched", async () => {
    const ground = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
    await page.emulateMedia({ colorScheme: "dark" });
    await page.reload();
    expect(await ground()).toBe("dark");
    await page.click("#theme");
    expect(await ground()).toBe("normal");
  });

  it("reads dropped files, and shows errors with the means to mend them", async () => {
    await drop(file("broken.csv", "from,to,capacity\na,b,fast"));
    expect(await page.locator("#error:visible").textContent()).toContain('broken.csv line 2: capacity "fast"');
    await drop(file("zoo.gml"));
    await page.waitForSelector("#error:has-text('has no demands')");
    await drop(file("matrix.csv"));
    await page.waitForSelector("#sessions :text('Zürich → Lyon')");
    expect((await expectSolved()).problem).toEqual(readNetwork([file("zoo.gml"), file("matrix.csv")]).problem);
    expect(await page.isHidden("#error")).toBe(true);
  });

  it("shows names as text", async () => {
    const name = "<img src=x onerror=document.title='run'>";
    await page.setInputFiles("#files", {
      name: "<b>net</b>.json",
      mimeType: "application/json",
      buffer: Buffer.from(
        JSON.stringify({
          links: [{ from: name, to: "b", capacity: 1 }],
          sessions: [{ source: name, destination: "b" }],
        }),
      ),
    });
    await page.getByRole("button", { name: `${name} → b` }).click();
    await Promise.all(["#paths b", "#graph text"].map((selector) => page.waitForSelector(selector)));
    expect([await page.locator("img, summary b").count(), await page.title()]).toEqual([0, "fairflow playground"]);
  });

  it("cancels a long solve, and keeps its best point", async () => {
    await page.selectOption("#example", { label: "All pairs, 9,900 sessions" });
    await page.waitForFunction(
      () => !document.getElementById("busy").hidden && !document.getElementById("cancel").click(),
      undefined,
      { polling: 10 },
    );
    await page.waitForSelector("#status[data-status=cancelled]");
    expect(audit(await download("problem"), await download("solution")).faults).toEqual([]);
  });

  it("races the back ends", async () => {
    await page.click("#race");
    expect(await page.locator("#race-result p").textContent()).toMatch(
      /^[\d.]+ times the speed of TypeScript, over \d+ Newton steps/,
    );
  });

  it.each([
    [1366, 768],
    [390, 844],
  ])("shows the whole map beside the slider, at %i by %i", async (width, height) => {
    await page.setViewportSize({ width, height });
    await page.locator("#capacity").scrollIntoViewIfNeeded();
    const [map, slider] = [await page.locator(".map").boundingBox(), await page.locator("#capacity").boundingBox()];
    expect(Math.min(map.y, slider.y)).toBeGreaterThanOrEqual(0);
    expect(Math.max(map.y + map.height, slider.y + slider.height - 1)).toBeLessThanOrEqual(height);
  });

  it("fits a phone", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.click("#sessions button");
    await page.waitForSelector("#plot svg");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
