import type { RunView } from '../../contract/window/views';

/** "Run 2 · adjusted for age" */
export function runTitle({ number, name, title }: RunView): string {
  return `Run ${number} · ${name ?? title}`;
}

export function describeRun({ name, title, created }: RunView): string {
  const when = created && new Date(created).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return [name, title, when].filter(Boolean).join(' · ');
}
