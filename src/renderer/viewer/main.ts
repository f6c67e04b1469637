// Papaya, walled into a frame of its own: it brings a global jQuery, takes the keyboard and cannot be torn down.
// It gets only volumes that we wrote, both on one grid, so its own rounding of world coordinates plays no part.
import papayaUrl from 'papaya-viewer/release/current/nodicom/papaya.js?url';
import type { Triple } from '../../contract/study/space';
import { encodeNifti } from '../../core/formats/nifti/write';
import type { Colour } from '../../core/publish/pictures/colours';
import { AXES, triple } from '../../core/space/volume/grid';
import type { Backdrop, FromViewer, ToViewer } from './messages';
import './viewer.css';

const frame = document.getElementById('frame') as HTMLElement;
let shape: Triple = [1, 1, 1];
let palette: Colour[] = [];
/** Null until Papaya has loaded both volumes. */
let viewer: PapayaViewer | null = null;
let reported = '';

function tell(message: FromViewer): void {
  parent.postMessage(message, location.origin);
}

/** Between canonical order and Papaya's, in either direction. */
function mirrored([i, j, k]: Triple): Triple {
  return [i, shape[1] - 1 - j, shape[2] - 1 - k];
}

function reportCursor({ currentCoord: { x, y, z } }: PapayaViewer): void {
  const voxel = mirrored([Math.round(x), Math.round(y), Math.round(z)]);
  if (reported !== '' && voxel.join() !== reported) tell({ type: 'cursor', voxel });
  reported = voxel.join();
}

/** Papaya marks the sides of its large plane only. */
function markSides(
  { canvas, mainImage, axialSlice, coronalSlice, sagittalSlice }: PapayaViewer,
  sidesKnown: boolean,
): void {
  const { left, top } = canvas.getBoundingClientRect();
  const planes: [string, PapayaSlice, string][] = [
    ['axial', axialSlice, 'LR'],
    ['coronal', coronalSlice, 'LR'],
    ['sagittal', sagittalSlice, 'AP'],
  ];
  for (const old of document.querySelectorAll('.sides')) old.remove();
  for (const [name, slice, letters] of planes) {
    if (shape.includes(1) && slice !== mainImage) continue;
    const box = Object.assign(document.createElement('div'), { className: `sides ${name}` });
    const size = `${slice.screenDim}px`;
    Object.assign(box.style, {
      left: `${left + slice.screenOffsetX}px`,
      top: `${top + slice.screenOffsetY}px`,
      width: size,
      height: size,
    });
    for (const letter of sidesKnown ? letters : '??')
      box.append(Object.assign(document.createElement('b'), { textContent: letter }));
    frame.append(box);
  }
}

function fitFrame(): void {
  const ratio = shape.includes(1) ? 1 : 1.5;
  const height = Math.floor(Math.min(innerHeight, innerWidth / ratio));
  // With one plane Papaya sizes by height, less the bar of its own read-out, which is hidden.
  const bar = ratio === 1 ? 53 : 0;
  Object.assign(frame.style, {
    width: `${Math.floor(height * ratio)}px`,
    height: `${height + bar}px`,
    marginTop: `${(innerHeight - height) >> 1}px`,
  });
  if (viewer) papaya.Container.resizePapaya(null, true);
}

function load(backdrop: Backdrop): void {
  shape = backdrop.shape;
  fitFrame();
  const grid = {
    shape,
    spaceCode: 2,
    affine: AXES.map((row) => [...triple((axis) => (axis === row ? backdrop.spacing[row] : 0)), 0]),
  };
  const file = (values: Uint8Array): ArrayBufferLike => encodeNifti({ grid, values }).buffer;
  Object.assign(window, {
    backdropImage: file(backdrop.values),
    overlayImage: file(new Uint8Array(backdrop.values.length)),
  });
  const channel = (index: number) => (value: number) => palette.at(value)?.[index] ?? 0;
  papaya.viewer.Viewer.CROSSHAIRS_COLOR = 'rgba(120, 255, 140, 0.6)';
  papaya.Container.addViewer(frame.id, {
    binaryImages: ['backdropImage', 'overlayImage'],
    backdropImage: { min: 0, max: backdrop.white },
    overlayImage: { min: 0, max: 255, lut: { lookupRed: channel(0), lookupGreen: channel(1), lookupBlue: channel(2) } },
    kioskMode: true,
    showControls: false,
    fullScreenPadding: false,
    noNewFiles: true,
    smoothDisplay: false,
    radiological: false,
    orthogonal: !shape.includes(1),
    mainView: ['sagittal', 'coronal', 'axial'][shape.includes(1) ? shape.lastIndexOf(1) : 2],
    contextManager: {
      getContextAtImagePosition: () => null,
      drawToViewer: () => {
        if (!viewer) return;
        markSides(viewer, backdrop.sidesKnown);
        reportCursor(viewer);
      },
    },
    loadingComplete: () => {
      viewer = papayaContainers[0].viewer;
      fitFrame();
      tell({ type: 'loaded' });
    },
  });
}

window.addEventListener('message', ({ source, data }: MessageEvent<ToViewer>) => {
  if (source !== parent) return;
  if (data.type === 'backdrop') {
    load(data.backdrop);
  } else if (data.type === 'overlay') {
    palette = data.palette;
    viewer?.screenVolumes[1].volume.imageData.data.set(data.values);
    viewer?.drawViewer(true);
  } else if (data.type === 'opacity') {
    if (viewer) viewer.screenVolumes[1].alpha = data.opacity;
    viewer?.drawViewer(true);
  } else {
    const [x, y, z] = mirrored(data.voxel);
    reported = data.voxel.join();
    viewer?.gotoCoordinate({ x, y, z });
  }
});
window.addEventListener('resize', fitFrame);

/** Keys for moving reach Papaya whether or not the mouse is over it. All others are kept from it, so that menus work. */
window.addEventListener(
  'keydown',
  (event) => {
    const moves = /^(Arrow|Page)/.test(event.key) || (event.key === ' ' && !shape.includes(1));
    if (moves && viewer) papaya.Container.papayaLastHoveredViewer = viewer;
    else event.stopImmediatePropagation();
    // In a browser the page itself listens for the menu's shortcuts, and a frame's keys do not reach it.
    const isShortcut = event.altKey || event.ctrlKey || event.metaKey || event.key === 'F1';
    const { key, code, altKey, ctrlKey, metaKey, shiftKey, repeat } = event;
    const passed = { key, code, altKey, ctrlKey, metaKey, shiftKey, repeat, bubbles: true, cancelable: true };
    if (isShortcut && frameElement?.dispatchEvent(new KeyboardEvent('keydown', passed)) === false)
      event.preventDefault();
  },
  true,
);
// Papaya would load a dropped file, and re-window the overlay on a right drag, so that the colour bar would lie.
for (const name of ['dragover', 'drop', 'contextmenu', 'mousedown']) {
  window.addEventListener(
    name,
    (event) => {
      if (event instanceof MouseEvent && name === 'mousedown' && event.button === 0 && !event.ctrlKey) {
        window.focus();
        return;
      }
      event.preventDefault();
      event.stopImmediatePropagation();
    },
    true,
  );
}

// As a module Papaya crashes, so it is loaded as a classic script.
document.head.append(
  Object.assign(document.createElement('script'), { src: papayaUrl, onload: () => tell({ type: 'ready' }) }),
);
