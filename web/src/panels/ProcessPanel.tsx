import { catalogue } from '../core/core';
import type { DraftFacts, Process } from '../core/types';
import { attempt } from '../state/app';
import { chooseProcess } from '../state/loading';
import { processTab } from '../state/preview';
import { PROCESSES } from '../text/names';
import { Fold, Section } from '../widgets/layout';
import { DraftOptions, ResetOptions } from './DraftOptions';
import { PrintabilityNote } from './ModelPanel';
import { PatternTab } from './PatternTab';
import { WalkTab } from './WalkTab';

function SettingsTab({ facts }: { facts: DraftFacts }) {
  const specs = catalogue.plan.filter(({ group }) => group === facts.process);
  return (
    <>
      <Section title="Process">
        <div class="stack" role="group" aria-label="Printing process">
          {(Object.keys(PROCESSES) as Process[]).map((process) => (
            <button
              key={process}
              class="choice"
              aria-pressed={facts.process === process}
              onClick={() => attempt(chooseProcess(process))}
            >
              <strong>{PROCESSES[process].title}</strong>
              <small class="muted">{PROCESSES[process].about}</small>
            </button>
          ))}
        </div>
        <PrintabilityNote facts={facts} quiet />
      </Section>
      <Section title="Settings">
        <DraftOptions facts={facts} specs={specs.filter(({ expert }) => !expert)} />
        <Fold title="Expert settings">
          <DraftOptions facts={facts} specs={specs.filter(({ expert }) => expert)} />
        </Fold>
        <ResetOptions facts={facts} specs={specs} />
      </Section>
    </>
  );
}

const TABS = [
  { id: 'settings', title: 'Settings', Content: SettingsTab },
  { id: 'pattern', title: 'Local graph', Content: PatternTab },
  { id: 'walk', title: 'Step by hand', Content: WalkTab },
] as const;

export function ProcessPanel({ facts }: { facts: DraftFacts }) {
  const { Content } = TABS.find(({ id }) => id === processTab.value) ?? TABS[0];
  return (
    <>
      <div class="segments tabs" role="group" aria-label="Process views">
        {TABS.map(({ id, title }) => (
          <button key={id} aria-pressed={processTab.value === id} onClick={() => (processTab.value = id)}>
            {title}
          </button>
        ))}
      </div>
      <Content facts={facts} />
    </>
  );
}
