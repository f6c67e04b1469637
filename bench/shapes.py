"""Writes studies whose regions have shapes that the method was not designed for. See docs/method/validation.md.

Usage: shapes.py TOOL KIND FOLDER --seed N [--coarse] [--subjects N], where TOOL is the path of the tool `realistic`.
The folder is laid out as that tool's own, so it scores the result. In every kind but `sheet`, both modalities take in one
number per subject and region, so a region has no fine detail.

  touching       each of three large regions is two halves of opposite sign; r = 0.4
  ramp           in three large regions, r rises from 0 on one side to 0.55 on the other; the truth is where it passes 0.11
  sheet          three tilted discs, 4 mm thick, in which the second image takes in part of the first; r = 0.45
  faint          three large regions; r = 0.18
  box            6 x 6 x 6 voxels in smooth Gaussian noise on 14 x 14 x 14; r = 0.4
  solid-surface  three large patches in the thickness maps on fsaverage5; r = 0.4
  skeleton       three large regions on a mask of curved sheets that are one voxel thick; r = 0.4
"""
import argparse
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

import numpy as np

tool = SourceFileLoader("realistic", sys.argv[1]).load_module()
own_study = tool.study


def one_number(rng, pair, owners, rho):
    """`owners` gives each place's region. The truth is kept as the tool keeps it: odd numbers are positive."""
    amplitudes = rng.standard_normal((len(pair[0]), owners.max() + 1))[:, owners]
    return tool.share(*pair, rho, amplitudes)


def across(rng, space, numbers):
    """Each place's position along a random direction through its region, from -1 to 1."""
    position = np.zeros(len(numbers))
    for number in set(numbers) - {0}:
        along = space.points[numbers == number] @ rng.standard_normal(3)
        position[numbers == number] = 2 * (along - along.min()) / max(np.ptp(along), 1e-9) - 1
    return position


def discs(rng, space):
    numbers = np.zeros(len(space.points), int)
    for number in (1, 2, 3):
        offsets = space.points - space.points[rng.integers(len(numbers))]
        normal = rng.standard_normal(3)
        inside = (abs(offsets @ normal) < 2 * np.linalg.norm(normal)) & (np.linalg.norm(offsets, axis=1) < 32)
        numbers[inside & (numbers == 0)] = number
    return numbers


def box(rng, subjects):
    space = tool.Voxels(np.ones((14, 14, 14), bool), np.diag([3.0, 3, 3, 1]))
    pair = [tool.standardise(space.smooth(rng.standard_normal((subjects, 14**3)), 4)) for _ in range(2)]
    return space, pair, ((space.points >= 12) & (space.points < 30)).all(1).astype(int)


def shells(space, pair):
    """Keeps the voxels nearest to each of several spheres around the mask's centre."""
    depth = np.linalg.norm(space.points - space.points.mean(0), axis=1) / space.side
    kept = np.floor(depth) % 3 == 0
    return tool.Voxels(space.whole(kept) > 0, space.affine), [images[:, kept] for images in pair]


def study(kind, rng, real, subjects=None):
    if kind == "box":
        space, pair, numbers = box(rng, subjects or 1000)
    else:
        space, pair, *_ = own_study("null-shuffled", rng, real, subjects)
        if kind == "skeleton":
            space, pair = shells(space, pair)
        radii = (12, 18) if kind == "solid-surface" else (18, 28)
        numbers = discs(rng, space) if kind == "sheet" else tool.regions(rng, space, 3, radii, 0.01)[0]
    profile = np.where(numbers == 0, 0.0, np.where(numbers % 2, 1.0, -1.0))
    if kind == "sheet":
        return space, tool.mix(*pair, 0.45 * profile), numbers, profile, {}
    owners = numbers
    if kind == "touching":
        other_half = across(rng, space, numbers) > 0
        numbers, profile = np.where(other_half, numbers + 3, numbers), np.where(other_half, -profile, profile)
    if kind == "ramp":
        profile = profile * (across(rng, space, numbers) + 1) / 2
        numbers = np.where(abs(profile) > 0.2, numbers, 0)
    peak = {"ramp": 0.55, "faint": 0.18}.get(kind, 0.4)
    return space, one_number(rng, pair, owners, peak * profile), numbers, profile, {}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--coarse", action="store_true")
    parser.add_argument("--subjects", type=int)
    args = parser.parse_args(sys.argv[2:])
    tool.study = lambda _, *rest: study(args.kind, *rest)
    # The tool chooses the noise by the name of a kind of its own.
    noise_of = {"box": "white", "solid-surface": "surface"}.get(args.kind, "solid")
    noise = [tool.DATA / "pain" / name for name in ("heat", "warmth")]
    print(tool.make(noise_of, args.folder, args.seed, args.coarse, noise, args.subjects))


if __name__ == "__main__":
    main()
