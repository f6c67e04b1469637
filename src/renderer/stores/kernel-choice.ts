import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { KernelChoice } from '../../contract/follow-ups/kernel-choice';
import { ask } from '../bridge';
import { useApp } from './app';
import { useJobs } from './jobs';
import { useProject } from './project';
import { useStudy } from './study';

/** The latest comparison of kernels. It is shown for as long as the data and the likelihood are those that it saw. */
export const useKernelChoice = defineStore('kernel-choice', () => {
  const [app, jobs, project, study] = [useApp(), useJobs(), useProject(), useStudy()];
  const latest = shallowRef<{ subject: string; choice: KernelChoice } | null>(null);
  const subject = computed(() => JSON.stringify([project.opened?.folder, study.order.design, project.settings.model]));

  function compare(): Promise<void> {
    const { design, settings } = study.order;
    const asked = subject.value;
    return app.attempt(async () => {
      const choice = await jobs.follow('kernel', () => ask('compareKernels', { design, settings }));
      if (choice) latest.value = { subject: asked, choice };
    });
  }

  return { choice: computed(() => (latest.value?.subject === subject.value ? latest.value.choice : null)), compare };
});
