import { FastForward, RotateCcw, StepBack, StepForward, ZoomIn } from 'lucide-preact';
import { useRef } from 'preact/hooks';
import { catalogue } from '../core/core';
import type { DraftFacts, MovePreview, Process, Walk } from '../core/types';
import { attempt } from '../state/app';
import { edit, newGesture } from '../state/draft';
import { consideredMove, consideredNode, stepByHand, walk, walkError, walkTasks } from '../state/preview';
import { capitalised, optionTitle, sentence } from '../text/names';
import { brief, counted, withUnit } from '../text/numbers';
import { mainViewport } from '../view/pictures';
import { Button, IconButton } from '../widgets/buttons';
import { Callout, Section } from '../widgets/layout';
import { StateMatrices } from '../widgets/PatternFigures';

import { DraftOptions } from './DraftOptions';

const LEAP_STEPS = 25;
const LARGEST_WEIGHT = 10; // of the slider; the settings take more

function cause(move: MovePreview, process: Process): string {
  if (move.collides) return 'No tilt of the head is free';
  if (!move.legal && process === 'lpbf') return `Held back at ${withUnit(move.measure, 'K')}`;
  if (!move.legal) return 'Held back: it would spoil what is left to print';
  if (process === 'ccf') return `Turns ${withUnit(move.measure, '°')}`;
  if (process === 'lpbf') return `Heat ${withUnit(move.measure, 'K')}`;
  return `Sag ${withUnit(move.measure, 'mm')} · tilt ${withUnit(move.tilt_deg, '°')}`;
}

function Moves({ now, process }: { now: Walk; process: Process }) {
  return (
    <ul class="moves" aria-label="Moves">
      {now.moves.map((move) => {
        const consider = () => (consideredNode.value = move.to);
        const kind = move.collides ? 'collides' : move.legal ? 'legal' : 'barred';
        return (
          <li key={move.to}>
            <button
              class={`move ${kind} ${move === consideredMove.value ? 'considered' : ''}`}
              onPointerEnter={consider}
              onFocus={consider}
              onClick={() => move.legal && attempt(stepByHand('go', move.to))}
            >
              <strong>To node {move.to}</strong>
              <strong class="total">{brief(move.total)}</strong>
              <small class="cause">{cause(move, process)}</small>
              {move.blocked_axis && (
                <small class="problem">
                  Unturned, the head would hit{' '}
                  {move.struts_hit.length > 0
                    ? counted(move.struts_hit.length, 'strut')
                    : 'the bed or its own trail'}
                </small>
              )}
              <small class="terms">
                {now.terms.map(
                  (term, index) =>
                    term && <span key={term}>{`${capitalised(term)} ${brief(move.terms[index])}`}</span>,
                )}
              </small>
            </button>
          </li>
        );
      })}
    </ul>
  );
}

function Weights({ facts }: { facts: DraftFacts }) {
  const gesture = useRef(0);
  const specs = catalogue.plan.filter(
    // The weight of strokes acts on jumps, not on any move listed here.
    ({ name, group }) => group === facts.process && name.endsWith('-weight') && name !== 'stroke-weight',
  );
  return specs.map(({ name, help }) => (
    <label key={name} class="inline weight" title={help}>
      <span>{optionTitle(name)}</span>
      <input
        type="range"
        aria-label={optionTitle(name)}
        min={0}
        max={Math.max(LARGEST_WEIGHT, Number(facts.options[name]))}
        step={0.1}
        value={Number(facts.options[name])}
        onInput={(event) =>
          edit(
            { op: 'options', values: { [name]: event.currentTarget.value } },
            (gesture.current ||= newGesture()),
          )
        }
        onChange={() => (gesture.current = 0)}
      />
      <output>{facts.options[name]}</output>
    </label>
  ));
}

export function WalkTab({ facts }: { facts: DraftFacts }) {
  const now = walk.value;
  if (!now) {
    return (
      <Section title="Rewards">
        {walkError.value ? (
          <Callout tone="error">{sentence(walkError.value)}</Callout>
        ) : (
          <Callout tone="busy">Preparing the print…</Callout>
        )}
      </Section>
    );
  }
  const progress = (
    <small class="muted">
      {walkTasks.value > 0 && <span class="spinner late" />} {counted(now.path.to.length, 'step')} · at node{' '}
      {now.position}
    </small>
  );
  return (
    <>
      <Section title="Rewards" aside={progress}>
        <Weights facts={facts} />
        <div class="row">
          <IconButton
            icon={RotateCcw}
            label="Start again"
            disabled={!now.can_go_back}
            onClick={() => attempt(stepByHand('reset'))}
          />
          <IconButton
            icon={StepBack}
            label="Take back"
            disabled={!now.can_go_back}
            onClick={() => attempt(stepByHand('back'))}
          />
          <Button icon={StepForward} disabled={now.finished} onClick={() => stepByHand('best', 1)}>
            Take the best
          </Button>
          <IconButton
            icon={FastForward}
            label={`Take the best ${LEAP_STEPS} times`}
            disabled={now.finished}
            onClick={() => attempt(stepByHand('best', LEAP_STEPS))}
          />
          <IconButton
            icon={ZoomIn}
            label="Zoom to the tool"
            onClick={() => mainViewport.value?.fit(now.pattern.nodes)}
          />
        </div>
        {now.finished ? (
          <Callout tone="good">The whole model is printed.</Callout>
        ) : (
          <Moves now={now} process={facts.process} />
        )}
      </Section>
      <Section title="State here">
        <StateMatrices pattern={now.pattern} />
      </Section>
      <Section title="Rules">
        <DraftOptions facts={facts} specs={catalogue.plan.filter(({ name }) => name === 'shaping')} />
        <small class="muted">
          Off, the outlook term goes and fewer moves are held back. A change begins the path again.
        </small>
      </Section>
    </>
  );
}
