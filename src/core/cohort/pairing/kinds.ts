// Where subjects have several images, such as two contrasts, which of them are of one kind.
import type { FoundImage, Modality } from '../../../contract/project/project';
import { withoutImageExtension } from '../../formats/image-names';
import { commonest, groupBy } from '../lists';
import { sessionIn, looseKey, withoutSharedFolders } from './subject-ids';
import { CONTRAST, IMAGE_WORD, MODULATED_PREFIX, OCCASION, WORD } from './vocabulary';

export interface Kind {
  /** A path with stars for the ID and for whatever else differs between subjects. */
  name: string;
  images: FoundImage[];
}

interface Entry {
  image: FoundImage;
  person: string;
  /** The path with a star for the ID. */
  form: string;
}

function entriesOf(images: FoundImage[]): Entry[] {
  const paths = withoutSharedFolders(images.map(({ path }) => path));
  return images.flatMap((image, at) =>
    image.id === null
      ? []
      : { image, person: looseKey(image.id), form: image.form ?? paths[at].replaceAll(image.id, '*') },
  );
}

const peopleIn = (entries: Entry[]): number => new Set(entries.map(({ person }) => person)).size;
const severalEach = (entries: Entry[]): boolean => entries.length > 0 && entries.length >= 1.5 * peopleIn(entries);

/** How many people have images that differ in this respect. A value that few people share is no kind's mark. */
function peopleSplitBy(entries: Entry[], valueOf: (entry: Entry) => string): number {
  const byValue = groupBy(entries, valueOf);
  const people = groupBy(entries, ({ person }) => person);
  if (byValue.size === 1 || [...byValue.values()].every((group) => 3 * peopleIn(group) <= people.size)) return 0;
  return [...people.values()].filter((own) => new Set(own.map(valueOf)).size > 1).length;
}

/** The folders above the ID, what tools call the image, and its other words, apart from any session, run or date. */
function partsOf(form: string): { lead: string; skeleton: string; words: string[]; occasion: string } {
  const cut = form.lastIndexOf('/', form.indexOf('*')) + 1;
  const rest = withoutImageExtension(form.slice(cut))
    .replace(OCCASION, '\0')
    .replace(/[-_./]\0|\0[-_./]?/g, '');
  const words: string[] = rest.match(WORD) ?? [];
  const marks = [CONTRAST, IMAGE_WORD, MODULATED_PREFIX].flatMap((pattern) => rest.match(pattern) ?? []);
  return {
    lead: form.slice(0, cut),
    skeleton: `${rest.replace(WORD, 'a')} ${marks.join()} ${words.filter((word) => word.includes('*')).join()}`,
    words,
    occasion: form.slice(cut).match(OCCASION)?.join() ?? '',
  };
}

/** The commonest form, with a star for each word in which others of its shape differ. */
function nameOf(entries: Entry[]): string {
  const forms = [...new Set(entries.map(({ form }) => form))];
  const usual = commonest(entries.map(({ form }) => form)) ?? '';
  const alike = forms.filter((form) => form.replace(WORD, 'a') === usual.replace(WORD, 'a'));
  const words = alike.map((form) => form.match(WORD) ?? []);
  let at = -1;
  return usual.replace(WORD, (word) => (++at, words.every((list) => list[at] === word) ? word : '*'));
}

/** A word makes a kind if one person's images differ in it. A session or run does if most people's do. */
function sortIntoKinds(entries: Entry[]): Entry[][] {
  const known = new Map([...new Set(entries.map(({ form }) => form))].map((form) => [form, partsOf(form)]));
  const parts = ({ form }: Entry): ReturnType<typeof partsOf> => known.get(form) ?? partsOf(form);
  return [...groupBy(entries, (entry) => parts(entry).skeleton).values()].flatMap((group) => {
    const words = parts(group[0]).words.map((_, at) => (entry: Entry) => parts(entry).words[at]);
    const telling = [(entry: Entry) => parts(entry).lead, ...words].filter((one) => peopleSplitBy(group, one) > 0);
    return [...groupBy(group, (entry) => telling.map((valueOf) => valueOf(entry)).join('/')).values()].flatMap(
      (kind) => {
        const occasion = (entry: Entry): string => parts(entry).occasion;
        return 2 * peopleSplitBy(kind, occasion) >= peopleIn(kind) ? [...groupBy(kind, occasion).values()] : [kind];
      },
    );
  });
}

