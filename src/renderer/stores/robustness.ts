import { defineStore } from 'pinia';
import { ref } from 'vue';
import { ask } from '../bridge';
import { useApp } from './app';
import { useJobs } from './jobs';

/** The refit that is going, which outlives the panel that started it. */
export const useRobustness = defineStore('robustness', () => {
  const [app, jobs] = [useApp(), useJobs()];
  /** Its run's number. */
  const refitting = ref<number | null>(null);

  async function assess(run: number, answer = () => ask('assessRobustness', run)): Promise<void> {
    refitting.value = run;
    await app.attempt(() => jobs.follow('robustness', answer));
    refitting.value = null;
  }

  return { refitting, assess };
});
