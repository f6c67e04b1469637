import { attribute, elementsAt, type XmlElement } from './xml';

/** The names in a <LabelTable> of GIFTI or CIFTI. Early GIFTI files say Index for Key. */
export function labelNames(parent: XmlElement): Map<number, string> {
  return new Map(
    elementsAt(parent, 'LabelTable', 'Label')
      .map((label) => [Number(attribute(label, 'Key') ?? attribute(label, 'Index')), label.text.trim()] as const)
      .filter(([key]) => Number.isInteger(key)),
  );
}
