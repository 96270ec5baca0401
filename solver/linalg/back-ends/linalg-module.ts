import { KernelModule } from './kernel-module.js'

/** The kernels of ../assembly/index.ts, with fused multiply-add where the engine has it. */
export const linalgModule = new KernelModule('kernels-fused', 'kernels')
