import { attribute, elementsAt, readXml, textAt } from '../xml';
import { numbered, type Entry, type Reading } from './reading';

/** FSL has the index as an attribute of a label, and SPM as an element within it. */
export function xmlList(text: string, file: string): Reading {
  const root = readXml(text, file);
  // In FSL's probabilistic atlases the index is a volume's, and the label one more. Older ones say "Probabalistic".
  const countsVolumes = /^probab/i.test(textAt(root, 'header', 'type') ?? '');
  const labels = [...elementsAt(root, 'data', 'label'), ...elementsAt(root, 'label')];
  return numbered(
    labels.map((label): Entry => {
      const index = attribute(label, 'index');
      if (index !== undefined) return [parseFloat(index) + (countsVolumes ? 1 : 0), label.text.trim()];
      return [parseFloat(textAt(label, 'index') ?? ''), textAt(label, 'name') ?? ''];
    }),
  );
}
