/** Folders as other tools and cohorts write them. Every ID is invented. */
export interface Layout {
  /** As the covariate table spells them. */
  ids: string[];
  /** A subject's two images, then any others beside them. The first folder of each of the two is what the user chooses. */
  paths: (id: string, position: number) => string[];
  kinds?: [string, string];
  /** Where the names do not say who is who, the refusal must hold these words. */
  refusal?: string;
}

export const pad = (number: number, width: number): string => String(number).padStart(width, '0');
export const count = (length: number): number[] => Array.from({ length }, (_, index) => index + 1);
const SITES = ['Guys', 'HH', 'IOP'];
const HCP = 'MNINonLinear/Results/tfMRI_WM/tfMRI_WM_hp200_s4_level2vol.feat';

export const TOOL_LAYOUTS: Record<string, Layout> = {
  'FSL-VBM beside TBSS': {
    ids: ['con', 'pat'].flatMap((group) => count(6).map((n) => `${group}_${n}`)),
    paths: (id) => [
      `struc/${id}_struc_GM_to_template_GM_mod.nii.gz`,
      `FA/${id}_FA_to_target.nii.gz`,
      `struc/${id}_struc_GM_to_template_GM.nii.gz`,
      `struc/${id}_struc_GM.nii.gz`,
      `struc/${id}_struc.nii.gz`,
      'struc/template_GM.nii.gz',
      `FA/${id}_FA.nii.gz`,
      `FA/${id}_FA_mask.nii.gz`,
      'FA/target.nii.gz',
    ],
    kinds: ['GM_mod', 'FA_to_target'],
  },
  'HCP, on several disks': {
    ids: count(12).map((n) => String(900000 + 1103 * n)),
    paths: (id, n) => [
      `task/Disk${1 + (n % 3)}of5/${id}/${HCP}/cope11.feat/stats/cope1.nii.gz`,
      `structural/${id}/MNINonLinear/T1w_restore.2.nii.gz`,
      `task/Disk${1 + (n % 3)}of5/${id}/${HCP}/cope1.feat/stats/cope1.nii.gz`,
      `structural/${id}/MNINonLinear/T2w_restore.2.nii.gz`,
    ],
    kinds: ['cope11', 'T1w'],
  },
  "Nipype's DataSink beside SPM's DARTEL": {
    ids: count(12).map((n) => `s${n}`),
    paths: (id) => [
      `datasink/_subject_id_${id}/_fwhm_4/con_0001.nii`,
      `dartel/smwc1${id}_T1.nii`,
      'dartel/Template_6.nii',
    ],
  },
  'ANTs, whose prefix has no separator': {
    ids: count(12).map((n) => String(95 + n)),
    paths: (id, n) => [
      `ants/${id}CorticalThicknessNormalizedToTemplate.nii.gz`,
      `cbf/${id}_2013${pad(n, 2)}09x${4000 + 7 * n}_cbf.nii.gz`,
    ],
  },
  ExploreASL: {
    ids: count(12).map((n) => `sub-${pad(n, 3)}Philips`),
    paths: (id) => [
      `Population/qCBF_${id}_1_ASL_1.nii.gz`,
      `Population/rc1T1_${id}_1.nii.gz`,
      `Population/rc2T1_${id}_1.nii.gz`,
      `Population/rT1_${id}_1.nii.gz`,
    ],
    kinds: ['qCBF', 'rc1T1'],
  },
  'IXI, whose table has bare numbers': {
    ids: count(12).map((n) => String(700 + 3 * n)),
    paths: (id, n) => [
      `vbm/mwp1IXI${id}-${SITES[n % 3]}-${pad(1900 - 13 * n, 4)}-T1.nii`,
      `dti/IXI${id}-${SITES[n % 3]}-${pad(1900 - 13 * n, 4)}-DTI_FA.nii.gz`,
    ],
  },
  "AFNI's results folders": {
    ids: ['FT', 'AB', 'KLM', 'RS', 'JD', 'MW', 'CP', 'TTA', 'EH', 'GN', 'LO', 'BV'],
    paths: (id, n) => [
      `rest/group.${n % 2 ? 'horses' : 'cows'}/subj.${id}/${id}.results/RSFC_fALFF+tlrc.nii.gz`,
      `task/stats.${id}_REML+tlrc.nii.gz`,
    ],
  },
  'HALFpipe beside CAT12 on BIDS': {
    ids: count(12).map((n) => pad(n, 2)),
    paths: (id, n) => [
      `halfpipe/sub-${id}/func/task-rest/sub-${id}_task-rest_feature-fALFF_falff.nii.gz`,
      `cat12/sub-${id}/mri/mwp1sub-${id}${n % 4 ? '' : '_run-2'}_T1w.nii`,
      `halfpipe/sub-${id}/func/task-rest/sub-${id}_task-rest_feature-fALFF_alff.nii.gz`,
      `halfpipe/sub-${id}/func/task-rest/sub-${id}_task-rest_feature-fALFF_mask.nii.gz`,
      `cat12/sub-${id}/mri/mwp2sub-${id}${n % 4 ? '' : '_run-2'}_T1w.nii`,
    ],
    kinds: ['_falff.nii', 'mwp1'],
  },
  // Counts its inputs from 0.
  "FSL's dual regression": {
    ids: count(12).map((n) => pad(n, 3)),
    paths: (id, n) => [`dr/dr_stage2_subject${pad(n - 1, 5)}.nii.gz`, `vbm/${id}_struc_GM_to_template_GM_mod.nii.gz`],
    refusal: 'dual_regression',
  },
  // Counts its inputs from 1, in the order in which they were selected.
  GIFT: {
    ids: count(12).map((n) => `sub-${pad(13 - n, 3)}`),
    paths: (id, n) => [`gift/rest_sub${pad(n, 3)}_component_ica_s1_.nii`, `vbm/smwp1${id}_T1w.nii`],
    refusal: 'GIFT',
  },
};
