import { analysisOf } from '../../analysis/resolve';
import { isAal } from '../../space/atlas/atlas';
import type { Publication } from '../publication';

export function referencesOf({ findings: { record, atlas }, template }: Publication): string[] {
  const { question, test } = analysisOf(record);
  const tested = test !== null;
  return [
    tested &&
      'Bullmore ET, Suckling J, Overmeyer S, et al. (1999). Global, voxel, and cluster tests, by theory and permutation, for a difference between two groups of structural MR images of the brain. IEEE Transactions on Medical Imaging 18:32-42.',
    test?.kind === 'sign-flip' &&
      question.columns.length > 0 &&
      'Hemerik J, Goeman JJ, Finos L (2020). Robust testing in generalized linear models by sign flipping score contributions. Journal of the Royal Statistical Society B. doi:10.1111/rssb.12369.',
    template &&
      'Holmes CJ, Hoge R, Collins L, et al. (1998). Enhancement of MR images using registration for signal averaging. Journal of Computer Assisted Tomography 22:324-333.',
    'Kruschke JK (2021). Bayesian analysis reporting guidelines. Nature Human Behaviour 5:1282-1291.',
    'Li M, Li L, Kang J. Bayesian inference of spatially varying correlations via the thresholded correlation Gaussian process. Statistica Sinica. doi:10.5705/ss.202023.0312. arXiv:2411.18012.',
    'Nichols TE, Das S, Eickhoff SB, et al. (2017). Best practices in data analysis and sharing in neuroimaging using MRI. Nature Neuroscience 20:299-303.',
    tested &&
      'Nichols TE, Holmes AP (2002). Nonparametric permutation tests for functional neuroimaging: a primer with examples. Human Brain Mapping 15:1-25.',
    isAal(atlas) &&
      'Tzourio-Mazoyer N, Landeau B, Papathanassiou D, et al. (2002). Automated anatomical labeling of activations in SPM using a macroscopic anatomical parcellation of the MNI MRI single-subject brain. NeuroImage 15:273-289.',
    'Vehtari A, Gelman A, Simpson D, Carpenter B, Bürkner PC (2021). Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 16:667-718.',
  ].filter((reference) => typeof reference === 'string');
}
