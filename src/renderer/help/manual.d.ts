declare module 'virtual:manual' {
  const pages: import('./manual-page').ManualPage[];
  export default pages;
}
