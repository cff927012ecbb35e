/** The same previews, from the WebAssembly module and from the native build of the same source. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { instantiate } from '../../src/core/module';
import { createTasks } from '../../src/core/tasks';
import { root } from '../support/paths.js';

const core = await instantiate(
  await WebAssembly.compile(readFileSync(join(root, 'build/wasm/bin/pathloom.wasm'))),
);
const tasks = createTasks(core, () => undefined);

/** Where two answers differ. Ids and counts must be equal; reals may differ by the maths libraries' rounding. */
function differences(ours: unknown, theirs: unknown, path = ''): string[] {
  if (typeof ours === 'number' && typeof theirs === 'number') {
    const slack =
      Number.isInteger(ours) && Number.isInteger(theirs) ? 0 : 1e-5 * Math.max(1, Math.abs(theirs));
    return Math.abs(ours - theirs) <= slack ? [] : [`${path}: ${ours} and ${theirs}`];
  }
  if (typeof ours !== 'object' || typeof theirs !== 'object' || !ours || !theirs) {
    return ours === theirs ? [] : [`${path}: ${ours} and ${theirs}`];
  }
  const keys = new Set([...Object.keys(ours), ...Object.keys(theirs)]);
  return [...keys].flatMap((key) =>
    differences(Reflect.get(ours, key), Reflect.get(theirs, key), `${path}/${key}`),
  );
}

test.each(core.catalogue().examples)('$id has the same encodings and rewards', ({ id, process }) => {
  const request = { model: tasks.example(id, 1).trim(), options: { process } };
  const questions = ['walk look 0'];
  let walk = tasks.walk(request, 'look', 0);
  const answers: object[] = [walk];
  // The moves are named, so that a tie between two rewards cannot send the builds different ways.
  const byNode = (answer: typeof walk) => ({
    ...answer,
    moves: answer.moves.toSorted((a, b) => a.to - b.to),
  });
  for (let step = 0; step < 60; step++) {
    const [from, to] = [walk.position, walk.moves[0].to];
    walk = tasks.walk(request, 'go', to);
    questions.push(`walk go ${to}`, `pattern ${to} ${from}`);
    answers.push(walk, tasks.pattern(request, to, from));
  }

  const input = [request.model, JSON.stringify(request.options), ...questions].join('\n');
  const output = execFileSync(join(root, 'build/tests/bin/preview_probe'), { input, maxBuffer: 1e9 });
  const native = output
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const ordered = (list: object[]) =>
    list.map((answer) => ('moves' in answer ? byNode(answer as typeof walk) : answer));
  expect(native).toHaveLength(121);
  expect(differences(ordered(answers), ordered(native)).slice(0, 5)).toEqual([]);
  expect(differences(answers[2], native[4])).not.toEqual([]);
});
