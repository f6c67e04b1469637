import { voxelCount } from '../../space/volume/grid';
import { MATRIX_FILE_BYTES, readSpmMatrix } from '../analyze/spm-matrix';
import { readFolded } from '../folded';
import type { Content, Format, StreamedImage } from '../format';
import { pairNames } from '../image-names';
import { openPair, pairPadding } from '../pair';
import type { Source } from '../source';
import { isFoldedSurface } from '../surface-file';
import { decodeVolume, layoutOf, readHeader, readStorage, type NiftiHeader } from './read';

/** Some programs pad a file. More than this is not padding. */
const MOST_PADDING = 1 << 20;

function streamed(header: NiftiHeader, data: Source, companions: string[]): StreamedImage {
  const { dataOffset, volumeBytes, voxelType } = header;
  return {
    kind: 'streamed',
    header,
    data: data.path,
    companions,
    dataOffset,
    volumeBytes,
    alignment: voxelType.BYTES_PER_ELEMENT,
    mostTrailingBytes: companions.length > 0 ? pairPadding(volumeBytes) : MOST_PADDING,
    decode: (bytes) => decodeVolume(header, bytes),
  };
}

function foldedSurface(header: Source, data: Source): Promise<Content> | null {
  const storage = readStorage(header.start, header.path, header !== data);
  if (!isFoldedSurface(storage.shape)) return null;
  return readFolded('NIfTI', data, { ...storage, vertexCount: voxelCount(storage), mapCount: storage.volumeCount });
}

export const nifti: Format = {
  owns: ({ start }) => layoutOf(start) !== undefined,
  open: async (source) => foldedSurface(source, source) ?? streamed(readHeader(source.start, source.path), source, []),
};

/** A .hdr and an .img, in NIfTI or Analyze 7.5. */
export const niftiPair: Format = {
  owns: ({ path }) => pairNames(path)?.format === 'analyze',
  async open(source) {
    const names = pairNames(source.path);
    if (!names) throw new Error('This is not a pair.');
    const [head, data] = await openPair(source, names, '.hdr and the .img');
    const folded = foldedSurface(head, data);
    if (folded) return folded;
    const header = readHeader(head.start, head.path, { matrix: null });
    const beside = header.isAnalyze ? await source.find(names.matrix) : null;
    const matrix = beside && readSpmMatrix(await beside.read(MATRIX_FILE_BYTES + 1), beside.path);
    if (!matrix) return streamed(header, data, [head.path]);
    return streamed(readHeader(head.start, head.path, { matrix }), data, [head.path, beside.path]);
  },
};
