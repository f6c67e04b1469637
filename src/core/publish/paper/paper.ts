// What goes into the paper itself. All else is its supplement.
import type { Figure } from '../figures/scene';
import type { Publication } from '../publication';
import { labelled, type PaperTable } from '../tables/paper-table';
import { reviewerTable } from '../tables/reviewer-table';
import { figureOne } from './figure-one';
import { findingsTable } from './findings-table';
import { participantsTable } from './participants-table';
import { resultsText } from './results-text';
import { shortMethods } from './short-methods';

export interface Paper {
  figure: Figure;
  /** The participants, the findings and the sensitivity analyses, as far as the run has them. */
  tables: PaperTable[];
  results: string;
  methods: string;
}

export function paperOf(publication: Publication): Paper {
  const { findings } = publication;
  const [found, reanalysed] = [findingsTable(findings), reviewerTable(findings)];
  const tables = [participantsTable(findings), found, reanalysed].filter((table) => table !== null);
  const more = reanalysed ? ` Table ${tables.length} gives sensitivity analyses.` : '';
  return {
    figure: figureOne(publication),
    tables,
    results: resultsText(findings, found ? 'Figure 1, Table 2' : 'Figure 1') + more,
    methods: shortMethods(findings),
  };
}

export function numberedTables({ tables }: Paper): PaperTable[] {
  return tables.map((table, at) => labelled(table, `Table ${at + 1}`));
}
