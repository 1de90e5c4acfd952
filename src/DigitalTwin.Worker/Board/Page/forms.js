import { fromWallTime, wallTime } from './dates.js';
import { h, patch } from './dom.js';
import { icon, notice } from './parts.js';
import { site } from './site.js';

/** A labelled control. The hint may be an element that the caller keeps up to date. */
export const field = (label, control, hint) => h('label.field', h('span', label), control, hint && h('small', hint));

export const numberInput = (name, properties) => h('input', { name, inputmode: 'decimal', autocomplete: 'off', ...properties });

export const timeInput = (name, { value, min, max = '9999-12-31T00:00Z', ...properties }) => h('input', {
  name, type: 'datetime-local', value: value && wallTime(value), min: min && wallTime(min), max: wallTime(max), ...properties,
});

export const choice = (name, options, chosen) =>
  h('select', { name, required: true }, options.map(([value, label]) => h('option', { value, selected: value === chosen }, label)));

export const zoneHint = () => `In the plant’s time (${site.timeZone.replaceAll('_', ' ')}).`;

export const timeOf = text => text ? fromWallTime(text) : undefined;

/** Takes a decimal point or a decimal comma. A browser's own number field would drop the comma, and read 0,25 as 25. */
export function numberOf(text) {
  const typed = text.trim().replace('−', '-');
  if (!typed) return undefined;
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(typed)) throw new Error(`“${typed}” can be read in two ways. Write ${typed.replace(',', '')} or ${typed.replace(',', '.')}.`);
  if (!/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(typed)) throw new Error(`“${typed}” is not a number. Write it without a unit or a thousands separator.`);
  return Number(typed.replace(',', '.'));
}

/** A form whose `submit` gets the values by name. What that throws is shown, and the values stay to be corrected. */
export function form({ fields, action, submit, cancel }) {
  const error = h('div.error', { role: 'alert' });
  const button = h('button.button.primary', { type: 'submit' }, action);
  const element = h('form', fields, error, h('footer', cancel && h('button.button', { type: 'button', onclick: cancel }, 'Cancel'), button));
  element.addEventListener('submit', async event => {
    event.preventDefault();
    button.disabled = true;
    patch(error);
    try {
      await submit(Object.fromEntries(new FormData(element)));
    } catch (refusal) {
      patch(error, notice('bad', null, refusal.message));
    } finally {
      button.disabled = false;
    }
  });
  return element;
}

/** Opens a form above the page, where no refresh can disturb it. It closes when `submit` has succeeded. */
export function openDialog({ title, about, submit, ...rest }) {
  const close = () => dialog.close();
  const dialog = h('dialog', { 'aria-labelledby': 'dialog-title' },
    h('header', h('h2', { id: 'dialog-title' }, title), about && h('p', about)),
    form({ ...rest, cancel: close, submit: async values => { await submit(values); close(); } }),
    h('button.close', { type: 'button', 'aria-label': 'Close', onclick: close }, icon('close')));
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
