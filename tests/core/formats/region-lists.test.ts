import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toOutcome } from '../../../src/contract/common/problem';
import { fitRegionList } from '../../../src/core/formats/region-lists/fit-list';
import { readRegionList } from '../../../src/core/formats/region-lists/region-list';

const fit = (text, labels, probabilistic = false) =>
  fitRegionList(readRegionList(text, 'list'), { labels, probabilistic }, 'list');
const said = (...given) =>
  fit(...given)
    .problems.map(({ severity, cause }) => `${severity}: ${cause}`)
    .join('\n');

const [IFG, V1] = ['Inferior Frontal Gyrus, pars triangularis', 'Visual area 1'];
const AAL = ['Precentral_L', 'Precentral_R'];
const fsl = (type, first) =>
  `<?xml version="1.0" encoding="ISO-8859-1"?>\n<atlas version="1.0"><header><name>Test</name><type>${type}</type></header><data>
<label index="${first}" x="1" y="2" z="3">${IFG}</label>\n<label index="${first + 1}" x="4" y="5" z="6">${V1}</label></data></atlas>`;

/** Each with the image's labels, and their names. */
const FORMS = {
  'BIDS dseg.tsv': [`index\tname\tabbreviation\tcolor\n1\t${IFG}\tIFG\t#ff53bb\n2\t${V1}\tV1\t#2f8bbe\n`],
  'TSV with the number last': [`color\tname\tindex\r\n#ff53bb\t${IFG}\t1\r\n#2f8bbe\t${V1}\t2\r\n`],
  "XCP-D's TSV": [`index\tlabel\tnetwork_label\n1\t${IFG}\tDefault\n2\t${V1}\tn/a\n`],
  'CSV in any order': [`R,Region Name,G,Label\n9,"${V1}",8,2\n7,"${IFG}",6,1\n`],
  'CSV with a column of row numbers': [`"","id","name"\n"1",7,"${IFG}"\n"2",9,"${V1}"\n`, [7, 9]],
  'CSV whose names are not quoted': [`id,name\n1.0,${IFG}\n2.0,${V1}`],
  "CAT12's semicolons": [`ROIid;ROIabbr;ROIname\n1;IFG;${IFG}\n2;V1;${V1}`],
  'CSV without numbers': [`x,y,z,name\n-3,4,5,"${IFG}"\n6,7,8,${V1}`],
  'CSV without a header': [`1,${IFG},255,0,0\n2,"${V1}",0,255,0`],
  'ITK-SNAP': [
    `####\n# IDX -R- -G- -B- -A-- VIS MSH LABEL\n    0     0    0    0        0  0  0    "Clear Label"\n    1   255    0    0      0.5  1  1    "${IFG}"\n    2     0  255    0        1  1  1    "${V1}"\n`,
  ],
  "FreeSurfer's colour table": [
    '#No. Label Name:   R   G   B   A\n\n0   Unknown   0   0   0   0\n17  Left-Hippocampus   220 216 20  0\n1002\tctx-lh-area_4\t125\t100\t160\t0\n',
    [17, 1002],
    ['Left-Hippocampus', 'ctx-lh-area_4'],
  ],
  "FSLeyes' table": [`1 0.5 0.25 1.0 ${IFG}\n2 0.0 0.1 0.9 ${V1}`],
  MRIcron: ['1 Precentral_L 2001\r\n2 Precentral_R 2002\r\n\r\n', [1, 2], AAL],
  "MRIcron's list with SPM's image": ['1 Precentral_L 2001\n2 Precentral_R 2002', [2001, 2002], AAL],
  'AAL3, where some lines have no code': ['1 Precentral_L 1\n2 Precentral_R 2\n35 Cingulate_Ant_L ', [1, 2], AAL],
  'AAL for SPM': ['FAG\tPrecentral_L\t2001\nFAD\tPrecentral_R\t2002\n', [2001, 2002], AAL],
  'AAL for SPM, with spaces': ['FAG Precentral_L 2001\nFAD Precentral_R 2002\n', [2001, 2002], AAL],
  'a name, then its number': ['Left Thalamus 10\nLeft Caudate 11', [10, 11], ['Left Thalamus', 'Left Caudate']],
  'a number, then a name with spaces': [`Index Name\n1 ${IFG}\n2 ${V1}`],
  'names that end in numbers': ['1 Area 17\n2 Area 18', [1, 2], ['Area 17', 'Area 18']],
  'names alone': [`${IFG}\n${V1}\n`],
  'names alone, after a background': [`Background\n${IFG}\n${V1}\n`],
  'names alone that start or end with digits': ['3rd Ventricle\nArea 44', [1, 2], ['3rd Ventricle', 'Area 44']],
  'names alone, all numbered': ['Network 2\nNetwork 1', [1, 2], ['Network 2', 'Network 1']],
  "Workbench's list": [`${IFG}\n1 255 0 0 255\n${V1}\n2 0 255 0 255\n`],
  "FSL's label atlas": [fsl('Label', 1)],
  "FSL's probabilistic atlas": [fsl('Probabilistic', 0)],
  "FSL's older spelling": [fsl('Probabalistic', 0)],
  "SPM's XML": [
    `<atlas version="2.0"><header><type>Label</type></header><data><label><index>4</index><short_name>x</short_name><name>A &amp; B</name><RGBA>#FF0000</RGBA></label><label><index>11</index><name>${V1}</name></label></data></atlas>`,
    [4, 11],
    ['A & B', V1],
  ],
};

