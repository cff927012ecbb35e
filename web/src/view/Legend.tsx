import { core } from '../core/core';
import { colouring, colourRange, exaggeration } from '../state/inspection';
import { brief, readableUnit } from '../text/numbers';

export const scaleColours = (scale: string) =>
  core.colourStops(scale).map((rgb) => `#${rgb.toString(16).padStart(6, '0')}`);

/** A scale of two colours is two classes, with nothing between. */
export const gradientStops = (colours: string[]) =>
  colours.map((colour, index): [number, string] => [
    colours.length === 2 ? 0.5 : index / (colours.length - 1),
    colour,
  ]);

export function legendOf() {
  const { id, title, scale } = colouring.value;
  const [low, high] = colourRange.value;
  const { unit, number } = readableUnit(colouring.value.unit, high);
  return {
    title: id === 'order' ? 'Order (step)' : unit ? `${title} (${unit})` : title,
    stops: scaleColours(scale),
    low: id === 'passes' ? 'Once' : number(low),
    high: id === 'passes' ? 'Twice' : number(high),
    middle: id === 'passes' ? '' : number(id === 'order' ? Math.round((low + high) / 2) : (low + high) / 2),
    note: id === 'sag' ? `drawn ×${brief(exaggeration.value)}` : '',
  };
}

export const Legend = () => <LegendFigure {...legendOf()} />;

export function LegendFigure({ title, stops, low, middle, high, note }: ReturnType<typeof legendOf>) {
  const bands = gradientStops(stops)
    .map(([share, colour]) => `${colour} ${100 * share}%`)
    .join();
  return (
    <figure class="legend" aria-label="Legend">
      <figcaption>
        {title} <span class="muted">{note}</span>
      </figcaption>
      <div class="legend-bar" style={{ background: `linear-gradient(to right, ${bands})` }} />
      <div class="legend-ticks">
        <span>{low}</span>
        <span>{middle}</span>
        <span>{high}</span>
      </div>
    </figure>
  );
}
