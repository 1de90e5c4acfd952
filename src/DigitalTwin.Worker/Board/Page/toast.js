import { h, patch } from './dom.js';
import { icon } from './parts.js';

/** Long enough to read a figure again, and to reach for Undo in gloves. */
const SHOWN_FOR = 12_000;

let timer;

function show(tone, text, undo) {
  const place = document.getElementById('toast');
  const hide = () => patch(place);
  clearTimeout(timer);
  timer = setTimeout(hide, SHOWN_FOR);
  patch(place, h(`div.toast.${tone}`, icon(tone === 'bad' ? 'warning' : 'check'), h('p', text),
    undo && h('button', { type: 'button', onclick: () => { hide(); attempt(undo); } }, 'Undo'),
    h('button', { type: 'button', 'aria-label': 'Close', onclick: hide }, icon('close'))));
}

export const confirmation = (text, undo) => show('good', text, undo);

/** Does something that has no form of its own to show a refusal in. */
export const attempt = action => action().catch(refusal => show('bad', refusal.message));
