/** A page of docs/, as the build renders it. */
export interface ManualPage {
  /** Its file's name, without the ending. */
  name: string;
  title: string;
  group: string;
  /** What the README's table says of it. The search counts it as it does the title. */
  topic: string;
  headings: { title: string; anchor: string; depth: number }[];
  html: string;
}
