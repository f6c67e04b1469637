// The parser fetches no DTD and expands no entity that a file defines.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { InputError } from '../../contract/common/problem';
import { LIMITS } from '../../contract/study/limits';

export type { XmlElement };

function countTags(text: string): number {
  let count = 0;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) count++;
  return count;
}

/** The root element. */
export function readXml(text: string, file: string): XmlElement {
  const remedy = 'Copy or export the file again.';
  if (countTags(text) > LIMITS.xmlTags)
    throw new InputError({ file, cause: 'The XML has more elements than can be read.', remedy });
  try {
    const { root } = parseXml(text.trim(), { ignoreUndefinedEntities: true });
    if (root) return root;
  } catch (error) {
    const where = error instanceof Error && 'line' in error ? ` at line ${String(error.line)}` : '';
    throw new InputError({ file, cause: `The XML is damaged${where}.`, remedy });
  }
  throw new InputError({ file, cause: 'The XML is empty.', remedy });
}

/** The elements at the end of a path of names. */
export function elementsAt(parent: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) =>
      found.flatMap(({ children }) =>
        children.filter((child): child is XmlElement => child instanceof XmlElement && child.name === name),
      ),
    [parent],
  );
}

export function textAt(parent: XmlElement, ...path: string[]): string | undefined {
  return elementsAt(parent, ...path)
    .at(0)
    ?.text.trim();
}

export function attribute({ attributes }: XmlElement, name: string): string | undefined {
  return name in attributes ? attributes[name].trim() : undefined;
}

export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
