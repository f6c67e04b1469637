/**
 * As electron-builder's flags. A deb installs into /opt under the product's name, which it has only one of for all
 * systems, and Chromium cannot start its sandbox helper from a path with a space. Menus keep the name with the space.
 * @param {string} address The maintainer's.
 * @returns {string[]}
 */
export function linuxSettings(address) {
  return ['-c.productName=tcgp-desktop', `-c.linux.maintainer=The TCGP Desktop developers <${address}>`];
}
