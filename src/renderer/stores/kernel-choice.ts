import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { KernelChoice } from '../../contract/follow-ups/kernel-choice';
import type { Request } from '../../contract/window/ipc';
import { ask } from '../bridge';
import { useApp } from './app';
import { useJobs } from './jobs';
import { useProject } from './project';
import { useStudy } from './study';

/** The latest comparison of kernels. It is shown for as long as the data and the likelihood are those that it saw. */
export const useKernelChoice = defineStore('kernel-choice', () => {
  const [app, jobs, project, study] = [useApp(), useJobs(), useProject(), useStudy()];
  const latest = shallowRef<{ subject: string; choice: KernelChoice } | null>(null);
  const subjectOf = ({ design, settings }: Request<'compareKernels'>): string =>
    JSON.stringify([project.opened?.folder, design, settings.model]);
  const subject = computed(() => subjectOf(study.order));

  async function follow(request: Request<'compareKernels'>, answer: () => Promise<KernelChoice | null>): Promise<void> {
    const asked = subjectOf(request);
    const choice = await jobs.follow('kernel', answer);
    if (choice) latest.value = { subject: asked, choice };
  }

  function compare(): Promise<void> {
    const { design, settings } = study.order;
    return app.attempt(() => follow({ design, settings }, () => ask('compareKernels', { design, settings })));
  }

  return {
    choice: computed(() => (latest.value?.subject === subject.value ? latest.value.choice : null)),
    compare,
    follow,
  };
});
