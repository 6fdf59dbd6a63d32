import { FmEngineView } from '../../generated/views.ts';
import type { EngineFactory } from '../engine.ts';
import { KernelEngine } from '../kernel-engine.ts';

export const createEngine: EngineFactory = ({ kernel }) => new KernelEngine(new FmEngineView(kernel), 1);
