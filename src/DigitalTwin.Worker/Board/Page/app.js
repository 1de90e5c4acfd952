import { account, signInPage } from './account.js';
import { read } from './api.js';
import { clock } from './dates.js';
import { h, patch } from './dom.js';
import { number } from './format.js';
import { address, badge, empty, notice } from './parts.js';
import { site } from './site.js';
import { VIEWS } from './views.js';

const BETWEEN_POLLS = 2000;
const PARTS = {
  broker: 'Broker', storage: 'Storage', intake: 'Intake', publishing: 'Publishing', influx: 'InfluxDB', configuration: 'Configuration', webhooks: 'Webhooks',
  schedule: 'Schedule',
};

const [main, link, problems, tabs, user] = ['view', 'link', 'problems', 'tabs', 'account'].map(id => document.getElementById(id));
let timer, request, shown;

function currentPlace() {
  const keys = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const show = ['attention', 'running', 'waiting'].find(group => group === keys.show) ?? '';
  return { ...keys, show, search: keys.search ?? '', page: Math.min(Math.max(parseInt(keys.page) || 1, 1), 1e6) };
}

function showTabs(view, data) {
  patch(tabs, VIEWS.map(each => each.tab).filter(tab => tab && (tab.applies?.(data) ?? true)).map(({ label, href, count }) => h('a',
    { href, 'aria-current': label === (view.under ?? view.tab.label) && 'page' }, label, count?.(data) > 0 && h('span', number(count(data))))));
}

function showData(view, place, data) {
  Object.assign(site, { now: data.now, timeZone: data.timeZone, followsEvents: data.followsEvents, currency: data.currency, access: data.access });
  const faults = Object.entries(data.problems);
  patch(link, badge(faults.length ? { label: 'Needs a look', tone: 'due', icon: 'warning' } : { label: 'Live', tone: 'good', icon: 'check' }));
  patch(problems, faults.map(([part, text]) => notice('due', `${PARTS[part] ?? part}:`, text)));
  patch(user, account());
  showTabs(view, data);
  patch(main, view.render(data, place));
  document.title = `${view.title(data)} · DigitalTwin`;
  document.body.classList.remove('outdated');
  shown = { view, id: place.machine ?? place.order, time: data.now };
}

function showInstead(title, content) {
  patch(link);
  patch(problems);
  patch(main, content);
  document.title = `${title} · DigitalTwin`;
  document.body.classList.remove('outdated');
  shown = null;
}

function showUnknown(view, error) {
  const title = `${view.subject} not found`;
  showTabs(view, {});
  showInstead(title, empty(title, h('p', error), h('a.button', { href: '#' }, 'Show all machines')));
}

/** The form is left alone once it is there, since someone may be typing in it. */
function showSignIn() {
  if (document.getElementById('sign-in')) return;
  patch(tabs);
  patch(user);
  showInstead('Sign in', signInPage());
}

/** The last answer stays on show, marked as old: in an outage it is still the best there is. */
function showLost(view, place, cause = 'The worker does not answer.') {
  const isKept = shown?.view === view && shown.id === (place.machine ?? place.order);
  patch(link, badge({ label: 'Disconnected', tone: 'bad', icon: 'stop' }));
  patch(problems, notice('bad', cause, `${isKept ? `What you see is from ${clock(shown.time)} and may be out of date. ` : ''}The board keeps trying.`));
  document.title = 'Disconnected · DigitalTwin';
  document.body.classList.add('outdated');
  if (!isKept) {
    patch(main);
    shown = null;
  }
}

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  const mine = request = new AbortController();
  const place = currentPlace();
  const view = VIEWS.find(each => each.shows(place));
  const [path, query] = view.source(place);
  const answer = await read(path, query, mine);
  if (mine !== request) return;

  timer = setTimeout(() => document.hidden || refresh(), BETWEEN_POLLS);
  if (answer?.ok) showData(view, place, answer.body);
  else if (answer?.status === 401) showSignIn();
  else if (answer?.status === 404 && view.subject) showUnknown(view, answer.body.error);
  else showLost(view, place, answer?.body?.error);
}

main.addEventListener('input', event => {
  if (event.target.id !== 'search') return;
  const { view, show } = currentPlace();
  history.replaceState(null, '', address({ view, show, search: event.target.value }));
  refresh();
});
addEventListener('hashchange', () => {
  const search = document.getElementById('search');
  if (search) search.value = currentPlace().search;
  scrollTo(0, 0);
  refresh();
});
addEventListener('board-changed', refresh);
document.addEventListener('visibilitychange', () => document.hidden || refresh());
refresh();
