/** A page of docs/, as the build renders it. */
export interface ManualPage {
  /** Its file's name, without the ending. */
  name: string;
  title: string;
  group: string;
  headings: { title: string; anchor: string; depth: number }[];
  html: string;
}
