import { useFiles } from '../stores/files';

/** The pause between two looks is at least this long, and this many times as long as a look takes on a slow drive. */
const PAUSE = { milliseconds: 3000, looks: 10 };

/** Looks at the open project's files now and then, and whenever the user comes back from another program. */
export function watchFiles(): void {
  const files = useFiles();
  const lookAgain = async (): Promise<void> => {
    const start = performance.now();
    await files.look();
    setTimeout(() => void lookAgain(), Math.max(PAUSE.milliseconds, PAUSE.looks * (performance.now() - start)));
  };
  void lookAgain();
  window.addEventListener('focus', () => void files.look());
}
