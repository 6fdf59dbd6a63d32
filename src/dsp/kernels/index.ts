// What TypeScript sees of the shared kernels. The build adds those of each engine, effect and resonator.
// Any class that these reach gets a view, if it has `@shared` members.
// Calls made in every span take integers only, since the JavaScript engine may box a float.

export { busLeft, busRight, clearBus, finishBus, limitBand, output, prepareBandLimit } from './bus';
export { storeSources } from './coupling';
export { decimators } from './decimator';
export { RING_GUARD } from './delay-line';
export { addToOverlap, drainOverlap, feedOverlap, readOverlap } from './effects/overlap';
export { returnFromEffect, sendToEffect, wetLeft, wetRight } from './effects/stage';
export { forwardFft, inverseFft, planFft } from './fft/real';
export { allocate } from './heap';
export { listSlot, voiceList } from './lanes';
export { MAX_OVERSAMPLING, MAX_SPAN, OSCILLATOR_SLOTS, VOICE_SLOTS } from './limits';
export { connections, destinationOf, GAIN_SUM, ROUTE_SUMS, SEMITONES_SUM, UNITY } from './modulation/connections';
export { inputs } from './modulation/inputs';
export { giveLfoSystem } from './modulation/lfo-bank';
export {
  globalValues,
  Motion,
  modulateVoices,
  observedSources,
  observedValues,
  observeModulation,
} from './modulation/matrix';
export { AXES } from './oscillator';
export { SHIFT_FRAMES, SHIFT_START, shifts } from './phase-shift';
export { Generator } from './random';
export {
  fetchResonance,
  fetchResonances,
  parkResonance,
  parkResonances,
  resonatorStages,
  returnFromResonators,
  sendToResonators,
} from './resonators/stage';
export { startSaturator } from './saturator';
export { setSampleRate } from './scalar';
export { LANES } from './simd';
export { reserveSteps, trace } from './steps';
export { engineGroupOf } from './voices/engine-group';
export { previewFilter, RESONANCE_RANGE } from './voices/filter-control';
export {
  advanceVoices,
  BRISK_SPAN,
  finishLineup,
  groupOscillators,
  lineUp,
  lineUpSpent,
  longestSpan,
  mixLineup,
  needsTidying,
} from './voices/renderer';
export { addActive, clearActive, patch, voiceOf } from './voices/voice';
