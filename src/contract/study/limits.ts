/** Input past these is refused before it is read. docs/how-to/inputs.md states them. */
export const LIMITS = {
  /** A 0.5 mm whole-head image has 58 million. */
  voxels: 100_000_000,
  side: 32_767,
  /** Also the volumes of a file and the rows of a table. */
  subjects: 100_000,
  /** Decompressed. 9,000 volumes at 1 mm take 260 GB in single precision. */
  imageBytes: 500e9,
  /** Between the header and the voxels. */
  extensionBytes: 100e6,
  /** Decompressed, of a file that is read whole: MINC, and every surface format. */
  heldBytes: 1e9,
  /** GIFTI is read as one string, which cannot be much longer. */
  xmlBytes: 500e6,
  xmlTags: 2_000_000,
  /** A hemisphere at 0.5 mm has about 600,000. */
  vertices: 5_000_000,
  /** In an atlas's list of names. */
  regions: 100_000,
  tableBytes: 50e6,
  tableCells: 5_000_000,
  /** Decompressed. */
  workbookBytes: 100e6,
  folderEntries: 1_000_000,
};

/** The fewest subjects beyond the covariate columns. Fisher's z needs n − q − 3 > 0, and is roughly normal from about 5. */
export const SUBJECTS_BEYOND_COLUMNS = 8;
