/** Opening files, examples and earlier drafts. A refusal leaves the present model as it is. */
import { batch, signal } from '@preact/signals';
import { core } from '../core/core';
import { asFailure, refusal } from '../core/failure';
import { Lane } from '../core/lane';
import type { NamedBytes } from '../core/module';
import type { Example, OptionValues, Process } from '../core/types';
import type { SavedDraft } from '../storage/library';
import { galleryOpen, stage } from './app';
import { resumeDraft } from './autosave';
import { applyEdit, draftModel, openDraft, opening, request } from './draft';
import { stopWatching } from './live';
import { closePlan, keepPlan, shownPlan } from './plans';

const LARGEST_FILE_BYTES = 400e6; // the module's memory ends at 2 GB, and holds several copies while reading

/** Clears the options that name nodes, whose numbers change when a file is read another way. */
const UNNUMBERED = { start: null, 'single-pass': '', 'double-pass': '' };

export interface Source {
  files: NamedBytes[];
  options: OptionValues;
}

/** The name of what is being read. */
export const loading = signal<string | null>(null);
/** The files behind the draft, kept to be read again with other settings. */
export const source = signal<Source | null>(null);
export const refused = signal<{ message: string; source: Source | null } | null>(null);

const lane = new Lane();
export const cancelLoading = () => lane.stop();

async function load(name: string, from: Source | null, open: () => Promise<void> | void): Promise<void> {
  if (lane.busy) lane.stop();
  await Promise.resolve(); // lets a cancelled load finish first
  batch(() => {
    loading.value = name;
    refused.value = null;
  });
  try {
    await open();
  } catch (error) {
    const { code, message } = asFailure(error);
    if (code !== 'cancelled') refused.value = { message, source: from };
  } finally {
    if (!lane.busy) loading.value = null;
  }
}

/** Call once the new draft is open. */
function leaveLastModel(from: Source | null): void {
  stopWatching();
  closePlan();
  source.value = from;
  galleryOpen.value = false;
  stage.value = 'model';
}

function replaceDraft(from: Source | null, model: string, options: OptionValues, notes: string[]): void {
  batch(() => {
    openDraft(model, options, notes);
    leaveLastModel(from);
  });
}

export const openExample = (example: Example) =>
  load(example.title, null, async () => {
    replaceDraft(null, await lane.run('example', example.id, 1), { process: example.process }, []);
  });

export const openSaved = (saved: SavedDraft) =>
  load(saved.name, null, () => {
    resumeDraft(saved);
    leaveLastModel(null);
  });

/** `settings` carries the plan's options over, when a file is read again. */
export const readSource = (from: Source, settings: OptionValues = {}) =>
  load(from.files.map((file) => file.name).join(' and '), from, async () => {
    const { model, warnings } = await lane.run('read', from.files, from.options);
    replaceDraft(
      from,
      model,
      { ...settings, ...UNNUMBERED, process: from.options.process ?? 'auto' },
      warnings,
    );
  });

/** Makes an editable draft of the shown plan's model and options, and keeps the plan beside it. */
export function draftFromPlan(): void {
  const plan = shownPlan.value;
  if (!plan) return;
  batch(() => {
    openDraft(plan.model, plan.facts.options, []);
    stopWatching();
    source.value = null;
    galleryOpen.value = false;
  });
}

const isPlan = (file: NamedBytes) =>
  /"format"\s*:\s*"pathloom-plan"/.test(new TextDecoder().decode(file.bytes.subarray(0, 200)));

export async function openFiles(chosen: File[]): Promise<void> {
  const files: NamedBytes[] = [];
  for (const file of chosen) {
    if (file.size > LARGEST_FILE_BYTES) {
      throw refusal(
        `${file.name} is over ${LARGEST_FILE_BYTES / 1e6} MB, too large for a browser; use the command line`,
      );
    }
    files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  const [first] = files;
  if (!first) return;
  if (files.length === 1 && isPlan(first)) {
    return load(first.name, null, async () => {
      await keepPlan(new TextDecoder().decode(first.bytes));
      draftFromPlan();
      stage.value = 'plan';
    });
  }
  // The halves of a Node/Edge pair may come one after the other.
  const earlier = (refused.value?.source ?? source.value)?.files ?? [];
  if (files.length === 1 && earlier.length === 1 && earlier[0]?.name === core.companionName(first.name)) {
    files.push(...earlier);
  }
  return readSource({ files, options: {} });
}

/** A mesh or outline becomes another model for another process, so an unedited file is read again. */
export async function chooseProcess(process: Process): Promise<void> {
  const from = source.value;
  if (from && draftModel.value === opening.value?.model) {
    const options = { ...from.options, process };
    const { model, warnings } = await lane.run('read', from.files, options);
    source.value = { files: from.files, options };
    if (model !== draftModel.value)
      return openDraft(model, { ...request.value?.options, ...UNNUMBERED, process }, warnings);
  }
  applyEdit({ op: 'options', values: { process } });
}
