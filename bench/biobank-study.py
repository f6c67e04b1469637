"""Writes a study of any size within a mask: smooth noise, with five balls of r = 0.1.

Takes the folder to write, the mask and the number of subjects. The images are cut down to the mask, in 16 bits and not
compressed, so that thousands are written in minutes. A table of the first 900 subjects is written too.
"""
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy import ndimage

folder, source, count = Path(sys.argv[1]), nib.load(sys.argv[2]), int(sys.argv[3])
folder.mkdir(parents=True)
cut = source.slicer[ndimage.find_objects((source.get_fdata() > 0).astype(int))[0]]
inside = cut.get_fdata() > 0
rng = np.random.default_rng(1)
points = np.argwhere(inside)
truth = np.zeros(inside.shape, "f4", order="F")
for sign, centre in zip((1, -1, 1, -1, 1), rng.choice(points, 5)):
    truth[tuple(points[np.linalg.norm(points - centre, axis=1) < 7].T)] = sign
nib.save(nib.Nifti1Image(truth, cut.affine), folder / "truth.nii")
nib.save(nib.Nifti1Image(inside.astype("i2"), cut.affine), folder / "mask.nii")
header = (folder / "mask.nii").read_bytes()[: -2 * inside.size]
shared, own = 0.1 * truth.T, np.sqrt(1 - 0.01 * truth.T**2)


def smooth_noise():
    """Each value is the sum of eight, so that neighbours correlate at 0.5. The axes are in the file's order."""
    noise = rng.integers(-2000, 2001, np.add(shared.shape, 1), "i2")
    noise = noise[1:] + noise[:-1]
    noise = noise[:, 1:] + noise[:, :-1]
    return noise[:, :, 1:] + noise[:, :, :-1]


rows = ["id,image1,image2"]
for subject in range(1, count + 1):
    first = smooth_noise()
    names = [f"sub-{subject}_{modality}.nii" for modality in "ab"]
    for name, values in zip(names, (first, shared * first + own * smooth_noise())):
        (folder / name).write_bytes(header + values.astype("<i2").tobytes())
    rows.append(",".join([f"sub-{subject}", *names]))
for size in (900, count):
    (folder / f"subjects-{size}.csv").write_text("\n".join(rows[: size + 1]) + "\n")
