/** Apart from the schemas in ipc.ts, so that the preload script stays tiny. */
export const CHANNELS = { request: 'tcgp:request', dropped: 'tcgp:dropped', event: 'tcgp:event' } as const;
