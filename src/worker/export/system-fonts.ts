// Fonts of the system, for names in scripts that the shipped font lacks, such as Chinese, Japanese and Korean.
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { create, type Font } from 'fontkit';
import type { PublishingAssets, SystemFont } from '../../core/publish/formats/assets';

/** By their files' names, best first: those of Linux, Windows and macOS, and then fonts of many scripts. */
const WANTED = [
  /^(NotoSans(CJK|SC|TC|JP|KR)|SourceHanSans)\w*(-Regular)?\./i,
  /^(wqy-|DroidSansFallback|ipa(ex)?gp?\.)/i,
  /^(msyh|meiryo|YuGothR|msjh|malgun|msgothic|simsun)\./i,
  /^(Hiragino Sans GB|STHeiti Light|AppleSDGothicNeo|Arial Unicode)\./i,
  /^(NotoSans\w+-Regular|DejaVuSans|seguisym|Nirmala|LeelawUI)\./i,
];
const MOST_DEPTH = 4;

function fontFolders(): string[] {
  const { WINDIR, XDG_DATA_HOME = join(homedir(), '.local/share') } = process.env;
  if (process.platform === 'win32') return [join(WINDIR ?? 'C:\\Windows', 'Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')];
  return ['/usr/share/fonts', '/usr/local/share/fonts', join(XDG_DATA_HOME, 'fonts'), join(homedir(), '.fonts')];
}

function fontFiles(folder: string, depth = MOST_DEPTH): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (entry.isDirectory()) return depth > 0 ? fontFiles(join(folder, entry.name), depth - 1) : [];
      return /\.(ttf|ttc|otf)$/i.test(entry.name) ? join(folder, entry.name) : [];
    });
  } catch {
    return [];
  }
}

interface Opened {
  glyphs: Font;
  font: SystemFont;
}

function open(bytes: Uint8Array): Opened {
  const read = create(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const glyphs = 'fonts' in read ? read.fonts[0] : read;
  return {
    glyphs,
    font: { family: glyphs.familyName, bytes, ...('fonts' in read && { face: glyphs.postscriptName }) },
  };
}

/** Nothing is looked for until a letter needs it. A font that cannot be read is passed over. */
export function fontFinder(shipped: Uint8Array, folders: string[] = fontFolders()): PublishingAssets['fontFor'] {
  const answers = new Map<string, SystemFont | null | undefined>();
  const inUse: Opened[] = [];
  let own: Opened | undefined;
  let files: string[] | undefined;
  const search = (code: number): SystemFont | null => {
    const has = ({ glyphs }: Opened): boolean => glyphs.hasGlyphForCodePoint(code);
    const known = inUse.find(has);
    if (known) return known.font;
    const all = (files ??= folders.flatMap((folder) => fontFiles(folder)).sort());
    for (const file of WANTED.flatMap((name) => all.filter((path) => name.test(basename(path))))) {
      try {
        const opened = open(readFileSync(file));
        if (!has(opened)) continue;
        inUse.push(opened);
        return opened.font;
      } catch {
        continue;
      }
    }
    return null;
  };
  return (letter) => {
    if (!answers.has(letter)) {
      const code = letter.codePointAt(0) ?? 0;
      const isOwn = /\s|\p{C}/u.test(letter) || (own ??= open(shipped)).glyphs.hasGlyphForCodePoint(code);
      answers.set(letter, isOwn ? undefined : search(code));
    }
    return answers.get(letter);
  };
}
