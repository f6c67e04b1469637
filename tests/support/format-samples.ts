// Small files in each format, written by other programs, and what nibabel reads in any file.
import { needPythonModule, python } from './outside';

/** MGH by nibabel, MINC 1 by SciPy's netCDF, MINC 2 by h5py, and AFNI as its README.attributes describes it. */
const VOLUMES = `
import gzip, h5py
from scipy.io import netcdf_file
rng = np.random.default_rng(1); result = []
def at(name): result.append(data + '/' + name); return result[-1]
turn = np.linalg.qr(np.eye(3)[[0, 2, 1]] + 0.1 * rng.normal(size=(3, 3)))[0]
affine = nib.affines.from_matvec(turn * [-2, 3, 1.5], [11, -20, 7])
for name, kind, shape in [('f.mgh', 'f4', (5, 4, 3)), ('s.mgz', 'i2', (4, 5, 3, 2)), ('b.mgz', 'u1', (3, 4, 5)), ('i.mgh', 'i4', (3, 3, 4))]:
    image = nib.MGHImage(rng.uniform(0, 200, shape).astype(kind), affine)
    image.header['tr'] = 720
    nib.save(image, at(name))
for name, code, kind, order in [('short+tlrc', 1, '>i2', 'MSB'), ('float+orig', 3, '<f4', 'LSB'), ('byte+orig', 0, 'u1', 'LSB')]:
    fields = dict(HISTORY_NOTE='made so', DATASET_RANK=[3, 3], DATASET_DIMENSIONS=[5, 4, 3], BRICK_TYPES=[code] * 3,
        BRICK_FLOAT_FACS=[0.5, 0., 1e-3], IJK_TO_DICOM_REAL=affine[:3].ravel().tolist(), DELTA=[2., 3., 1.5],
        TAXIS_NUMS=[3, 0, 77001], TAXIS_FLOATS=[0., 2500., 0.], BYTEORDER_STRING=order + '_FIRST',
        TEMPLATE_SPACE='MNI_2009c_asym' if 'tlrc' in name else 'ORIG')
    with open(at(name + '.HEAD'), 'w') as head:
        for key, value in fields.items():
            sort = 'string' if isinstance(value, str) else 'integer' if isinstance(value[0], int) else 'float'
            text = "'" + value + '~' if sort == 'string' else ' ' + ' '.join(map(str, value))
            head.write(f'\\ntype = {sort}-attribute\\nname = {key}\\ncount = {len(value) + (sort == "string")}\\n{text}\\n')
    with (gzip.open(f'{data}/{name}.BRIK.gz', 'wb') if code == 3 else open(f'{data}/{name}.BRIK', 'wb')) as brik:
        brik.write(rng.uniform(0, 200, 180).astype(kind).tobytes())
sizes = dict(time=2, xspace=5, yspace=4, zspace=3)
def axis(name):
    if name == 'time': return dict(spacing=b'regular__', step=np.float64(2.5), units=b's')
    k = 'xyz'.index(name[0])
    return dict(spacing=b'regular__', step=np.float64([-2, 3, 1.5][k]), start=np.float64([11, -20, 7][k]), direction_cosines=turn[:, k].copy())
for name, axes, kind, scaled in [('short', 'zspace yspace xspace', 'i2', 1), ('series', 'time xspace zspace yspace', 'i2', 2), ('float', 'yspace zspace xspace', 'f4', 0)]:
    axes = axes.split(); shape = [sizes[a] for a in axes]
    stored = rng.uniform(-900, 900, shape).astype(kind)
    ends = {'image-min': rng.uniform(-5, 0, shape[:scaled]), 'image-max': rng.uniform(1, 9, shape[:scaled])}
    with netcdf_file(at(name + '1.mnc'), 'w') as f:
        for a in axes:
            f.createDimension(a, sizes[a]); v = f.createVariable(a, 'i', ())
            for key, value in axis(a).items(): setattr(v, key, value)
        for key, value in ends.items(): f.createVariable(key, 'd', axes[:scaled]).data[...] = value
        v = f.createVariable('image', stored.dtype, axes); v[:] = stored
        v.signtype = b'signed__'; v.valid_range = np.array([-1000., 1000.])
    with h5py.File(at(name + '2.mnc'), 'w') as f:
        for a in axes:
            v = f.create_dataset('minc-2.0/dimensions/' + a, data=0)
            for key, value in axis(a).items(): v.attrs[key] = np.bytes_(value) if isinstance(value, bytes) else value
        for key, value in {**ends, 'image': stored}.items():
            v = f.create_dataset('minc-2.0/image/0/' + key, data=value, compression='gzip' if key == 'image' else None)
            if value.ndim: v.attrs['dimorder'] = np.bytes_(','.join(axes[:value.ndim]))
        v.attrs['valid_range'] = [-1000., 1000.]
`;

