import { jobsView } from './jobs.js';
import { machineView } from './machine.js';
import { orderView } from './order.js';
import { PAGE_SIZE, plantView } from './plant.js';
import { weekView } from './week.js';

/**
 * The board's views. The first whose `shows` takes the address is shown.
 *   source(place): the route that feeds it, and its query
 *   render(data, place), title(data): its contents, and the window's title
 *   tab: its entry in the navigation, if it has one, as { label, href, count(data), applies(data) }
 *   under: the label of the tab that it belongs under, if it has none of its own
 *   subject: what it shows one of, if that may not exist
 */
export const VIEWS = [
  {
    shows: place => !place.machine && !place.order && !VIEWS.some(other => other.tab?.href === `#view=${place.view}`),
    tab: { label: 'Plant', href: '#' },
    source: place => ['api/board', { show: place.show || 'all', search: place.search, offset: (place.page - 1) * PAGE_SIZE, limit: PAGE_SIZE }],
    render: plantView,
    title: data => `${data.totals.attention ? `(${data.totals.attention}) ` : ''}Plant`,
  },
  {
    shows: place => place.machine,
    under: 'Plant',
    subject: 'Machine',
    source: place => ['api/board/machine', { id: place.machine }],
    render: machineView,
    title: data => data.machine,
  },
  {
    shows: place => place.order,
    under: 'Jobs',
    subject: 'Work order',
    source: place => ['api/board/order', { id: place.order }],
    render: orderView,
    title: data => data.order.id,
  },
  {
    shows: place => place.view === 'jobs',
    tab: { label: 'Jobs', href: '#view=jobs', count: data => data.jobsToday },
    source: place => ['api/board/jobs', { search: place.search }],
    render: jobsView,
    title: data => `${data.jobsToday ? `(${data.jobsToday}) ` : ''}Jobs`,
  },
  {
    shows: place => place.view === 'week',
    tab: { label: 'Week', href: '#view=week', applies: data => data.hasSchedule },
    source: place => ['api/board/week', { page: place.page }],
    render: weekView,
    title: () => 'Week',
  },
];
