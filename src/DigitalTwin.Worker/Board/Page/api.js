// All talk with the worker. Addresses are relative, so that the board works under any path of a reverse proxy.

const READ_PATIENCE = 8000;

/** Longer than the worker waits for its disk and for a twin's verdict together. */
const WRITE_PATIENCE = 15_000;

export const SESSION = 'api/board/session';

/** The status and the body of the answer, or null if none came. */
async function ask(path, query, options, controller = new AbortController()) {
  const deadline = setTimeout(() => controller.abort(), options.method ? WRITE_PATIENCE : READ_PATIENCE);
  try {
    const response = await fetch(query ? `${path}?${new URLSearchParams(query)}` : path, { ...options, signal: controller.signal });
    return { status: response.status, ok: response.ok, body: response.status === 204 ? {} : await response.json() };
  } catch {
    return null;
  } finally {
    clearTimeout(deadline);
  }
}

export const read = (path, query, controller) => ask(path, query, {}, controller);

/** Makes a change, or throws with the reason and with whether the worker answered. Afterwards the board looks again at once. */
export async function write(method, path, query, body) {
  // The token is bound to whoever is signed in, who may have changed in another window.
  const session = await read(SESSION);
  const headers = { 'Content-Type': 'application/json', 'X-CSRF-Token': session?.body.antiforgeryToken ?? '' };
  const answer = session?.ok ? await ask(path, query, { method, headers, body: JSON.stringify(body) }) : session;
  dispatchEvent(new Event('board-changed'));
  if (answer?.ok) return answer.body;
  const reason = answer?.status === 401 && path !== SESSION ? 'You are no longer signed in.' : answer?.body.error;
  throw Object.assign(new Error(reason ?? 'The worker does not answer. Try again.'), { isRefusal: answer?.status < 500 });
}
