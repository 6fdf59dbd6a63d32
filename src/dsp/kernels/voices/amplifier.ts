// What follows every engine: a one-pole DC blocker, then level and pan.
import { busLeft, busRight } from './bus';
import { allocateRecords, gather, groupsOf, recordSize, rightSignalOf, scatter, signalOf } from './lanes';
import { MAX_SPAN, VOICE_SLOTS } from './limits';
import { add, LANES, loadAt, madd, mul, slope, splat, storeAt, sub, transpose, VECTOR } from './simd';

@final
@unmanaged
class Chain<T> {
  /** The DC blocker's coefficient; 0 turns it off. */
  dcBlocker: T;
  dc: T;
  left: T;
  right: T;
  leftTarget: T;
  rightTarget: T;
}

/** One record a slot, then one more a slot for the right channel of a stereo engine. */
export const chains: usize = allocateRecords<Chain<f32>>(2 * VOICE_SLOTS);
const lanes: usize = allocateRecords<Chain<f32>>(LANES);
/** Lanes are summed once a span, not once a group. */
const mixLeft: usize = memory.data(MAX_SPAN * VECTOR, 16);
const mixRight: usize = memory.data(MAX_SPAN * VECTOR, 16);

function mixGroup(chain: Chain<v128>, signal: usize, occupied: v128, frames: i32): void {
  const leak = chain.dcBlocker;
  const keep = sub(splat(1), leak);
  const leftSlope = v128.and(occupied, slope(chain.left, chain.leftTarget, frames));
  const rightSlope = v128.and(occupied, slope(chain.right, chain.rightTarget, frames));
  let left = v128.and(occupied, chain.left);
  let right = v128.and(occupied, chain.right);
  let dc = chain.dc;
  for (let frame = 0; frame < frames; frame++) {
    const input = loadAt(signal, frame);
    dc = madd(mul(leak, input), keep, dc);
    const output = sub(input, dc);
    left = add(left, leftSlope);
    right = add(right, rightSlope);
    storeAt(mixLeft, frame, madd(loadAt(mixLeft, frame), left, output));
    storeAt(mixRight, frame, madd(loadAt(mixRight, frame), right, output));
  }
  chain.dc = dc;
  chain.left = chain.leftTarget;
  chain.right = chain.rightTarget;
}

/** Adds the lanes of each frame to the bus, four frames at a time, and leaves the mix cleared. */
function sumLanes(mix: usize, bus: usize, frames: i32): void {
  for (let frame = 0; frame < frames; frame += LANES) {
    const a = mix + frame * VECTOR;
    transpose(a, a + VECTOR, a + 2 * VECTOR, a + 3 * VECTOR, a, a + VECTOR, a + 2 * VECTOR, a + 3 * VECTOR);
    const sum = add(add(loadAt(a, 0), loadAt(a, 1)), add(loadAt(a, 2), loadAt(a, 3)));
    v128.store(bus + frame * 4, add(v128.load(bus + frame * 4), sum));
    for (let lane = 0; lane < LANES; lane++) storeAt(a, lane, splat(0));
  }
}

/** Adds one side of the listed voices, just rendered by their engine, to the bus. */
export function mixVoices(count: i32, frames: i32, side: i32): void {
  const records = chains + side * VOICE_SLOTS * recordSize<Chain<f32>>();
  for (let group = 0; group < groupsOf(count); group++) {
    const occupied = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - group * LANES));
    gather<Chain<f32>>(records, group, lanes);
    mixGroup(changetype<Chain<v128>>(lanes), side == 0 ? signalOf(group) : rightSignalOf(group), occupied, frames);
    scatter<Chain<f32>>(records, group, lanes);
  }
  sumLanes(mixLeft, busLeft, frames);
  sumLanes(mixRight, busRight, frames);
}
