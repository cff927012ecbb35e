import { useComputed, useSignal } from '@preact/signals';
import { dark } from '../state/app';
import { type OpenPart, showPart } from '../state/part';
import { brief, withUnit } from '../text/numbers';
import { LoadStatus } from '../panels/FileInput';
import { Button } from '../widgets/buttons';
import { Callout, Facts, Section } from '../widgets/layout';
import { LegendFigure, scaleColours } from './Legend';
import { View } from './View';
import type { Picture, Subject, Viewport } from './viewport';
import { CameraButtons } from './Workspace';

function PartPanel({ part }: { part: OpenPart }) {
  const layer = part.layer.value;
  return (
    <section class="side-panel" aria-label="Controls">
      <div class="scroller">
        <div class="section">
          <LoadStatus />
          <h2 class="plan-name">{part.facts.name}</h2>
          <Facts
            rows={[
              ['Layers', brief(part.facts.layers)],
              ['Hatch pitch', withUnit(part.facts.pitch_mm, 'mm')],
            ]}
          />
          <Callout tone="info">
            The plan of a whole part, shown as its file has it. The page does not verify, edit or share one.
          </Callout>
        </div>
        <Section title={`Layer ${layer.index + 1}`}>
          <Facts
            rows={[
              ['Height', `${brief(layer.z_mm, 5)} mm`],
              ['Hatch angle', withUnit(layer.angle_deg, '°')],
              ['Hatches', brief(layer.hatches)],
              ['Contours', brief(layer.contours)],
              ['Scanned length', withUnit(layer.length_mm, 'mm')],
            ]}
          />
        </Section>
      </div>
      <div class="next">
        <Button onClick={() => showPart(null)}>Close the part</Button>
      </div>
    </section>
  );
}

interface SliderProps {
  label: string;
  first: number;
  last: number;
  value: number;
  onInput: (value: number) => void;
}

function Slider({ label, first, last, value, onInput }: SliderProps) {
  return (
    <label class="inline long">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        min={first}
        max={last}
        value={value}
        onInput={(event) => onInput(event.currentTarget.valueAsNumber)}
      />
      <output>
        {brief(value)} of {brief(last)}
      </output>
    </label>
  );
}

export function PartScreen({ part }: { part: OpenPart }) {
  const travel = useSignal(false);
  const viewport = useSignal<Viewport | null>(null);
  const subject = useComputed((): Subject => ({
    kind: 'model',
    model: part.layer.value.model,
    options: { process: 'ccf' },
  }));
  const picture = useComputed((): Picture => {
    const [{ path }, step] = [part.layer.value, part.step.value];
    const display = {
      dark: dark.value,
      head: step < path.to.length,
      bed: true,
      travel: travel.value,
      layerZ: null,
    };
    return { subject: subject.value, frame: 'part', flat: false, path, step, display };
  });
  const adopt = (made: Viewport) => {
    viewport.value = made;
    return () => (viewport.value = null);
  };
  const steps = part.layer.value.path.to.length;
  return (
    <main class="studio">
      <PartPanel part={part} />
      <section class="workspace" aria-label="3D view">
        <div class="views">
          <View picture={picture} label="A layer of the part in 3D" onReady={adopt} />
          <CameraButtons viewport={viewport.value} />
          <LegendFigure
            title="Order (step)"
            stops={scaleColours('viridis')}
            low="1"
            middle=""
            high={brief(steps)}
            note=""
          />
        </div>
        <div class="timeline stack" role="group" aria-label="Timeline">
          <Slider
            label="Layer"
            first={1}
            last={part.facts.layers}
            value={part.chosenLayer.value + 1}
            onInput={(number) => part.showLayer(number - 1)}
          />
          <Slider
            label="Step"
            first={0}
            last={steps}
            value={part.step.value}
            onInput={(step) => (part.step.value = step)}
          />
          <label class="inline">
            <input
              type="checkbox"
              checked={travel.value}
              onChange={(event) => (travel.value = event.currentTarget.checked)}
            />
            Travel moves
          </label>
        </div>
      </section>
    </main>
  );
}
