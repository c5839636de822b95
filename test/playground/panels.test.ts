import { describe, expect, it } from "vitest";
import { readNetwork } from "../../src/formats/index.js";
import { solve } from "../../src/index.js";
import { audit } from "../support/audit.js";
import { chromiumPath } from "../support/browser.js";
import { backbone, download, drop, expectSolved, openPlayground, page, shownRates } from "../support/playground.js";
import { file } from "../support/samples.js";

describe.skipIf(!chromiumPath)("the playground's panels and files", () => {
  openPlayground();

  it("opens on the example, solved to Node's bits, and plots the paper's methods against sweeps", async () => {
    expect(await download("solution")).toEqual((await solve(backbone)).toJSON());
    await page.waitForSelector("#methods li:nth-child(3)");
    expect(await page.locator("#methods li").allTextContents()).toEqual(
      ["primal-dual", "barrier", "subgradient"].map((name) => expect.stringContaining(`${name}: optimal`)),
    );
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
