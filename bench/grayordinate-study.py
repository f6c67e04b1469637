"""Writes 100 subjects' CIFTI maps of the HCP's size: 59,412 vertices and 31,870 voxels, with five regions of r = 0.4.

Takes the folder to write, and the left and right fs_LR 32k meshes.
"""
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from nibabel.cifti2 import BrainModelAxis, ScalarAxis
from scipy import ndimage, sparse

folder, *meshes = map(Path, sys.argv[1:])
folder.mkdir(parents=True)
rng = np.random.default_rng(1)
axes, blurs, truths = [], [], []
for mesh, side, count in zip(meshes, ("left", "right"), (29696, 29716)):
    points, faces = nib.load(mesh).agg_data(("pointset", "triangle"))
    # The vertices nearest the middle of the brain stand for the medial wall.
    kept = np.sort(np.argsort(-np.linalg.norm(points - [0, -15, 5], axis=1))[:count])
    edges = np.vstack([faces[:, :2], faces[:, 1:], faces[:, ::-2]]).T
    near = (sparse.csr_matrix((np.ones(edges.shape[1]), tuple(edges))) + sparse.eye(len(points))).tocsr()[kept][:, kept]
    axes.append(BrainModelAxis.from_surface(kept, len(points), f"cortex_{side}"))
    blurs.append(lambda noise, near=near: near @ (near @ noise))
    truth = np.zeros(count)
    for sign in (1, -1):
        region = np.arange(count) == rng.integers(count)
        for _ in range(12):
            region = near @ region > 0
        truth[region] = sign
    truths.append(truth)

radii = np.linalg.norm(np.indices((44, 44, 44)) - 21.5, axis=0)
ball = np.zeros(radii.shape, bool)
ball.flat[np.argsort(radii, axis=None, kind="stable")[:31870]] = True
affine = np.diag([2.0, 2, 2, 1])
affine[:3, 3] = -43, -83, -63
axes.append(BrainModelAxis.from_mask(ball, "cerebellum", affine))


def blur_voxels(noise):
    whole = np.zeros(ball.shape)
    whole[ball] = noise
    return ndimage.gaussian_filter(whole, 1)[ball]


def smooth_noise():
    parts = [blur(rng.standard_normal(len(axis))) for blur, axis in zip([*blurs, blur_voxels], axes)]
    return np.concatenate([part / part.std() for part in parts])


def save(name, values):
    image = nib.Cifti2Image(values[None].astype("f4"), (ScalarAxis([name]), models))
    image.nifti_header.set_intent("ConnDenseScalar")
    nib.save(image, folder / f"{name}.dscalar.nii")
    return f"{name}.dscalar.nii"


def save_like(name, values):
    """The truth's header with other values, which spares building the XML anew."""
    (folder / f"{name}.dscalar.nii").write_bytes(header + values.astype("<f4").tobytes())
    return f"{name}.dscalar.nii"


models = axes[0] + axes[1] + axes[2]
truth = np.concatenate([*truths, radii[ball] < 6])
header = (folder / save("truth", truth)).read_bytes()[: -4 * len(truth)]
rows = ["id,image1,image2"]
for subject in range(1, 101):
    first = smooth_noise()
    second = 0.4 * truth * first + np.sqrt(1 - 0.16 * truth**2) * smooth_noise()
    rows.append(",".join([f"sub-{subject}", save_like(f"sub-{subject}_a", first), save_like(f"sub-{subject}_b", second)]))
(folder / "subjects.csv").write_text("\n".join(rows) + "\n")
