import { asFailure } from './failure';
import type { FromWorker, ToWorker } from './lane';
import { instantiate } from './module';
import { createTasks, type Tasks } from './tasks';

const send = (message: FromWorker) => postMessage(message);
let tasks: Promise<Tasks>;

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if ('compiled' in data) {
    tasks = instantiate(data.compiled).then((core) => createTasks(core, (growth) => send({ growth })));
    return;
  }
  tasks
    .then((ready) => (ready[data.task] as (...args: unknown[]) => unknown)(...data.args))
    .then(
      (value) => send({ id: data.id, value }),
      (error) => {
        const { code, message, edges } = asFailure(error);
        send({ id: data.id, error: { code, message, edges } });
      },
    );
});