const SURFACES = `
import warnings; warnings.simplefilter('ignore')
from nibabel import cifti2, freesurfer, gifti
rng = np.random.default_rng(2); result = []
def at(name): result.append(data + '/' + name); return result[-1]
points = rng.normal(size=(12, 3)).astype('f4'); faces = rng.integers(0, 12, (20, 3)).astype('i4')
values = lambda *shape: rng.normal(size=shape).astype('f4')
for encoding in ['ASCII', 'B64BIN', 'B64GZ']:
    array = lambda numbers, intent, **more: gifti.GiftiDataArray(numbers, intent, encoding=encoding, **more)
    side = gifti.GiftiMetaData(AnatomicalStructurePrimary='CortexRight')
    nib.save(gifti.GiftiImage(darrays=[array(points, 'pointset', meta=side), array(faces, 'triangle')]), at(encoding + '.surf.gii'))
    nib.save(gifti.GiftiImage(meta=side, darrays=[array(values(12), 'shape'), array(values(12), 'none')]), at(encoding + '.func.gii'))
table = gifti.GiftiLabelTable()
for key, name in enumerate(['???', 'a & <b>', 'c']):
    table.labels.append(gifti.GiftiLabel(key, 0, 0, 0, 1)); table.labels[-1].label = name
nib.save(gifti.GiftiImage(labeltable=table, darrays=[array(rng.integers(0, 3, 12).astype('i4'), 'label')]), at('parts.label.gii'))
freesurfer.write_geometry(at('lh.white'), points, faces)
freesurfer.write_morph_data(at('lh.thickness'), values(12))
freesurfer.write_annot(at('lh.parts.annot'), rng.integers(-1, 3, 12), np.array([[25, 5, 25, 0], [1, 200, 3, 0], [9, 9, 250, 0]]), ['unknown', 'b', 'c'])
nib.save(nib.MGHImage(values(12, 1, 1, 3), np.eye(4)), at('rh.three.mgz'))
nib.save(nib.Nifti1Image(values(1707, 1, 6), np.eye(4)), at('lh.folded.nii.gz'))
nib.save(nib.Nifti1Image(values(40962, 1, 1), np.eye(4)), at('lh.long.nii'))
np.savetxt(at('lh.values.txt'), values(12))
mask = rng.random((4, 3, 5)) < 0.3
places = (cifti2.BrainModelAxis.from_surface([0, 2, 3, 11], 12, 'CortexLeft') + cifti2.BrainModelAxis.from_surface([1, 5], 12, 'CortexRight')
    + cifti2.BrainModelAxis.from_mask(mask, 'ThalamusLeft', nib.affines.from_matvec(np.diag([-2., 2, 2]), [90, -126, -72])))
def save(name, intent, numbers, axis):
    image = nib.Cifti2Image(numbers, (axis, places)); image.nifti_header.set_intent(intent); nib.save(image, at(name))
save('two.dscalar.nii', 3006, values(2, len(places)), cifti2.ScalarAxis(['one', 'two']))
save('parts.dlabel.nii', 3007, rng.integers(0, 3, (1, len(places))).astype('f4'),
    cifti2.LabelAxis(['parts'], [{key: (name, (0, 0, 0, 1)) for key, name in enumerate(['???', 'b', 'c'])}]))
`;

/** Gives the paths. */
export function writeVolumeSamples(context, folder) {
  needPythonModule(context, 'h5py');
  return python(context, VOLUMES, folder);
}

export const writeSurfaceSamples = (context, folder) => python(context, SURFACES, folder);

