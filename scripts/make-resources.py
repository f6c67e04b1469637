#!/usr/bin/python3
"""Remakes the atlas and the template under resources/ from Debian's mricron-data.

Needs: apt-get install mricron-data python3-nibabel
"""
from pathlib import Path

import nibabel as nib
import numpy as np

SOURCE = Path("/usr/share/mricron/templates")
RESOURCES = Path(__file__).resolve().parent.parent / "resources"
# MRIcron's headers are 1 mm off in y and z. With this origin, every second voxel is the 2 mm AAL release.
ORIGIN = [-90, -126, -72]


def convert(source: str, target: str, step: int) -> nib.Nifti1Image:
    values = np.asarray(nib.load(SOURCE / source).dataobj)[::step, ::step, ::step].astype("u1")
    affine = nib.affines.from_matvec(step * np.eye(3), ORIGIN)
    image = nib.Nifti1Image(values, affine)
    image.set_sform(affine, "mni")
    image.set_qform(affine, "mni")
    image.header.set_xyzt_units("mm")
    (RESOURCES / target).parent.mkdir(parents=True, exist_ok=True)
    nib.openers.Opener.default_compresslevel = 9
    nib.save(image, RESOURCES / target)
    return image


convert("aal.nii.gz", "atlas/aal.nii.gz", 2)
convert("ch2bet.nii.gz", "template/colin27.nii.gz", 1)
rows = [line.split()[:2] for line in (SOURCE / "aal.nii.txt").read_text().splitlines() if line.strip()]
(RESOURCES / "atlas/aal.tsv").write_text("index\tname\n" + "".join(f"{label}\t{name}\n" for label, name in rows))