function kindsOf(entries: Entry[]): Kind[] {
  return sortIntoKinds(entries)
    .map((kind) => ({ name: nameOf(kind), images: kind.map(({ image }) => image) }))
    .sort((one, other) => other.images.length - one.images.length);
}

/** From the strictest way in which text can be part of a form to the loosest. A number is never matched in part. */
function testsFor(text: string): ((form: string) => boolean)[] {
  const literal = text.replaceAll('\\', '/').replace(/[.*+?^${}()|[\]]/g, '\\$&');
  const bounded = (edge: string, character: string): RegExp => {
    const before = new RegExp(`^${character}`).test(text) ? `(?<!${character})` : '';
    const after = new RegExp(`${edge}$`).test(text) ? `(?!${edge})` : '';
    return new RegExp(before + literal + after);
  };
  const [letters, digits] = ['[a-zA-Z0-9]', '\\d'];
  const wildcard = new RegExp(`(^|/)${literal.replace(/(\\\*)+/g, '[^/]*')}$`);
  const patterns = [bounded(letters, letters), bounded(digits, letters), bounded(digits, digits)];
  return [
    (form) => form === text,
    (form) =>
      withoutImageExtension(form)
        .split('/')
        .at(-1)
        ?.replace(/^\*[-_. ]?|[-_. ]?\*$/g, '') === text,
    ...[...patterns, wildcard, new RegExp(`(?<!\\d)0*${literal}(?!\\d)`)].map(
      (pattern) => (form: string) => pattern.test(form),
    ),
  ];
}

/** As far as can be said before the ID is known. */
export function mayBeOfKind(path: string, kind: string): boolean {
  const [text, wanted] = [path, kind].map((one) => one.replaceAll('\\', '/'));
  return wanted.split('*').every((piece) => text.includes(piece));
}

export interface KindChoice {
  /** Most images first. */
  kinds: Kind[];
  /** The images to pair, with any that have no ID. None while the kind is open. */
  inUse: FoundImage[];
  /** Why no image is in use: a kind is needed, or the one named fits none or several. */
  open: 'unnamed' | 'none' | 'several' | null;
}

function choose(images: FoundImage[], wanted: string | null): KindChoice {
  if (images.some(({ volume }) => volume !== null)) return { kinds: [], inUse: images, open: null };
  const entries = entriesOf(images);
  const kinds = kindsOf(entries);
  if (wanted === null)
    return kinds.length > 1 && severalEach(entries)
      ? { kinds, inUse: [], open: 'unnamed' }
      : { kinds, inUse: images, open: null };
  const paths = withoutSharedFolders(images.map(({ path }) => path));
  const unread = images.filter(({ id }, at) => id === null && mayBeOfKind(paths[at], wanted));
  const named = kinds.find(({ name }) => name === wanted);
  if (named) return { kinds, inUse: [...named.images, ...unread], open: null };
  const test = testsFor(wanted).find((one) => entries.some(({ form }) => one(form)));
  if (!test) {
    // Where each scan is a subject of its own, its session is in its ID and in no kind.
    const session = wanted.replace(/^ses-/i, '').toLowerCase();
    const ofSession = entries.filter(({ image }) => sessionIn(image.id ?? '')?.toLowerCase() === session);
    return { kinds, inUse: ofSession.map(({ image }) => image), open: ofSession.length > 0 ? null : 'none' };
  }
  const fitting = entries.filter(({ form }) => test(form));
  const several = severalEach(fitting) && sortIntoKinds(fitting).length > 1;
  return {
    kinds,
    inUse: several ? [] : [...fitting.map(({ image }) => image), ...unread],
    open: several ? 'several' : null,
  };
}

/** Lists of images are replaced and never changed, and sorting thousands takes a moment. */
const choices = new WeakMap<FoundImage[], { kind: string | null; choice: KindChoice }>();

export function kindChoice({ images, kind }: Pick<Modality, 'images' | 'kind'>): KindChoice {
  const last = choices.get(images);
  const choice = last?.kind === kind ? last.choice : choose(images, kind);
  choices.set(images, { kind, choice });
  return choice;
}

/** The images on offer for pairing. Under a pattern, those that do not fit it are not. */
export function imagesInUse(modality: Modality): FoundImage[] {
  const { inUse } = kindChoice(modality);
  return modality.pattern === undefined ? inUse : inUse.filter(({ id }) => id !== null);
}
