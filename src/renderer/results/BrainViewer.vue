<script setup lang="ts">
import { onUnmounted, ref, watchEffect } from 'vue';
import type { Triple, VolumeMask, Volume } from '../../contract/study/space';
import type { FromViewer, ToViewer } from '../viewer/messages';
import { shade, type Overlay } from './overlays';
import { ViewSpace } from './view-space';

/** The mask and template are read once: give the component a new key to change them. */
const props = withDefaults(
  defineProps<{
    mask: VolumeMask;
    template: Volume | null;
    meanImage?: Float32Array;
    overlay: Overlay;
    opacity?: number;
  }>(),
  {
    meanImage: undefined,
    opacity: 1,
  },
);
const cursor = defineModel<Triple>('cursor', { required: true });

const space = new ViewSpace(props.mask, props.template, props.meanImage);
const frame = ref<HTMLIFrameElement>();
const loaded = ref(false);
/** Not sent back, or a drag would be pulled to where it was a moment ago. */
let cursorFromViewer: Triple | null = null;

function send(message: ToViewer): void {
  frame.value?.contentWindow?.postMessage(message, location.origin);
}

function onMessage({ source, data }: MessageEvent<FromViewer>): void {
  if (source !== frame.value?.contentWindow) return;
  if (data.type === 'ready') send({ type: 'backdrop', backdrop: space.backdrop });
  else if (data.type === 'loaded') loaded.value = true;
  else cursor.value = cursorFromViewer = space.toWorld(data.voxel);
}

window.addEventListener('message', onMessage);
onUnmounted(() => window.removeEventListener('message', onMessage));

watchEffect(() => {
  if (loaded.value && cursor.value !== cursorFromViewer) send({ type: 'cursor', voxel: space.toVoxel(cursor.value) });
});
watchEffect(() => {
  if (!loaded.value) return;
  const { shades, palette } = shade(props.overlay);
  send({ type: 'overlay', values: space.spread(shades), palette });
});
watchEffect(() => {
  if (loaded.value) send({ type: 'opacity', opacity: props.opacity });
});
</script>

<template>
  <iframe
    ref="frame"
    src="./viewer.html"
    title="Brain viewer. Arrow keys and Page Up or Down move the cursor."
    :class="{ loaded }"
  />
</template>

<style scoped>
iframe {
  display: block;
  width: 100%;
  border: 0;
  opacity: 0;
}
iframe:focus-visible {
  outline-offset: -2px;
}
.loaded {
  opacity: 1;
}
</style>
