// Node's compression, made safe for a thread that may be stopped at any moment.
import * as zlib from 'node:zlib';
import { createGate, insideGate } from '../contract/common/stop-gate';

/** Each task brings its pool's own. */
export const thread = { gate: createGate() };

function gated<Given extends unknown[], Value>(call: (...given: Given) => Value): (...given: Given) => Value {
  return (...given) => insideGate(thread.gate, () => call(...given));
}

export const { constants } = zlib;
export const createGunzip = gated(zlib.createGunzip);
export const deflateSync = gated(zlib.deflateSync);
export const gunzipSync = gated(zlib.gunzipSync);
export const gzipSync = gated(zlib.gzipSync);
