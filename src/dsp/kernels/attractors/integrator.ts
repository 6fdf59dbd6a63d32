// Runs orbits on a compiled system, under a phase-locked loop. Only the clock is steered, so the chaos is the system's own.
import { Coupling } from '../coupling';
import { allocate } from '../heap';
import { allocateRecords, gather, recordAt, recordSize, scatter } from '../lanes';
import { MAX_OVERSAMPLING, MAX_SPAN, OSCILLATOR_SLOTS, VOICE_SLOTS } from '../limits';
import {
  add,
  confine,
  countDown,
  div,
  LANES,
  loadAt,
  madd,
  magnitude,
  mul,
  scale,
  splat,
  storeAt,
  sub,
  VECTOR,
  wrap,
} from '../simd';
import { trace } from '../steps';
import { applyForce, beginForcing, modulateClock } from './forcing';
import { BUNDLE, Orbit } from './orbit';

/** After the oscillators' own slots come two for each one's tapes, one that anything may use for a moment, and then the LFOs'. */
export const FIRST_TAPE_SLOT: i32 = OSCILLATOR_SLOTS;
export const SCRATCH_SLOT: i32 = 3 * OSCILLATOR_SLOTS;
export const FIRST_LFO_SLOT: i32 = SCRATCH_SLOT + 1;
/** Eight variables, and room for the phases that stand in for time and angles. */
export const MOST_STATES: i32 = 12;
/** Vectors after a gathered orbit, in which its system keeps what it does not work out at every step. */
export const HELD_VALUES: i32 = 48;
export const MAX_STEPS: i32 = MAX_SPAN * MAX_OVERSAMPLING;
/** The output's curvature is sampled this many times less than a turn ahead. */
export const LOOK_AHEAD_STEPS: i32 = 64;
export const MOST_SYSTEMS: i32 = 32;

/** Ten corrections a turn or more, since no locked system takes under 40 steps a turn. */
const STEPS_PER_STEER: i32 = 4;
/** Keeps the clock between 0.3 and 2.1 times its mean rate. */
const MAX_PULL: f32 = 0.45;
/** How fast, in a turn, `drift` follows the output's mean. */
const CENTRING: f32 = 1.0 / 32;
const TURN: f32 = 2 * Mathf.PI;

/** The phase detector takes the angle of (u̇, −ü/ω), which turns once for each peak of u, or of (u̇, ω(u − mean)). */
export enum Detector {
  None,
  Peaks,
  Crossings,
}

/** What is heard and shown of four orbits after a step. */
@final
@unmanaged
export class Point {
  out: v128;
  x: v128;
  y: v128;
  z: v128;
}

/** Each of four LFOs has one for each voice and one for all. */
export const orbits: usize = allocateRecords<Orbit<f32>>(FIRST_LFO_SLOT + 4 * (VOICE_SLOTS + 1));
const STRIDE: i32 = LANES * recordSize<Orbit<f32>>() + HELD_VALUES * VECTOR;
const lanes: usize = allocate(BUNDLE * STRIDE);
const factors: usize = memory.data(BUNDLE * 4, 4);
/** For each member, while it is coupled: its step and its lock as they would be without. */
const freeSteps: usize = memory.data(BUNDLE * VECTOR, 16);
const freeLocks: usize = memory.data(BUNDLE * VECTOR, 16);
/** A `Detector` for each system. System n has its two functions at 2n + 1 and 2n + 2 in the table. */
export const detectors: usize = memory.data(MOST_SYSTEMS * 4, 4);

export function orbitAt(slot: i32): Orbit<f32> {
  return recordAt<Orbit<f32>>(orbits, slot);
}

/** A gathered member of the bundle. */
export function orbitOf(member: i32): Orbit<v128> {
  return changetype<Orbit<v128>>(lanes + member * STRIDE);
}

export function pointAt(step: i32, member: i32): Point {
  return changetype<Point>(trace + (step * BUNDLE + member) * offsetof<Point>());
}

function factorAt(member: i32): i32 {
  return load<i32>(factors + member * 4);
}

/** Sets how many steps a frame a member of the next bundle takes. */
export function setFactor(member: i32, factor: i32): void {
  store<i32>(factors + member * 4, factor);
}

function offsetOf(orbit: Orbit<v128>): v128 {
  return sub(sub(orbit.value, orbit.centre), orbit.drift);
}

/** The angle is measured around a diamond, which needs no arctangent. */
function detectPhase(orbit: Orbit<v128>, detector: Detector): void {
  const radian = scale(1 / TURN, orbit.period);
  const cosine = mul(radian, orbit.slope);
  const sine =
    detector == Detector.Peaks
      ? mul(scale(f32(LOOK_AHEAD_STEPS) / TURN, radian), sub(orbit.slope, orbit.slopeAhead))
      : offsetOf(orbit);
  const radius = add(add(magnitude(cosine), magnitude(sine)), splat(1e-20));
  orbit.phase = v128.xor(scale(0.25, sub(splat(1), div(cosine, radius))), v128.and(sine, splat(-0.0)));
  // An orbit at rest may be far from its mean, so there only the slope tells.
  orbit.swing = detector == Detector.Peaks ? radius : magnitude(cosine);
}

