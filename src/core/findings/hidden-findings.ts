// The summary's words for what was found and is not drawn.
import { SCALES } from '../../contract/analysis/scales';
import { counted, fixed, sentences } from '../../contract/common/wording';
import { selectVoxels } from '../../contract/run/maps';
import { wordsOf } from '../analysis/resolve';
import { findClusters } from './clusters';
import type { Controls } from './controls';
import type { Findings } from './findings';
import { pEquals } from './overall';
import { inRegion } from './region-titles';
import { hiddenSets, type HiddenBy } from './test-sets';

function remedy(reason: HiddenBy, which: string, { rule }: Findings, controls: Controls): string {
  return {
    floor: `The effect floor of ${rule.minCorrelation} hides ${which}: lower ${controls.floor}.`,
    size: `The smallest cluster size of ${rule.minCluster} hides ${which}: lower ${controls.size}.`,
    pip: `The PIP threshold of ${rule.pipThreshold} hides ${which}: lower ${controls.pip}.`,
    model: `The model selects nothing in ${which}, so the extent is uncertain.`,
  }[reason];
}

/** Null if every set that the test confirms holds a cluster. */
export function hiddenSetsText(findings: Findings, controls: Controls): string | null {
  const hidden = hiddenSets(findings);
  if (hidden.length === 0) return null;
  const { effect, sample, direction, describePoint } = wordsOf(findings.record);
  const [{ sign, peak, region, pFwe, sampleCorrelation, scale }] = hidden;
  const isContrary = scale && sampleCorrelation < 0 === (sign === 'positive');
  const reasons = [...new Set(hidden.map(({ hiddenBy }) => hiddenBy))].map((reason) => {
    const count = hidden.filter(({ hiddenBy }) => hiddenBy === reason).length;
    return remedy(
      reason,
      hidden.length === 1 ? 'it' : count === hidden.length ? 'them' : `${count} of them`,
      findings,
      controls,
    );
  });
  return sentences(
    `The test confirms a ${effect} in ${counted(hidden.length, 'area')} where no cluster is drawn.`,
    `${hidden.length > 1 ? 'The clearest' : 'It'} is ${direction[sign]} and lies around ${describePoint(peak)} mm${region && `, ${inRegion(region)}`}, with a ${sample} of ${fixed(sampleCorrelation, 2)} (corrected ${pEquals(pFwe)}).`,
    isContrary &&
      `That has the other sign, so the finding holds only for the ${SCALES[scale].label.toLowerCase()} as the test weighs it.`,
    ...reasons,
    controls.sets,
  );
}

/** Why a run without a test has no cluster, if that is only for the floor or the smallest size. */
export function hiddenSelectionText(findings: Findings, controls: Controls): string | null {
  const { clusters, maps, permutations, rule } = findings;
  if (permutations > 0 || clusters.length > 0 || !selectVoxels(maps, rule.pipThreshold).some(Boolean)) return null;
  const byFloor = findClusters(findings, { ...rule, minCorrelation: 0 }, null).clusters.length > 0;
  return remedy(byFloor ? 'floor' : 'size', 'all that the model selected', findings, controls);
}