test.each(Object.entries(FORMS))('%s gives the right names', (_, [text, labels = [1, 2], names = [IFG, V1]]) => {
  const { regionNames, problems } = fit(text, labels);
  expect(labels.map((label) => regionNames.get(label))).toEqual(names);
  expect(problems.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

test("a probabilistic atlas's volumes are named in order, however the list counts", () => {
  for (const text of [fsl('Probabilistic', 0), `index\tname\n0\t${IFG}\n1\t${V1}`, `0 Background\n5 ${IFG}\n8 ${V1}`])
    expect(Object.fromEntries(fit(text, [1, 2], true).regionNames)).toEqual({ 1: IFG, 2: V1 });
});

test('what does not fit the image is said', () => {
  expect(() => fit('1 A\n2 B', [2001, 2002, 2101])).toThrow(
    /numbers 1 to 2, and the image holds 3 labels \(2001 to 2101\)/,
  );
  expect(() => fit('0 A\n1 B\n2 C', [1, 2, 3])).toThrow(/count from 0 and the image from 1/);
  expect(() => fit('# nothing\n', [1])).toThrow(/No region names/);
  expect(() => fit('\0\x01', [1])).toThrow(/not a list/);
  expect(said('1 A\n2 B\n9 Z', [1, 2, 3, 4])).toMatch(
    /warning: .*no name for 2 of the image's 4 labels: 3 and 4.*\nnote: .*Z \(9\)/,
  );
  expect(said('1 A\n1 B', [1])).toMatch(/warning: .*several names for 1/);
  expect(said('A\nB\nC', [1, 2])).toMatch(/warning: The list has 3 names and no numbers, and the image 2 labels/);
  expect(said('A\nB', [10, 20])).toMatch(/^note: .*rising order/);
});

test('a damaged list is read or refused as bad input', async () => {
  const edit = fc.tuple(
    fc.noBias(fc.nat()),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(...'\t\n ,;"#<>&/.-019aé'), maxLength: 4 }),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(FORMS)),
    fc.array(edit, { minLength: 1 }),
    async ([text, labels = [1, 2]], edits) => {
      const damaged = edits.reduce(
        (so, [at, cut, put]) => so.slice(0, at % (so.length + 1)) + put + so.slice((at % (so.length + 1)) + cut),
        text,
      );
      const outcome = await toOutcome(() => fit(damaged, labels));
      if (!outcome.ok) return void expect(outcome.problem.file).toBe('list');
      expect(outcome.value.regionNames.size).toBeGreaterThan(0);
      for (const [label, name] of outcome.value.regionNames)
        expect([labels.includes(label), /[\n\t]/.test(name)]).toEqual([true, false]);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 2000 });
});
