import type { Comparison, MethodTexts } from '../../../contract/follow-ups/comparison';
import type { Grid, Mask, VoxelArray } from '../../../contract/study/space';
import { INTEGRATED_QUANTILES, type Comparators, type IntegratedName } from '../../comparators/comparators';
import type { ComparedMaps } from '../../comparators/comparison';
import { regionOrSpread } from '../../findings/cluster-names';
import { toCsv } from '../../formats/csv';
import { mean } from '../../numeric/arrays';
import { domainOf } from '../../space/domain';
import { AXES } from '../../space/volume/grid';
import { mapWriter } from './map-files';
import type { Files } from './run-files';

const short = (value: number): number => Number(value.toPrecision(6));
const signName = (sign: number): string => (sign > 0 ? 'positive' : sign < 0 ? 'negative' : '');

function methodsCsv({ methods }: Comparison, texts: MethodTexts): string {
  return toCsv(
    ['method', 'positive_voxels', 'negative_voxels', 'shared_with_tcgp', 'dice_with_tcgp', 'error_control'],
    methods.map(({ method, positive, negative, shared, dice }) => [
      method,
      positive,
      negative,
      shared,
      dice && short(dice),
      texts[method].control,
    ]),
  );
}

function sharesCsv({ clusters }: Comparison, { names }: Comparators): string {
  return toCsv(
    ['cluster', 'sign', 'region', 'voxels', 'confirmed', ...names, 'description'],
    clusters.map(({ cluster, sign, region, name = '', voxels, confirmed, shares }) => [
      cluster,
      sign,
      regionOrSpread({ region, name }),
      voxels,
      confirmed,
      ...names.map((method) => short(shares[method] ?? 0)),
      name,
    ]),
  );
}

function regionwiseCsv(comparators: Comparators): string {
  const { names, places } = comparators.regions;
  const { correlations, p, q, signs } = comparators.regionwise();
  const sizes = new Int32Array(names.length);
  for (const region of places) if (region >= 0) sizes[region]++;
  return toCsv(
    ['region', 'voxels', 'correlation', 'p', 'q', 'finding'],
    names.map((name, at) => [name, sizes[at], ...[correlations[at], p[at], q[at]].map(short), signName(signs[at])]),
  );
}

function integratedCsv(comparators: Comparators, mask: Mask): string {
  const rows = (Object.keys(INTEGRATED_QUANTILES) as IntegratedName[]).flatMap((name) =>
    [...comparators.integrated(name)]
      .sort((one, other) => other.members.length - one.members.length)
      .map(({ sign, members, correlation, statistic, p, significant }) => {
        const points = Array.from(members, (voxel) => domainOf(mask).pointOf(voxel));
        const centre = AXES.map((axis) => Number(mean(points.map((point) => point[axis])).toFixed(2)));
        return [
          name,
          signName(sign),
          members.length,
          ...centre,
          ...[correlation, statistic, p].map(short),
          significant,
        ];
      }),
  );
  const columns = ['method', 'sign', 'voxels', 'center_x', 'center_y', 'center_z', 'rho', 'chi_square', 'p'];
  return toCsv([...columns, 'significant'], rows);
}

/** A comparison's maps, on the grid given and not yet compressed, and its tables. */
export function comparisonFiles(
  { comparison, maps }: { comparison: Comparison; maps: ComparedMaps },
  comparators: Comparators,
  { mask, outputGrid }: { mask: Mask; outputGrid?: Grid },
  texts: MethodTexts,
): Files {
  const files: Files = new Map();
  const write = mapWriter(mask, outputGrid);
  const addMap = (name: string, map: VoxelArray): void => write(name, map).forEach((file) => files.set(...file));
  for (const { method, signs } of maps) addMap(method, Int16Array.from(signs));
  // As logarithms, so that the zeros outside the mask cannot be read as findings.
  const { correlations, p, q } = comparators.voxelwise();
  for (const [name, values] of Object.entries({ p, q })) {
    const signedLog = (value: number, voxel: number): number =>
      -Math.sign(correlations[voxel]) * Math.log10(Math.max(value, Number.MIN_VALUE));
    addMap(`voxelwise-signed-log-${name}`, Float32Array.from(values, signedLog));
  }
  const massLogP = new Float32Array(mask.voxels.length);
  for (const { voxels, sign, p: corrected } of comparators.clusterMass())
    for (const voxel of voxels) massLogP[voxel] = -sign * Math.log10(corrected) + 0;
  const { names } = comparators;
  if (names.includes('cluster-mass')) addMap('cluster-mass-signed-log-p', massLogP);
  if (names.includes('regionwise')) files.set('regionwise.csv', regionwiseCsv(comparators));
  if (names.includes('integrated-95')) files.set('integrated.csv', integratedCsv(comparators, mask));
  return files
    .set('methods.csv', methodsCsv(comparison, texts))
    .set('cluster-shares.csv', sharesCsv(comparison, comparators));
}
