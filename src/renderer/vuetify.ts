import { createVuetify } from 'vuetify';
import { aliases, mdi } from 'vuetify/iconsets/mdi-svg';

const field = { variant: 'outlined', density: 'compact', hideDetails: 'auto', color: 'primary' };

export const vuetify = createVuetify({
  icons: { defaultSet: 'mdi', aliases, sets: { mdi } },
  theme: {
    defaultTheme: 'system',
    cspNonce: document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce,
    // Every colour that text is set in has a contrast of at least 4.5 with both backgrounds.
    themes: {
      light: {
        colors: {
          background: '#f2f4f7',
          surface: '#ffffff',
          primary: '#1d5bb8',
          success: '#17683a',
          warning: '#854d00',
          error: '#b3261e',
          positive: '#b03a08',
          negative: '#1450c8',
        },
        variables: { 'medium-emphasis-opacity': 0.74 },
      },
      dark: {
        colors: {
          background: '#111418',
          surface: '#1c2027',
          primary: '#8ab8ff',
          success: '#74d39a',
          warning: '#f2bb62',
          error: '#ff9c94',
          positive: '#ffa35c',
          negative: '#7cc4ff',
          'on-primary': '#0b1b33',
        },
        variables: { 'medium-emphasis-opacity': 0.76 },
      },
    },
  },
  defaults: {
    global: { ripple: false },
    VBtn: { variant: 'tonal' },
    VCard: { border: true, elevation: 0, rounded: 'lg' },
    VTextField: field,
    VTextarea: field,
    VSelect: field,
    VAutocomplete: field,
    VTabs: { color: 'primary' },
    VProgressLinear: { color: 'primary', rounded: true },
  },
});
