import { h, patch } from './dom.js';
import { clock } from './format.js';
import { machineView } from './machine.js';
import { address, badge, empty, notice } from './parts.js';
import { PAGE_SIZE, plantView } from './plant.js';

const BETWEEN_POLLS = 2000;
const PATIENCE = 8000;
const PARTS = { broker: 'Broker', storage: 'Storage', intake: 'Intake', publishing: 'Publishing', influx: 'InfluxDB', configuration: 'Configuration' };

const [view, link, problems] = ['view', 'link', 'problems'].map(id => document.getElementById(id));
let timer, request, shown;

function currentPlace() {
  const keys = new URLSearchParams(location.hash.slice(1));
  const show = ['attention', 'running', 'waiting'].find(group => group === keys.get('show')) ?? '';
  return { machine: keys.get('machine'), show, search: keys.get('search') ?? '', page: Math.min(Math.max(parseInt(keys.get('page')) || 1, 1), 1e6) };
}

const sourceOf = place => place.machine
  ? `api/board/machine?${new URLSearchParams({ id: place.machine })}`
  : `api/board?${new URLSearchParams({ show: place.show || 'all', search: place.search, offset: (place.page - 1) * PAGE_SIZE, limit: PAGE_SIZE })}`;

function showData(place, data) {
  const faults = Object.entries(data.problems);
  patch(link, badge(faults.length ? { label: 'Needs a look', tone: 'due', icon: 'warning' } : { label: 'Live', tone: 'good', icon: 'check' }));
  patch(problems, faults.map(([part, text]) => notice('due', `${PARTS[part] ?? part}:`, text)));
  patch(view, place.machine ? machineView(data) : plantView(data, place));
  const attention = data.totals?.attention ? `(${data.totals.attention}) ` : '';
  document.title = `${attention}${place.machine ? data.machine : 'Plant'} · DigitalTwin`;
  document.body.classList.remove('outdated');
  shown = { machine: place.machine, time: data.now };
}

function showUnknown(error) {
  patch(link);
  patch(problems);
  patch(view, empty('Machine not found', h('p', error), h('a.button', { href: '#' }, 'Show all machines')));
  document.body.classList.remove('outdated');
  shown = null;
}

/** The last answer stays on show, marked as old: in an outage it is still the best there is. */
function showLost(place, cause = 'The worker does not answer.') {
  const isKept = shown?.machine === place.machine;
  patch(link, badge({ label: 'Disconnected', tone: 'bad', icon: 'stop' }));
  patch(problems, notice('bad', cause, `${isKept ? `What you see is from ${clock(shown.time)} and may be out of date. ` : ''}The board keeps trying.`));
  document.title = 'Disconnected · DigitalTwin';
  document.body.classList.add('outdated');
  if (!isKept) {
    patch(view);
    shown = null;
  }
}

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  const mine = request = new AbortController();
  const place = currentPlace();
  const deadline = setTimeout(() => mine.abort(), PATIENCE);
  const answer = await fetch(sourceOf(place), { signal: mine.signal })
    .then(async response => ({ status: response.status, body: await response.json() }))
    .catch(() => null);
  clearTimeout(deadline);
  if (mine !== request) return;

  timer = setTimeout(() => document.hidden || refresh(), BETWEEN_POLLS);
  if (answer?.status === 200) showData(place, answer.body);
  else if (answer?.status === 404 && place.machine) showUnknown(answer.body.error);
  else showLost(place, answer?.body?.error);
}

view.addEventListener('input', event => {
  history.replaceState(null, '', address({ show: currentPlace().show, search: event.target.value }));
  refresh();
});
addEventListener('hashchange', () => {
  const search = document.getElementById('search');
  if (search) search.value = currentPlace().search;
  scrollTo(0, 0);
  refresh();
});
document.addEventListener('visibilitychange', () => document.hidden || refresh());
refresh();
