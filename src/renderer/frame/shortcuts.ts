import { COMMANDS } from '../../contract/window/commands';
import type { MenuCommand } from '../../contract/window/views';

const isMac = navigator.userAgent.includes('Mac');
export const USUAL_MODIFIER = isMac ? '⌘' : 'Ctrl';
/** A browser keeps the usual one, with a letter or a digit, for its windows and tabs. */
const SPARE_MODIFIER = isMac ? 'Ctrl' : 'Alt';

export function modifierOf(key: string, inBrowser: boolean): string {
  if (key === 'F1') return '';
  return inBrowser && /^\w$/.test(key) ? SPARE_MODIFIER : USUAL_MODIFIER;
}

/** The command that a key stands for in a browser, which has no menu of ours to catch it. */
export function commandOf({ key, code, ctrlKey, altKey, metaKey }: KeyboardEvent): MenuCommand | undefined {
  const held = [ctrlKey && 'Ctrl', altKey && 'Alt', metaKey && '⌘'].filter(Boolean).join();
  const isPressed = (ours: string): boolean =>
    held === modifierOf(ours, true) &&
    (key.toUpperCase() === ours.toUpperCase() || (code === `Digit${ours}` && key !== '/'));
  return (Object.keys(COMMANDS) as MenuCommand[]).find((command) => {
    const ours = COMMANDS[command].key;
    return ours !== undefined && isPressed(ours);
  });
}
