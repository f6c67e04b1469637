import { createPinia } from 'pinia';
import { createApp, type Component } from 'vue';
import { vuetify } from './vuetify';
import App from './App.vue';
import '@fontsource-variable/inter';
import './styles.css';

// A file dropped outside a drop zone must not be opened as a page.
for (const name of ['dragover', 'drop']) window.addEventListener(name, (event) => event.preventDefault());

const mount = (root: Component): void => void createApp(root).use(createPinia()).use(vuetify).mount('#app');

// Electron has given the page its bridge by now. A browser's page connects to the server that it came from.
if ('tcgp' in window) mount(App as Component);
else void import('./served/ServedApp.vue').then((served: { default: Component }) => mount(served.default));
