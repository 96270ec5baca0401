export const THEME_KEY = 'epochframe.theme'

/** Runs in the page's head, so that the page does not flash in the other theme. */
export const THEME_SCRIPT = `document.documentElement.dataset.theme=localStorage.getItem('${THEME_KEY}')||''`
