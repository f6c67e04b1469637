#!/usr/bin/python3
"""Remakes the atlases, the template and the glass brain's lines under resources/ from Debian's mricron-data.

Needs: apt-get install mricron-data python3-nibabel python3-scipy python3-contourpy
"""
import json
from itertools import combinations
from pathlib import Path

import nibabel as nib
import numpy as np
from contourpy import contour_generator
from scipy import ndimage

SOURCE = Path("/usr/share/mricron/templates")
RESOURCES = Path(__file__).resolve().parent.parent / "resources"
# MRIcron's headers are 1 mm off in y and z. With this origin, every second voxel is the 2 mm AAL release.
ORIGIN = [-90, -126, -72]


def read(name: str) -> np.ndarray:
    return np.asarray(nib.load(SOURCE / name).dataobj).astype("u1")


def save(values: np.ndarray, target: str, step: int) -> None:
    affine = nib.affines.from_matvec(step * np.eye(3), ORIGIN)
    image = nib.Nifti1Image(values[::step, ::step, ::step], affine)
    image.set_sform(affine, "mni")
    image.set_qform(affine, "mni")
    image.header.set_xyzt_units("mm")
    (RESOURCES / target).parent.mkdir(parents=True, exist_ok=True)
    nib.openers.Opener.default_compresslevel = 9
    nib.save(image, RESOURCES / target)


def lines(field: np.ndarray, level: float, axis: int, shortest: int = 14) -> list:
    """The contours of a view across an axis, as lists of points in mm."""
    found = [line + np.delete(ORIGIN, axis) for line in contour_generator(z=field.T).lines(level)]
    return [np.round(np.vstack([line[:-1:3], line[-1:]]), 1).tolist() for line in found if len(line) > shortest]


def blurred(picture: np.ndarray, sd: float = 1.5) -> np.ndarray:
    return ndimage.gaussian_filter(picture.astype(float), sd, mode="constant")


def silhouette(inside: np.ndarray, axis: int, sd: float = 1.5) -> list:
    return lines(blurred(ndimage.binary_fill_holes(inside.any(axis)), sd), 0.5, axis)


def borders(groups: np.ndarray, axis: int) -> list:
    """Where groups meet, as seen from the left or from above."""
    facing = groups if axis == 0 else np.flip(groups, axis)
    first = np.expand_dims((facing > 0).argmax(axis), axis)
    seen = np.take_along_axis(facing, first, axis).squeeze(axis)
    # Gaps between the groups go to the nearest, so that borders run unbroken.
    nearest = ndimage.distance_transform_edt(seen == 0, return_distances=False, return_indices=True)
    seen = np.where(ndimage.binary_closing(seen > 0, iterations=5), seen[tuple(nearest)], 0)
    shares = {group: blurred(seen == group, 2) for group in np.unique(seen[seen > 0])}
    return [
        line
        for one, other in combinations(shares.values(), 2)
        for line in lines(np.ma.masked_where(one + other < 0.7, one - other), 0, axis, 5)
    ]


def glass_brain(template: np.ndarray, atlas: np.ndarray) -> list:
    """Per axis, the lines of the brain's outline, of its main landmarks and of finer detail."""

    def within(*spans: tuple) -> np.ndarray:
        return np.isin(atlas, [label for first, last in spans for label in range(first, last + 1)])

    brain = template > 0
    cerebellum, insula, hippocampus = within((91, 116)), within((29, 30)), within((37, 38))
    caudate, putamen, thalamus = within((71, 72)), within((73, 76)), within((77, 78))
    frontal, parietal, occipital = within((1, 28)), within((57, 70)), within((43, 54))
    lobes = np.select([frontal, parietal, occipital, within((55, 56), (79, 90)), cerebellum], [1, 2, 3, 4, 5])
    gyri = np.where(lobes > 0, np.where(cerebellum, 99, (atlas + 1) // 2), 0)

    # The lateral ventricles are the two largest dark spaces deep in the brain and off its midline.
    dark = ndimage.binary_opening((template < 45) & ndimage.binary_erosion(ndimage.binary_fill_holes(brain), iterations=14))
    dark[-ORIGIN[0] - 1 : -ORIGIN[0] + 2] = False
    spaces, _ = ndimage.label(dark)
    ventricles = np.isin(spaces, 1 + np.argsort(np.bincount(spaces.ravel())[1:])[-2:])

    def cut(inside: np.ndarray, axis: int, position: int, sd: float = 1.2) -> list:
        return lines(blurred(inside.take(position - ORIGIN[axis], axis), sd), 0.5, axis)

    def midline(axis: int, start: int, end: int) -> list:
        reach = np.flatnonzero(brain.any(axis)[-ORIGIN[0]]) + ORIGIN[3 - axis]
        return [[[0, int(max(start, reach[0]))], [0, int(min(end, reach[-1]))]]]

    # Seen from the front, the temporal lobes' lower edge lies within the cerebellum's outline.
    inland = ndimage.binary_erosion(brain.any(1), iterations=2) & (np.arange(brain.shape[2]) < -5 - ORIGIN[2])
    inner = [
        borders(lobes, 0) + silhouette(ventricles, 0),
        midline(1, 30, 100)
        + [line for part in (ventricles, thalamus, putamen, hippocampus, insula) for line in cut(part, 1, -12)]
        + lines(np.ma.masked_where(~inland, blurred(within((1, 90)).any(1), 2.5)), 0.5, 1, 25),
        midline(2, 30, 100)
        + midline(2, -120, -40)
        + borders(lobes * (lobes < 4), 2)
        + [line for part in (caudate, thalamus, within((73, 74))) for line in cut(part, 2, 8)],
    ]
    white = (template > 100) & ~within((71, 78))
    detail = [borders(gyri, 0) + silhouette(thalamus, 0), lines(blurred(white[:, -12 - ORIGIN[1]], 1.3), 0.5, 1, 150), borders(gyri, 2)]
    return [dict(outline=silhouette(brain, axis), landmarks=inner[axis], detail=detail[axis]) for axis in range(3)]


atlas, template, areas = read("aal.nii.gz"), read("ch2bet.nii.gz"), read("brodmann.nii.gz")
save(atlas, "atlas/aal.nii.gz", 2)
save(template, "template/colin27.nii.gz", 1)
# MRIcron's 48 fills the insula and the cortex around it, which is not Brodmann's area 48.
save(np.where(areas == 48, 0, areas), "atlas/brodmann.nii.gz", 2)
(RESOURCES / "atlas/glass-brain.json").write_text(json.dumps(glass_brain(template, atlas), separators=(",", ":")) + "\n")
rows = [line.split()[:2] for line in (SOURCE / "aal.nii.txt").read_text().splitlines() if line.strip()]
(RESOURCES / "atlas/aal.tsv").write_text("index\tname\n" + "".join(f"{label}\t{name}\n" for label, name in rows))
