import { write } from './api.js';
import { confirmation } from './toast.js';

const ID_BYTES = 6;

/** The last message that got no answer. It may have arrived, so a second try has the same id and counts only once. */
let unanswered;

const newId = () => `board-${Array.from(crypto.getRandomValues(new Uint8Array(ID_BYTES)), byte => byte.toString(16).padStart(2, '0')).join('')}`;

async function post(machine, kind, fields) {
  const content = JSON.stringify([machine, kind, fields]);
  const id = unanswered?.content === content ? unanswered.id : newId();
  unanswered = null;
  try {
    await write('POST', `api/board/machine/${kind}`, { id: machine }, { ...fields, id });
    return id;
  } catch (failure) {
    unanswered = failure.isRefusal ? null : { content, id };
    throw failure;
  }
}

export async function withdraw(machine, target) {
  await post(machine, 'withdraw', { target });
  confirmation(`Taken back. ${machine} is as if that had never been entered.`);
}

/** Tells a machine's twin something, says so, and offers to take it back. */
export async function send(machine, kind, fields, said) {
  const id = await post(machine, kind, fields);
  confirmation(said, () => withdraw(machine, id));
}