/** For each file: its count of volumes, and the world position and value of some 500 voxels in each. */
export function nibabelVoxels(context, files) {
  needPythonModule(context, 'h5py');
  const code = `
result = []
for path in data:
    image = nib.load(path); values = image.get_fdata()
    if values.ndim == 3: values = values[..., None]
    elif path.endswith('.mnc'): values = np.moveaxis(values, 0, -1)
    picks = np.unique(np.random.default_rng(0).integers(0, values[..., 0].size, 500))
    voxels = np.array(np.unravel_index(picks, values.shape[:3])).T
    result.append(dict(size=values[..., 0].size, world=nib.affines.apply_affine(image.affine, voxels),
        values=values[tuple(voxels.T)].T, sums=values.sum((0, 1, 2))))`;
  return python(context, code, files);
}

/** For each file, what `plainSurface` gives of our reading. Arrays are SHA-256 sums of their 32-bit values. */
export function nibabelSurfaces(context, files) {
  const code = `
import gzip, hashlib, re, tempfile
from nibabel import freesurfer
def digest(values, kind): return hashlib.sha256((np.nan_to_num(np.asarray(values, kind), nan=-7) + np.dtype(kind).type(0)).tobytes()).hexdigest()
def whole(count, structure=None): return [dict(structure=structure, size=count, indices=digest(np.arange(count), 'i4'))]
def plain(maps, structure=None): return dict(parts=whole(len(maps[0]), structure), values=[digest(m, 'f4') for m in maps])
def mesh(points, faces, structure=None): return dict(structure=structure, coordinates=digest(points, 'f4'), triangles=digest(faces, 'i4'))
def labelled(labels, names): return dict(labels=digest(labels, 'i4'), names={str(k): v for k, v in names.items()})
def read(path):
    if re.search(r'\\.gii(\\.gz|\\.bz2)?$', path):
        image = nib.load(path); arrays = image.darrays
        stated = image.meta.get('AnatomicalStructurePrimary') or arrays[0].meta.get('AnatomicalStructurePrimary')
        structure = stated and nib.cifti2.BrainModelAxis.to_cifti_brain_structure_name(stated)[16:]
        if arrays[0].intent == 1008: return mesh(arrays[0].data, arrays[1].data, structure)
        if arrays[0].intent != 1002: return plain([a.data.ravel() for a in arrays], structure)
        return dict(parts=whole(arrays[0].data.size, structure), labels=[labelled(a.data, image.labeltable.get_labels_as_dict()) for a in arrays])
    if re.search(r'\\.d(scalar|label)\\.nii$', path):
        image = nib.load(path); maps, places = [image.header.get_axis(k) for k in (0, 1)]
        parts = [dict(structure=name[16:], size=p.nvertices[name], indices=digest(p.vertex, 'i4')) if name in p.nvertices else
            dict(structure=name[16:], affine=p.affine[:3], indices=digest(np.ravel_multi_index(p.voxel.T, p.volume_shape, order='F'), 'i4'))
            for name, _, p in places.iter_structures()]
        if 'dscalar' in path: return dict(parts=parts, values=[digest(m, 'f4') for m in image.get_fdata()])
        return dict(parts=parts, labels=[labelled(m, {k: v[0] for k, v in t.items()}) for m, t in zip(image.get_fdata(), maps.label)])
    if re.search(r'\\.(mg[hz]|nii|nii\\.gz)$', path):
        values = nib.load(path).get_fdata()
        return plain(values.reshape((np.prod(values.shape[:3]), -1), order='F').T)
    if path.endswith('.txt'): return plain([np.loadtxt(path)])
    if path.endswith('.asc'):
        count = int(open(path).readlines()[1].split()[0]); rows = np.loadtxt(path, skiprows=2)[:, :3]
        return mesh(rows[:count], rows[count:])
    with tempfile.NamedTemporaryFile() as copy:
        content = (gzip.open if path.endswith('.gz') else open)(path, 'rb').read(); copy.write(content); copy.flush()
        if '.annot' in path:
            labels, _, names = freesurfer.read_annot(copy.name)
            return dict(parts=whole(len(labels)), labels=[labelled(labels, {k: n.decode() for k, n in enumerate(names)})])
        return mesh(*freesurfer.read_geometry(copy.name)) if content[2] == 254 else plain([freesurfer.read_morph_data(copy.name)])
result = [read(path) for path in data]`;
  return python(context, code, files);
}
