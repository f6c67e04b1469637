"""Writes studies without correlation for false-alarms.ts, reading the real images only once.

Takes the path of the tool `realistic`. Each line of input, "KIND SEED FOLDER", is answered by a line once the folder
holds a.nii, b.nii, mask.nii and table.csv. A kind may end in +covariates, +twenty, +24, +twice or +third, and
groups-null in +unequal, +means, +gaps or +third, and gaps-null also in +most. With +third both modalities follow the images in third.nii; +unadjusted is the
same study without that file. For surface-null it holds a.func.gii, b.func.gii and the mesh lh.white in place of the volumes.
"""
import shutil
import sys
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path

import nibabel as nib
import numpy as np

tool = SourceFileLoader("realistic", sys.argv[1]).load_module()
space, *noise = tool.contrasts([tool.DATA / "pain" / name for name in ("heat", "warmth")], True)


def groups(variant, rng, noise):
    """The images as really paired. The second group, of 15 if they are unequal, is 1.5 times as noisy."""
    order = rng.permutation(len(noise[0]))
    arm = (order < 15).astype(int) if variant == "unequal" else order % 2
    pair = [images * (1 + arm[:, None] / 2) for images in noise]
    if variant == "means":
        shift = space.smooth(rng.standard_normal((1, pair[0].shape[1])), 8)
        pair = [images + arm[:, None] * 3 * shift / shift.std() for images in pair]
    covariates = {"c0": arm + rng.standard_normal(len(arm))} if variant == "covariates" else {}
    return pair, {"row": np.arange(len(arm)), "arm": arm, **covariates}


thickness = cache(tool.thickness)


def write_surface(rng, folder):
    vertices, *pair = thickness()
    for letter, images in zip("ab", tool.null("surface-null", rng, vertices, *pair)):
        whole = np.zeros((len(images), len(vertices.mask)), "f4")
        whole[:, vertices.mask] = images
        arrays = [nib.gifti.GiftiDataArray(row, encoding="B64BIN") for row in whole]
        nib.save(nib.GiftiImage(darrays=arrays), Path(folder, f"{letter}.func.gii"))
    shutil.copyfile(vertices.MESH, Path(folder, "lh.white"))
    np.savetxt(Path(folder, "table.csv"), np.arange(len(whole)), "%d", header="row", comments="")


def with_gaps(images, rng, lacking):
    """Around a mean of 10. Of the subjects `lacking`, each is 0 in the lowest slices, in a lesion, in both or in neither."""
    height, present = space.points[:, 2], np.ones(images[0].shape, bool)
    for part in (height < np.quantile(height, 0.2), space.around(rng, (20, 30))):
        present[np.ix_(rng.permutation(lacking)[: 3 * len(lacking) // 5], part)] = False
    return [(tool.standardise(each) + 10) * present for each in images]


def study(name, rng):
    kind, _, variant = name.partition("+")
    pair = noise
    if variant in ("twenty", "24"):
        chosen = rng.permutation(len(pair[0]))[: 20 if variant == "twenty" else 24]
        pair = [tool.standardise(images[chosen]) for images in pair]
    if kind == "groups-null":
        return groups(variant, rng, pair)
    if kind.startswith(("level", "age", "visits")):
        pair, _, _, columns = tool.dense(kind, rng, space, *pair)
        if "person" in columns:
            columns["family"] = [int(person[1:]) for person in columns.pop("person")]
        return pair, {"row": np.arange(len(pair[0])), **columns}
    pair = tool.null(kind, rng, space, *pair)
    count = len(pair[0])
    columns = {"row": np.arange(count)}
    if variant == "covariates":
        # Both modalities follow them alike, which would be a correlation if it were not removed.
        values = np.column_stack([rng.standard_normal((count, 3)), rng.exponential(size=count), rng.integers(2, size=count)])
        effects = 0.3 * values @ tool.standardise(space.smooth(rng.standard_normal((5, pair[0].shape[1])), 10))
        pair = [images + effects for images in pair]
        columns.update({f"c{index}": column for index, column in enumerate(values.T)})
    if variant == "twice":
        again = lambda images: np.repeat(images, 2, 0) + 0.3 * tool.standardise(
            space.smooth(rng.standard_normal((2 * count, images.shape[1])), 4))
        pair = [again(images) for images in pair]
        columns = {"row": np.arange(2 * count), "family": np.repeat(np.arange(count), 2)}
    return pair, columns


def follow_third(pair, rng):
    """Images of 5 to 15 mm FWHM, noisier in some subjects, that both modalities follow by a slope that changes over the brain."""
    count, size = pair[0].shape
    third = tool.standardise(space.smooth(rng.standard_normal((count, size)), rng.uniform(2, 6.5)) * rng.lognormal(0, 0.3, (count, 1)))
    slope = space.smooth(rng.standard_normal((1, size)), 10)
    slope = 0.5 + 0.25 * slope / slope.std()
    return [images + slope * third for images in pair], third


for line in sys.stdin:
    name, seed, folder = line.rstrip("\n").split(" ", 2)
    if name == "surface-null":
        write_surface(np.random.default_rng(int(seed)), folder)
        print("written", flush=True)
        continue
    rng = np.random.default_rng(int(seed))
    pair, columns = study(name, rng)
    if name.endswith(("+third", "+unadjusted")):
        pair, third = follow_third(pair, rng)
        pair += [third] if name.endswith("+third") else []
    if name.endswith(("+gaps", "+most")):
        pair = with_gaps(pair, rng, np.flatnonzero(columns.get("arm", columns["row"] + 1)))
    elif name.startswith("gaps"):
        pair = tool.with_gaps(rng, space, pair)
    for stem, images in zip(("a", "b", "third"), pair):
        nib.save(nib.Nifti1Image(np.stack([space.whole(row) for row in images], -1), space.affine), Path(folder, f"{stem}.nii"))
    nib.save(nib.Nifti1Image(space.whole(1), space.affine), Path(folder, "mask.nii"))
    np.savetxt(Path(folder, "table.csv"), np.column_stack(list(columns.values())), "%.10g", ",", header=",".join(columns), comments="")
    print("written", flush=True)
