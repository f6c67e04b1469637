import { defineStore } from 'pinia';
import { reactive } from 'vue';
import type { JobName } from '../../contract/common/jobs';

/** The share done of each job that is going. It outlives the screen that started the job. */
export const useJobs = defineStore('jobs', () => {
  const shares = reactive(new Map<JobName, number>());

  async function follow<Value>(name: JobName, work: () => Promise<Value>): Promise<Value> {
    shares.set(name, 0);
    try {
      return await work();
    } finally {
      shares.delete(name);
    }
  }

  function onShare(name: JobName, share: number): void {
    if (shares.has(name)) shares.set(name, share);
  }

  return { shares, follow, onShare };
});
