// Whether a screen can be used on the smallest display that we support.
/** 1280×600, less the title bar and the menu. */
export const SMALL_SCREEN = { width: 1280, height: 545 };

/** Runs in the page. Gives what is cut off where no scrolling reaches it, and what is squeezed too small to use. */
function findFaults() {
  const LEAST = { scroller: 72, picture: 220 };
  const SLACK = 2;
  const AXES = [
    ['overflowX', 'left', 'right'],
    ['overflowY', 'top', 'bottom'],
  ];
  const nameOf = (element) =>
    `${element.localName}.${element.classList[0] ?? ''} "${(element.ariaLabel ?? element.textContent).trim().slice(0, 40)}"`;
  const scrolls = (overflow) => overflow === 'auto' || overflow === 'scroll';
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].filter(
      (element) =>
        element.checkVisibility({ checkVisibilityCSS: true }) && !element.closest('.d-sr-only, [aria-hidden=true]'),
    );

  /** What can be scrolled to counts as lying where its scroller does. */
  function isCutOff(element, [overflow, start, end]) {
    let box = element.getBoundingClientRect();
    const within = (outer) => box[start] >= outer[start] - SLACK && box[end] <= outer[end] + SLACK;
    for (let above = element.parentElement; above !== document.body; above = above.parentElement) {
      const style = getComputedStyle(above);
      if (scrolls(style[overflow])) box = above.getBoundingClientRect();
      else if (
        style[overflow] !== 'visible' &&
        style.textOverflow !== 'ellipsis' &&
        !within(above.getBoundingClientRect())
      )
        return true;
    }
    return !within({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  }

  const parts = shown('button, a, input, select, summary, h1, h2, h3, p, table, figure, canvas, iframe, [role=img]');
  const isSqueezed = (element) =>
    element.clientHeight < LEAST.scroller &&
    element.scrollHeight > element.clientHeight + SLACK &&
    scrolls(getComputedStyle(element).overflowY);
  return [
    ...parts.filter((part) => AXES.some((axis) => isCutOff(part, axis))).map((part) => `${nameOf(part)} is cut off`),
    ...shown('main div, main section')
      .filter(isSqueezed)
      .map((part) => `${nameOf(part)} scrolls in ${part.clientHeight} px`),
    ...shown('iframe.loaded')
      .filter((viewer) => viewer.clientHeight < LEAST.picture)
      .map((viewer) => `the viewer is ${viewer.clientHeight} px high`),
    ...shown('.screen')
      .filter((screen) => screen.scrollWidth > screen.clientWidth + SLACK)
      .map(() => 'the screen scrolls sideways'),
  ];
}

/** The page has its own size again afterwards. */
export async function faultsOnSmallScreen(page) {
  const resize = async (size) => {
    await page.setViewportSize(size);
    // Charts and menus follow the window's size a frame late.
    for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
  };
  const usual = page.viewportSize();
  await resize(SMALL_SCREEN);
  const faults = await page.evaluate(findFaults);
  await resize(usual);
  return faults;
}
