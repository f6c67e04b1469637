// What the scenarios share: starting the app, common clicks, and ways to read the screen.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'vitest';
import { launchChromium } from './chromium';
import { launchElectron } from './electron';
import { faultsOnSmallScreen, SMALL_SCREEN } from './small-screen';

export const DRIVERS = [
  ['Chromium', launchChromium],
  ['packaged Electron', launchElectron],
];
export const PATIENCE = { timeout: 150_000, interval: 100 };
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Without a graphics card, a spinner costs a core. */
function stopAnimation() {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('*, ::before, ::after { animation: none !important; transition: none !important; }');
  document.adoptedStyleSheets = [sheet];
}

/** Runs a scenario, then asserts that nothing was logged as an error and no network request was attempted. */
export async function withApp(context, launch, home, scenario) {
  const driver = await launch(context, home);
  const { page } = driver;
  const errors = [];
  page.setDefaultTimeout(Number(process.env.TCGP_PATIENCE ?? PATIENCE.timeout));
  page.on('pageerror', (error) => errors.push(error.stack));
  // As it loads, Papaya's jQuery probes for inline handlers and styles. The policy refuses them, and it does without.
  const isProbe = (message) =>
    /papaya-/.test(message.location().url) && /inline.*Content Security Policy/.test(message.text());
  // Chromium parses a table that is copied under the page's policy, and complains. The copy keeps its styles.
  const isOfCopy = (message) =>
    message.location().url === page.url() && message.location().lineNumber === 0 && /inline style/.test(message.text());
  page.on('console', (message) => {
    if (message.type() === 'error' && !isProbe(message) && !isOfCopy(message)) errors.push(message.text());
  });
  async function click(name, within = page, exact = true) {
    await within.getByRole('button', { name, exact }).click();
    // A system's dialog answers by itself, and the page's own chooser has to be filled in.
    await driver.fillChoosers?.();
  }
  const steps = {
    ...driver,
    click,
    region: (name) => page.getByRole('region', { name, exact: true }),
    tab: (name) => page.getByRole('tab', { name }).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    async pick(path, button, within = page) {
      await driver.answer(path);
      await click(button, within, false);
    },
    async select(label, option) {
      await page.getByRole('combobox', { name: label }).last().press('Enter');
      await page.getByRole('option', { name: option }).dispatchEvent('click');
      await page.getByRole('option', { name: option }).waitFor({ state: 'hidden' });
    },
    // The page is the same in Electron, so it is inspected in Chromium only.
    inspect: async (name) => (driver.app ? undefined : inspect(page, name)),
  };
  let requests;
  try {
    await driver.open();
    await page.evaluate(stopAnimation);
    await scenario(steps);
  } catch (error) {
    if (process.env.TCGP_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.TCGP_SCREENSHOTS, 'failure.png') });
    throw errors.length > 0 ? new Error(errors.join('\n'), { cause: error }) : error;
  } finally {
    requests = await driver.close();
  }
  expect({ errors, requests }).toEqual({ errors: [], requests: [] });
}

/**
 * Asserts that the screen fits a small display, and that axe-core finds no serious fault in either theme. With
 * TCGP_SCREENSHOTS set, also saves pictures there.
 */
async function inspect(page, name) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  await page.mouse.move(0, 0);
  expect.soft(await faultsOnSmallScreen(page), `${name} on a small screen`).toEqual([]);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`.v-application.v-theme--${colorScheme}`).waitFor();
    await page.waitForFunction(() =>
      document
        .getAnimations()
        .every((one) => one.playState !== 'running' || one.effect.getTiming().iterations === Infinity),
    );
    if (process.env.TCGP_SCREENSHOTS && page.viewportSize()) {
      for (const [width, height] of [
        [1920, 1080],
        [1100, 660],
        [SMALL_SCREEN.width, SMALL_SCREEN.height],
        [1280, 800],
      ]) {
        await page.setViewportSize({ width, height });
        await page.waitForTimeout(400);
        await page.screenshot({
          path: join(process.env.TCGP_SCREENSHOTS, `${name}-${colorScheme}-${width}${height < 600 ? '-low' : ''}.png`),
        });
      }
    }
    // A theme changes nothing but colours.
    const rules = colorScheme === 'dark' ? { runOnly: ['color-contrast', 'link-in-text-block'] } : {};
    const violations = await page.evaluate(async (options) => (await window.axe.run(options)).violations, {
      iframes: false,
      preload: false,
      resultTypes: ['violations'],
      ...rules,
    });
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id} at ${nodes[0].html} ${nodes[0].failureSummary}`),
      )
      .toEqual([]);
  }
}

export async function viewerFrame(page) {
  return (await page.waitForSelector('iframe.loaded')).contentFrame();
}

/** Papaya's own cursor, in MNI millimetres. */
export async function viewerPosition(page) {
  const { x, y, z } = await (
    await viewerFrame(page)
  ).evaluate(() => ({ ...window.papayaContainers[0].viewer.currentCoord }));
  return [x - 90, 90 - y, 108 - z];
}

/** For orange (positive) or blue pixels in one plane: how many, their centre, and the letter that it is nearest to. */
export async function blobIn(page, plane, sign) {
  return (await viewerFrame(page)).evaluate(
    ([name, positive]) => {
      const box = document.querySelector(`.sides.${name}`);
      const { canvas } = window.papayaContainers[0].viewer;
      const [area, origin] = [box.getBoundingClientRect(), canvas.getBoundingClientRect()];
      const { data, width } = canvas
        .getContext('2d')
        .getImageData(area.left - origin.left, area.top - origin.top, area.width, area.height);
      const found = { count: 0, x: 0, y: 0 };
      for (let pixel = 0; pixel < data.length / 4; pixel++) {
        const [red, , blue] = data.subarray(4 * pixel, 4 * pixel + 3);
        if (positive ? red < 190 || red - blue < 100 : blue < 195 || blue - red < 60) continue;
        found.count++;
        found.x += area.left + (pixel % width);
        found.y += area.top + Math.floor(pixel / width);
      }
      const [x, y] = [found.x / found.count, found.y / found.count];
      const distance = (mark) => Math.abs(mark.getBoundingClientRect().left - x);
      return {
        count: found.count,
        x,
        y,
        side: [...box.children].sort((one, other) => distance(one) - distance(other))[0].textContent,
      };
    },
    [plane, sign === 'positive'],
  );
}

export async function underCursor(page) {
  const entries = await page
    .getByLabel('Under the cursor')
    .locator('div')
    .evaluateAll((items) => items.map(({ children }) => [...children].map((child) => child.textContent.trim())));
  return Object.fromEntries(entries);
}

export const clusterRows = (page) => page.getByRole('table', { name: 'Clusters' }).locator('tbody tr');
