import { createPinia } from 'pinia';
import { createApp, type Component } from 'vue';
import { vuetify } from './vuetify';
import App from './App.vue';
import '@fontsource-variable/inter';
import './styles.css';

// A file dropped outside a drop zone must not be opened as a page.
for (const name of ['dragover', 'drop']) window.addEventListener(name, (event) => event.preventDefault());

createApp(App as Component)
  .use(createPinia())
  .use(vuetify)
  .mount('#app');
