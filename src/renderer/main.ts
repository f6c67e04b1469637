import { config } from 'zod';

// Zod would otherwise probe for eval, which the content security policy forbids. It must hear this before any schema is made.
config({ jitless: true });
void import('./start');
