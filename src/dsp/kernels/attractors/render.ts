// Takes listed orbits through the integrator, the pickup, the tapes and the decimator.

import { playTapes } from '../calm/heads';
import { record } from '../calm/recording';
import { Coupling, receiveCoupling } from '../coupling';
import { decimate, factorOf, stepsOf } from '../decimator';
import { groupsOf, signalOf } from '../lanes';
import { loadAt, scale, storeAt, VECTOR } from '../simd';
import { oversampled } from '../steps';
import { findCentroids } from './centroid';
import { integrate, setFactor } from './integrator';
import { BUNDLE } from './orbit';
import { pickUp } from './pickup';

/** Flags for what a span has to do. */
export enum Task {
  Integrate = 1,
  PlayTapes = 2,
  SurveyTapes = 4,
  FindCentroids = 8,
}

/** Renders the listed oscillators, which come in order of falling oversampling factor. */
export function renderAttractors(system: i32, count: i32, frames: i32, tasks: Task): void {
  const hasLive = (tasks & Task.Integrate) != 0;
  const groups = groupsOf(count);
  const coupling = receiveCoupling(count, frames);
  for (let first = 0; first < groups; first += BUNDLE) {
    const members = min(BUNDLE, groups - first);
    for (let member = 0; member < members; member++) setFactor(member, factorOf(first + member));
    if (hasLive) integrate(system, first, members, frames, coupling);
    for (let member = 0; member < members; member++) {
      const group = first + member;
      const factor = factorOf(group);
      if (hasLive) pickUp(group, member, frames, frames * factor, stepsOf(group));
      if (tasks & Task.FindCentroids) findCentroids(group, member, 0, frames * factor);
      if (tasks & Task.PlayTapes) {
        playTapes(group, stepsOf(group), frames, factor, hasLive, (tasks & Task.SurveyTapes) != 0, coupling);
      }
      decimate(group, frames);
    }
  }
}

/** Advances up to a bundle of listed orbits without making sound, one step a frame. */
export function flow(system: i32, count: i32, steps: i32): void {
  const members = groupsOf(count);
  for (let member = 0; member < members; member++) setFactor(member, 1);
  integrate(system, 0, members, steps, Coupling.None);
}

/** Adds one turn of `steps` steps to each listed tape, of which there may be up to a bundle. */
export function recordTurn(system: i32, count: i32, steps: i32, stride: i32): void {
  flow(system, count, steps);
  for (let group = 0; group < groupsOf(count); group++) {
    pickUp(group, group, steps, steps, oversampled);
    record(group, oversampled, steps, stride);
  }
}

/** Runs the first listed orbit on without sound, and returns the mean of what its pickup reads. */
export function measureDc(system: i32, steps: i32): f32 {
  flow(system, 1, steps);
  pickUp(0, 0, steps, steps, oversampled);
  let sum: f32 = 0;
  for (let step = 0; step < steps; step++) sum += load<f32>(oversampled + step * VECTOR);
  return sum / f32(steps);
}

/** Runs the first listed orbit on without sound, and leaves the point where it ends as its centroid. */
export function locateOrbit(system: i32, steps: i32): void {
  flow(system, 1, steps);
  findCentroids(0, 0, steps - 1, steps);
}

/** Fades a rendered span up or down, as `direction` is 1 or −1. It starts `from` frames above silence, out of `length`. */
export function fadeSignals(count: i32, frames: i32, from: i32, direction: i32, length: i32): void {
  for (let frame = 0; frame < frames; frame++) {
    const x = max<f32>(0, min<f32>(1, f32(from + direction * frame) / f32(length)));
    for (let group = 0; group < groupsOf(count); group++) {
      storeAt(signalOf(group), frame, scale(x * x * (3 - 2 * x), loadAt(signalOf(group), frame)));
    }
  }
}