/** Returns the factor on the clock's rate. */
function lock(orbit: Orbit<v128>, detector: Detector, offset: v128, turns: v128): v128 {
  if (detector == Detector.Crossings) orbit.drift = madd(orbit.drift, scale(CENTRING, turns), offset);
  const nearest = wrap(sub(orbit.reference, orbit.phase));
  const unwrapped = add(nearest, f32x4.nearest(sub(orbit.error, nearest)));
  const error = v128.bitselect(unwrapped, nearest, f32x4.lt(magnitude(unwrapped), orbit.slip));
  orbit.error = error;
  orbit.reference = wrap(add(orbit.reference, turns));
  // (1 + e/2)² stands in for exp(e).
  const root = add(splat(1), confine(mul(scale(0.5, orbit.lock), error), splat(MAX_PULL)));
  return mul(root, root);
}

/** Sets the length of the next `steps` steps, each `share` of a frame. */
function steer(orbit: Orbit<v128>, detector: Detector, share: f32, steps: i32): void {
  const turns = scale(share, orbit.rate);
  const offset = offsetOf(orbit);
  let step = mul(turns, orbit.period);
  if (detector != Detector.None) step = mul(step, lock(orbit, detector, offset, scale(f32(steps), turns)));
  // NaN fails the comparison too.
  const inside = f32x4.lt(magnitude(offset), orbit.bound);
  orbit.step = v128.and(step, inside);
  orbit.escaped = v128.andnot(splat(1), inside);
}

/** Ramps the knobs and the period, since a step in every span would buzz. */
function ramp(orbit: usize, frames: f32): void {
  const values = orbit + offsetof<Orbit<v128>>('knob');
  const slopes = orbit + offsetof<Orbit<v128>>('knobSlope');
  for (let at = 0; at < 5; at++) storeAt(values, at, madd(loadAt(values, at), splat(frames), loadAt(slopes, at)));
}

/** Scales the slopes of a ramp that ends within the next `frames`, or with 0 frames left clears them. */
function fitRamp(orbit: Orbit<v128>, frames: i32): void {
  const slopes = changetype<usize>(orbit) + offsetof<Orbit<v128>>('knobSlope');
  const share = f32x4.pmin(splat(1), scale(1 / f32(frames), orbit.ramp));
  for (let at = 0; at < 5; at++) storeAt(slopes, at, mul(share, loadAt(slopes, at)));
  orbit.ramp = countDown(orbit.ramp, frames);
}

/** B acts between the steps, so they are taken one at a time. */
function advanceCoupled(system: i32, first: i32, members: i32, from: i32, to: i32, coupling: Coupling): void {
  for (let member = 0; member < members; member++) storeAt(freeSteps, member, orbitOf(member).step);
  for (let step = from; step < to; step++) {
    for (let member = 0; member < members; member++) {
      const orbit = orbitOf(member);
      const factor = factorAt(member);
      const frame = step / factor;
      if (coupling & Coupling.Fm)
        modulateClock(orbit, first + member, frame, loadAt(freeSteps, member), 1 / f32(factor));
      if (coupling & Coupling.Force) applyForce(orbit, first + member, member, frame);
    }
    call_indirect<void>(2 * system + 2, lanes, lanes + members * STRIDE, pointAt(step, 0), pointAt(step + 1, 0));
  }
}

/** Members come in order of falling factor, so the last one always finishes first. */
function run(system: i32, first: i32, members: i32, frames: i32, ramps: bool, coupling: Coupling): void {
  const detector = load<i32>(detectors + system * 4);
  for (let step = 0; members > 0; ) {
    const last = frames * factorAt(members - 1);
    const steps = min(STEPS_PER_STEER, last - step);
    const end = lanes + members * STRIDE;
    for (let member = 0; ramps && member < members; member++) {
      ramp(lanes + member * STRIDE, f32(steps) / f32(factorAt(member)));
    }
    call_indirect<void>(2 * system + 1, lanes, end, 0, 0);
    // Two short passes, since the processor overlaps the members only as far as it can look ahead.
    for (let member = 0; detector != Detector.None && member < members; member++)
      detectPhase(orbitOf(member), detector);
    for (let member = 0; member < members; member++) steer(orbitOf(member), detector, 1 / f32(factorAt(member)), steps);
    if (coupling) advanceCoupled(system, first, members, step, step + steps, coupling);
    else call_indirect<void>(2 * system + 2, lanes, end, pointAt(step, 0), pointAt(step + steps, 0));
    step += steps;
    while (members > 0 && step == frames * factorAt(members - 1)) members--;
  }
}

/** Runs the listed groups from `first` on, and records them in the trace. */
export function integrate(system: i32, first: i32, members: i32, frames: i32, coupling: Coupling): void {
  const isForced = (coupling & Coupling.Force) != 0;
  let moving = splat(0);
  for (let member = 0; member < members; member++) {
    const orbit = orbitOf(member);
    gather<Orbit<f32>>(orbits, first + member, changetype<usize>(orbit));
    moving = v128.or(moving, orbit.ramp);
    if (!isForced) continue;
    storeAt(freeLocks, member, orbit.lock);
    orbit.lock = mul(orbit.lock, beginForcing(first + member, member));
  }
  const ramps = v128.any_true(moving);
  for (let member = 0; ramps && member < members; member++) fitRamp(orbitOf(member), frames);
  run(system, first, members, frames, ramps, coupling);
  for (let member = 0; member < members; member++) {
    const orbit = changetype<usize>(orbitOf(member));
    if (isForced) {
      orbitOf(member).lock = loadAt(freeLocks, member);
      orbitOf(member).input = splat(0);
    }
    scatter<Orbit<f32>>(orbits, first + member, orbit);
  }
}
