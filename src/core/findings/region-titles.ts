// AAL's and FreeSurfer's codes in words. Any other name is the user's own, and stays as it is.
import { capitalised } from '../../contract/common/wording';
import { UNLABELLED } from '../space/atlas/atlas';
import { freeSurferName } from './freesurfer-names';

const PAIRED = new Map(
  Object.entries({
    Precentral: 'precentral gyrus',
    Frontal_Sup: 'superior frontal gyrus',
    Frontal_Sup_Orb: 'orbital superior frontal gyrus',
    Frontal_Mid: 'middle frontal gyrus',
    Frontal_Mid_Orb: 'orbital middle frontal gyrus',
    Frontal_Inf_Oper: 'opercular inferior frontal gyrus',
    Frontal_Inf_Tri: 'triangular inferior frontal gyrus',
    Frontal_Inf_Orb: 'orbital inferior frontal gyrus',
    Rolandic_Oper: 'Rolandic operculum',
    Supp_Motor_Area: 'supplementary motor area',
    Olfactory: 'olfactory cortex',
    Frontal_Sup_Medial: 'medial superior frontal gyrus',
    Frontal_Med_Orb: 'medial orbitofrontal cortex',
    Rectus: 'gyrus rectus',
    Insula: 'insula',
    Cingulum_Ant: 'anterior cingulate gyrus',
    Cingulum_Mid: 'middle cingulate gyrus',
    Cingulum_Post: 'posterior cingulate gyrus',
    Hippocampus: 'hippocampus',
    ParaHippocampal: 'parahippocampal gyrus',
    Amygdala: 'amygdala',
    Calcarine: 'calcarine cortex',
    Cuneus: 'cuneus',
    Lingual: 'lingual gyrus',
    Occipital_Sup: 'superior occipital gyrus',
    Occipital_Mid: 'middle occipital gyrus',
    Occipital_Inf: 'inferior occipital gyrus',
    Fusiform: 'fusiform gyrus',
    Postcentral: 'postcentral gyrus',
    Parietal_Sup: 'superior parietal lobule',
    Parietal_Inf: 'inferior parietal lobule',
    SupraMarginal: 'supramarginal gyrus',
    Angular: 'angular gyrus',
    Precuneus: 'precuneus',
    Paracentral_Lobule: 'paracentral lobule',
    Caudate: 'caudate nucleus',
    Putamen: 'putamen',
    Pallidum: 'pallidum',
    Thalamus: 'thalamus',
    Heschl: "Heschl's gyrus",
    Temporal_Sup: 'superior temporal gyrus',
    Temporal_Pole_Sup: 'superior temporal pole',
    Temporal_Mid: 'middle temporal gyrus',
    Temporal_Pole_Mid: 'middle temporal pole',
    Temporal_Inf: 'inferior temporal gyrus',
    Cerebelum_Crus1: 'cerebellar crus I',
    Cerebelum_Crus2: 'cerebellar crus II',
  }),
);

const LOBULES = new Map(
  Object.entries({
    '1_2': 'I–II',
    3: 'III',
    '4_5': 'IV–V',
    6: 'VI',
    7: 'VII',
    '7b': 'VIIb',
    8: 'VIII',
    9: 'IX',
    10: 'X',
  }),
);

function aalName(code: string): string | undefined {
  const [, stem = code, side = ''] = /^(.+)_([LR])$/.exec(code) ?? [];
  const [, part = '', number = ''] = /^(Cerebelum|Vermis)_(.+)$/.exec(stem) ?? [];
  const lobule = LOBULES.get(number);
  if (side === '') return part === 'Vermis' && lobule ? `vermal lobule ${lobule}` : undefined;
  const name = part === 'Cerebelum' && lobule ? `cerebellar lobule ${lobule}` : PAIRED.get(stem);
  return name && `${side === 'L' ? 'left' : 'right'} ${name}`;
}

function inWords(code: string): string | undefined {
  return aalName(code) ?? freeSurferName(code);
}

/** Within a sentence: "left middle temporal gyrus". */
export function regionPhrase(code: string): string {
  return code === UNLABELLED ? 'outside the atlas' : (inWords(code) ?? code);
}

/** Standing alone: "Left middle temporal gyrus". */
export function regionTitle(code: string): string {
  return code === UNLABELLED || inWords(code) ? capitalised(regionPhrase(code)) : code;
}

/** "the left insula", but "Network 7". */
export function theRegion(code: string): string {
  const words = inWords(code);
  return words === undefined ? code : `the ${words}`;
}

export function inRegion(code: string): string {
  return code === UNLABELLED ? regionPhrase(code) : `in ${theRegion(code)}`;
}

/** Whether the user's text is a region's code or its name in words, in any case. */
export function namesRegion(text: string, code: string): boolean {
  return [code, regionTitle(code)].some((name) => name.toLowerCase() === text.trim().toLowerCase());
}
