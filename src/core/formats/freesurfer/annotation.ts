// FreeSurfer's .annot: a colour for each vertex, and a table that gives each colour a number and a name.
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import { damaged, readWhole } from '../faults';
import type { Format } from '../format';
import { endingIn } from '../image-names';
import { requireVertexCount, wholeMesh } from '../surface-file';
import { Cursor } from './cursor';

const NO_REGION = -1;

function readColourTable(cursor: Cursor, file: string): { label: number; name: string; colour: number }[] {
  // The first form starts with its number of entries, and numbers them in turn. The second starts with −2.
  const first = cursor.integer();
  const inTurn = first > 0;
  if (!inTurn && first !== -2) throw damaged(file, 'its colour table is of an unknown version');
  if (!inTurn) cursor.integer();
  cursor.text();
  const count = inTurn ? first : cursor.integer();
  if (count < 0 || count > LIMITS.regions) throw damaged(file, 'its number of regions is impossible');
  return Array.from({ length: count }, (_, entry) => {
    const label = inTurn ? entry : cursor.integer();
    const name = cursor.text();
    const [red, green, blue] = cursor.numbers(4, Int32Array);
    return { label, name, colour: red + 256 * (green + 256 * blue) };
  });
}

export const annotation: Format = {
  owns: ({ path }) => endingIn('annot').test(path),
  async open(source) {
    const file = source.path;
    const cursor = new Cursor(await readWhole(source), file);
    const vertexCount = cursor.integer();
    requireVertexCount(file, vertexCount);
    const pairs = cursor.numbers(2 * vertexCount, Int32Array);
    if (cursor.ended || cursor.integer() === 0) {
      const cause = 'The annotation has no colour table, so its regions have no names.';
      throw new InputError({ file, cause, remedy: 'Make it again with mris_label2annot and --ctab.' });
    }
    const table = readColourTable(cursor, file);
    // Of two regions in one colour FreeSurfer takes the first. Black means no region.
    const labelOf = new Map(table.map(({ colour, label }) => [colour, label] as const).reverse());
    labelOf.delete(0);
    const labels = new Int32Array(vertexCount).fill(NO_REGION);
    for (let at = 0; at < pairs.length; at += 2) {
      if (pairs[at] < 0 || pairs[at] >= vertexCount) throw damaged(file, 'it names a vertex that it does not have');
      labels[pairs[at]] = labelOf.get(pairs[at + 1]) ?? NO_REGION;
    }
    const names = new Map(table.map(({ label, name }) => [label, name]));
    return { kind: 'labels', format: 'FreeSurfer', parts: wholeMesh(vertexCount), maps: [{ name: '', labels, names }] };
  },
};
