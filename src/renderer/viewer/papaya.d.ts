// The little of Papaya's global interface that we use.

/** Papaya's own voxel order: x towards the right, y towards the back, z downwards. */
interface PapayaCoordinate {
  x: number;
  y: number;
  z: number;
}

interface PapayaSlice {
  screenOffsetX: number;
  screenOffsetY: number;
  screenDim: number;
}

interface PapayaViewer {
  canvas: HTMLCanvasElement;
  currentCoord: PapayaCoordinate;
  mainImage: PapayaSlice;
  axialSlice: PapayaSlice;
  coronalSlice: PapayaSlice;
  sagittalSlice: PapayaSlice;
  screenVolumes: { alpha: number; volume: { imageData: { data: Uint8Array } } }[];
  gotoCoordinate(coordinate: PapayaCoordinate): void;
  drawViewer(force: boolean): void;
}

declare const papayaContainers: { viewer: PapayaViewer }[];
declare const papaya: {
  Container: {
    addViewer(parentId: string, parameters: Record<string, unknown>): void;
    resizePapaya(event: null, force: boolean): void;
    papayaLastHoveredViewer: PapayaViewer | null;
  };
  viewer: { Viewer: { CROSSHAIRS_COLOR: string } };
};
