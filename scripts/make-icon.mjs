// Remakes resources/icon.png from resources/icon.svg.
import { readFileSync, writeFileSync } from 'node:fs';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

await initWasm(readFileSync(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))));
const drawing = new Resvg(readFileSync(new URL('../resources/icon.svg', import.meta.url), 'utf8'));
writeFileSync(new URL('../resources/icon.png', import.meta.url), drawing.render().asPng());
