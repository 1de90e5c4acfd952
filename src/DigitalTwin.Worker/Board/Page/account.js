import { SESSION, write } from './api.js';
import { h } from './dom.js';
import { field, form, openDialog } from './forms.js';
import { button, icon } from './parts.js';
import { site } from './site.js';
import { attempt } from './toast.js';

const signIn = () => ({
  action: 'Sign in',
  fields: [
    field('Name', h('input', { name: 'name', required: true, autofocus: true, autocomplete: 'username', autocapitalize: 'none', spellcheck: 'false' })),
    field('Password', h('input', { name: 'password', type: 'password', required: true, autocomplete: 'current-password' })),
  ],
  submit: credentials => write('POST', SESSION, null, credentials),
});

const openSignIn = () => openDialog({ title: 'Sign in', about: 'To enter readings, and to answer jobs.', ...signIn() });

export const signInPage = () => h('section.card.gate', { id: 'sign-in' },
  h('header', h('h1', 'Sign in'), h('p', 'To see the plant and its jobs.')), form(signIn()));

/** Who is looking, for the head of the page. */
export function account() {
  const { user, mayWrite, signedIn, hasUsers } = site.access;
  return [
    user && h('span.user', icon('user'), h('bdi', user), !mayWrite && h('span.tag', 'Read-only')),
    signedIn ? button('Sign out', () => attempt(() => write('DELETE', SESSION))) : hasUsers && button('Sign in', openSignIn, { isMain: !user }),
  ];
}

/** Why there are no buttons, if there are none. */
export function whyNoButtons() {
  const { user, mayWrite, hasUsers } = site.access;
  if (mayWrite || user) return null;
  return hasUsers ? 'Sign in to answer them.' : ['To answer them here, add a user with ', h('code', 'digitaltwin user add'), '.'];
}
