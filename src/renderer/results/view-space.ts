import type { Grid, Triple, VolumeMask, Volume } from '../../contract/study/space';
import { ownBackdrop, TEMPLATE_WHITE } from '../../core/publish/pictures/slices';
import { placesInMask } from '../../core/space/values';
import { invert, spacingOf, transform, triple, voxelCount, voxelFinder, worldOf } from '../../core/space/volume/grid';
import type { Backdrop } from '../viewer/messages';

/** The grid that the viewer shows: the template's for a volume in MNI space, else the data's own. */
export class ViewSpace {
  readonly backdrop: Backdrop;
  private readonly grid: Grid;
  /** For each of the grid's voxels, its place in the mask or −1. */
  private readonly places: Int32Array;

  constructor(mask: VolumeMask, template: Volume | null, meanImage?: Float32Array) {
    const places = placesInMask(mask);
    const onTemplate = template !== null && !mask.grid.shape.includes(1);
    this.grid = onTemplate ? template.grid : mask.grid;
    this.places = onTemplate ? resample(places, mask.grid, this.grid) : places;
    const { shape, spaceCode } = this.grid;
    this.backdrop = {
      shape,
      spacing: spacingOf(this.grid),
      white: TEMPLATE_WHITE,
      sidesKnown: spaceCode !== 0,
      values: this.backdropValues(template ?? ownBackdrop(mask, meanImage)),
    };
  }

  spread(shades: Uint8Array): Uint8Array {
    const { places } = this;
    const values = new Uint8Array(places.length);
    for (let voxel = 0; voxel < places.length; voxel++) if (places[voxel] >= 0) values[voxel] = shades[places[voxel]];
    return values;
  }

  toVoxel(world: Triple): Triple {
    const position = transform(invert(this.grid.affine), world);
    return triple((axis) => Math.min(this.grid.shape[axis] - 1, Math.max(0, Math.round(position[axis]))));
  }

  toWorld(voxel: Triple): Triple {
    return transform(this.grid.affine, voxel);
  }

  private backdropValues(template: Volume): Uint8Array {
    if (template.grid === this.grid) return new Uint8Array(template.values);
    const find = voxelFinder(template.grid);
    return Uint8Array.from(this.places, (_, voxel) => template.values[find(worldOf(this.grid, voxel))] ?? 0);
  }
}

/** Nearest neighbour onto a grid that is square to the world's axes. */
function resample(places: Int32Array, from: Grid, to: Grid): Int32Array {
  const find = voxelFinder(from);
  const result = new Int32Array(voxelCount(to));
  const [origin, spacing] = [worldOf(to, 0), spacingOf(to)];
  const world: Triple = [0, 0, 0];
  for (let k = 0, voxel = 0; k < to.shape[2]; k++) {
    world[2] = origin[2] + k * spacing[2];
    for (let j = 0; j < to.shape[1]; j++) {
      world[1] = origin[1] + j * spacing[1];
      for (let i = 0; i < to.shape[0]; i++) {
        world[0] = origin[0] + i * spacing[0];
        const source = find(world);
        result[voxel++] = source < 0 ? -1 : places[source];
      }
    }
  }
  return result;
}
