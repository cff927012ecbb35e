/** Keeps the draft in the browser after every edit, so that neither a reload nor another tab loses one. */
import { effect, signal, untracked } from '@preact/signals';
import { library, randomId, type SavedDraft } from '../storage/library';
import { smallValue } from '../storage/small_values';
import { draft, openDraft, opening, request } from './draft';

export const saveState = signal<'saved' | 'saving' | 'failed'>('saved');
export const draftId = signal<string | null>(null);

/** One opened draft's place in the library. */
interface Slot {
  id: string;
  stamp: string;
  edited: boolean;
  unsaved: SavedDraft | null;
}

/** IndexedDB may not finish while the page unloads; sessionStorage does. */
const lastMoment = smallValue<SavedDraft>('sessionStorage', 'pathloom.unsaved.1');
let slot: Slot | null = null;
let resumed: SavedDraft | null = null;
let writes = Promise.resolve();

async function write(target: Slot): Promise<void> {
  const record = target.unsaved;
  if (!record) return;
  // If another tab has saved this draft meanwhile, both versions are kept.
  while (!(await library.saveDraft({ ...record, id: target.id }, target.stamp))) target.id = randomId();
  target.stamp = record.stamp;
  if (target.unsaved === record) target.unsaved = null;
  if (target !== slot || target.unsaved) return;
  draftId.value = target.id;
  saveState.value = 'saved';
  lastMoment.write(null);
}

function enqueue(work: () => Promise<void>): void {
  writes = writes.then(work).catch(() => void (saveState.value = 'failed'));
}

async function forgetIfUntouched(left: Slot): Promise<void> {
  if (!left.edited && (await library.draft(left.id))?.stamp === left.stamp)
    await library.deleteDraft(left.id);
}

export function resumeDraft(saved: SavedDraft): void {
  resumed = saved;
  try {
    openDraft(saved.model, saved.options, saved.notes);
  } finally {
    resumed = null;
  }
}

/** Reopens what this tab had before a reload. */
export async function restoreDraft(id: string | null): Promise<void> {
  const stored = id ? await library.draft(id).catch(() => undefined) : undefined;
  const unsaved = lastMoment.read();
  if (!unsaved) return stored && resumeDraft(stored);
  // The stash has the stamp that it was to replace, but its own write may have got through after all.
  resumeDraft(stored?.saved === unsaved.saved ? stored : unsaved);
}

export function startAutosave(): void {
  let slotOpening = opening.peek();
  effect(() => {
    const [current, opened] = [request.value, opening.value];
    const facts = untracked(() => draft.value);
    if (!current || !opened || !facts) return;
    if (opened === slotOpening && slot) {
      slot.edited = true;
    } else {
      const left = slot;
      if (left && left.id !== resumed?.id) enqueue(() => forgetIfUntouched(left));
      slot = {
        id: resumed?.id ?? randomId(),
        stamp: resumed?.stamp ?? '',
        edited: resumed?.edited ?? false,
        unsaved: null,
      };
      slotOpening = opened;
    }
    const target = slot;
    const { id, edited } = target;
    const { name, process } = facts;
    target.unsaved = {
      version: 1,
      id,
      stamp: randomId(),
      saved: new Date().toISOString(),
      edited,
      name,
      process,
      ...current,
      notes: opened.notes,
    };
    draftId.value = id;
    saveState.value = 'saving';
    enqueue(() => write(target));
  });

  const stash = () => !slot?.unsaved || lastMoment.write({ ...slot.unsaved, stamp: slot.stamp });
  addEventListener('pagehide', stash);
  addEventListener('beforeunload', (event) => {
    if (!stash()) event.preventDefault();
  });
}
