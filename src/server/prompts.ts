import { InputError } from '../contract/common/problem';
import type { OpenPrompt, Prompt } from '../contract/window/served';

/** The paths that were chosen, or whether the user agreed. */
export type Answer = string[] | boolean;

/** What waits for the user. It outlasts a dropped connection, since the page is sent the whole list on its return. */
export class Prompts {
  onChange?: () => void;
  private readonly waiting = new Map<number, { prompt: OpenPrompt; settle: (answer: Answer) => void }>();
  private count = 0;
  private ended = false;

  get open(): OpenPrompt[] {
    return [...this.waiting.values()].map(({ prompt }) => prompt);
  }

  ask(prompt: Prompt): Promise<Answer> {
    if (this.ended) return Promise.resolve(false);
    return new Promise((settle) => {
      const id = ++this.count;
      this.waiting.set(id, { prompt: { ...prompt, id }, settle });
      this.onChange?.();
    });
  }

  require<Type extends Prompt['type']>(id: number, ...types: Type[]): OpenPrompt<Type> {
    const prompt = this.waiting.get(id)?.prompt;
    if (prompt && types.some((type) => type === prompt.type)) return prompt as OpenPrompt<Type>;
    throw new InputError({ cause: 'No dialog for this is open.', remedy: 'Try again.' });
  }

  answer(id: number, answer: Answer): void {
    this.waiting.get(id)?.settle(answer);
    if (this.waiting.delete(id)) this.onChange?.();
  }

  dismissAll(): void {
    for (const { id } of this.open) this.answer(id, false);
  }

  /** From now on every prompt is dismissed at once. */
  end(): void {
    this.ended = true;
    this.dismissAll();
  }
}
