/** A whole metal part's plan, as `pathloom part` writes it. It is only looked at, one layer at a time. */
import { batch, signal } from '@preact/signals';
import { Lane } from '../core/lane';
import { latestOnly } from '../core/latest';
import type { PartFacts, PartLayer } from '../core/types';
import { reportError } from './app';

export class OpenPart {
  readonly chosenLayer = signal(0);
  readonly layer;
  /** How many of the layer's tracks are scanned. */
  readonly step;

  private constructor(
    private readonly lane: Lane,
    readonly facts: PartFacts,
    first: PartLayer,
  ) {
    this.chosenLayer.value = first.index;
    this.layer = signal(first);
    this.step = signal(first.path.to.length);
  }

  static async open(bytes: Uint8Array): Promise<OpenPart> {
    const lane = new Lane();
    try {
      const facts = await lane.run('openPart', bytes);
      return new OpenPart(lane, facts, await lane.run('partLayer', Math.floor(facts.layers / 2)));
    } catch (error) {
      lane.stop();
      throw error;
    }
  }

  private readonly fetchLayer = latestOnly(async (index: number) => {
    try {
      const layer = await this.lane.run('partLayer', index);
      batch(() => {
        this.layer.value = layer;
        this.step.value = layer.path.to.length;
      });
    } catch (error) {
      if (shownPart.value === this) reportError(error);
    }
  });

  showLayer(index: number): void {
    this.chosenLayer.value = index;
    this.fetchLayer(index);
  }

  close(): void {
    this.lane.stop();
  }
}

export const shownPart = signal<OpenPart | null>(null);

export function showPart(part: OpenPart | null): void {
  shownPart.value?.close();
  shownPart.value = part;
}
