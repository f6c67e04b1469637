// It fixes the order of the CSS layers, so it must load first, however the bundler divides the rest.
import 'vuetify/styles';
import { config } from 'zod';

// Zod would otherwise probe for eval, which the content security policy forbids. It must hear this before any schema is made.
config({ jitless: true });
void import('./start');
