import { ref, watch } from 'vue';
import { ask } from '../bridge';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';

/** Opens the project that the system asks for: at the start, and after each call of what this gives. */
export function followOpenRequests(): () => void {
  const app = useApp();
  const project = useProject();
  const waiting = ref(true);

  async function take(): Promise<void> {
    waiting.value = false;
    const folder = await ask('takeOpenRequest', null);
    if (folder === null) return;
    if (folder === project.opened?.folder) app.tool = null;
    else await project.open(folder);
  }

  // A request waits while another project is being opened.
  watch(
    () => waiting.value && !project.opening,
    (due) => due && app.attempt(take),
    { immediate: true },
  );
  return () => (waiting.value = true);
}
