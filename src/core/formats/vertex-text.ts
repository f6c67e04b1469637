// A value per vertex in plain text, as CIVET and the ENIGMA toolbox write it.
import { InputError } from '../../contract/common/problem';
import { LIMITS } from '../../contract/study/limits';
import { numbersIn, startText } from './bytes';
import { readWhole } from './faults';
import type { Format } from './format';
import { endingIn } from './image-names';
import { plainValues, requireVertexCount } from './surface-file';

export const vertexText: Format = {
  owns: ({ path, start }) => endingIn('txt', 'csv', '1d').test(path) && /^\s*(-?[\d.]|nan)/i.test(startText(start)),
  async open(source) {
    const text = new TextDecoder().decode(await readWhole(source, LIMITS.tableBytes)).trim();
    const isTable = /[\r\n]/.test(text) && /[^\s,][ \t,]+[^\s,]/.test(text);
    const numbers = isTable ? null : numbersIn(text);
    if (!numbers) {
      const cause = 'This is text, and not one row or column of numbers with a value for each vertex.';
      throw new InputError({ file: source.path, cause, remedy: 'Choose an image.' });
    }
    requireVertexCount(source.path, numbers.length);
    return plainValues('text', numbers, numbers.length);
  },
};
