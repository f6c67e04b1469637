/** HTML or SVG that is known to be safe. Plain strings are escaped wherever they meet it. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | readonly Content[];

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Without the control characters that XML forbids. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, ' ');
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return printable(String(content)).replace(/[&<>"']/g, (character) => ESCAPES[character]);
}

/** A template tag that keeps every inserted string as text. */
export function markup(parts: TemplateStringsArray, ...inserted: Content[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + render(inserted[index - 1]) + part));
}

/** A caption's "Table 2." or "Figure S1.", which is set in bold, and the rest of it. */
export function splitCaption(caption: string): { label: string; rest: string } {
  const [label = ''] = /^(?:Table|Figure) S?\d+\.(?= )/.exec(caption) ?? [];
  return { label, rest: caption.slice(label.length).trim() };
}
