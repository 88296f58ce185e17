import { Bindings, Storage, Uniform } from "../../gpu/buffers.ts";
import { dispatchesFor } from "../../gpu/dispatches.ts";
import { compileKernel, type Kernel, type Program } from "../../gpu/link.ts";
import { sizeOfStruct } from "../../gpu/struct.ts";
import type { GpuCloud } from "../../simulation/gpu-cloud.ts";
import type { GpuPlan } from "../../simulation/gpu-table.ts";
import type { Speed } from "../../simulation/speed.ts";
import type { RunInfo } from "../worker/render-worker.ts";
import type { SpriteRows } from "./pack.ts";

export interface GpuRunInfo extends RunInfo, GpuPlan {
  /**
   * What `sprite.wgsl` must be linked with: the record layouts of the sprite table, and the shader part `shares`, which
   * computes responsibilities.
   */
  readonly spriteProgram: Omit<Program, "files">;
}

export const compileSprites = (device: GPUDevice, { spriteProgram, shape }: GpuRunInfo): Promise<Kernel> =>
  compileKernel(device, { ...spriteProgram, files: ["ranking.wgsl", "sprite.wgsl"] }, shape, "fill_sprites");

/**
 * Gives each particle of a cloud its place in the picture and its colour, and counts the particles bound for each
 * ending.
 */
export class GpuSprites {
  readonly sprites: Storage;

  private readonly table: Storage;
  private readonly tallies: Storage;
  private readonly job: Uniform;
  private readonly bindings: Bindings;

  constructor(
    device: GPUDevice,
    private readonly speed: Speed,
  ) {
    this.sprites = new Storage(device, "sprites");
    this.table = new Storage(device, "sprite table");
    this.tallies = new Storage(device, "tallies");
    this.job = new Uniform(device, "SpriteJob");
    this.bindings = new Bindings(device);
  }

  /**
   * Computes the sprites and the tallies. Call `cloud.look` for the same time first. `cost` is the cost of one
   * particle's sprite.
   */
  fill(cloud: GpuCloud, { data, spriteTableAt }: SpriteRows, { pipeline, workgroup }: Kernel, cost: number): void {
    const { plan, count } = cloud.loaded;
    this.sprites.reserve(count * sizeOfStruct("Sprite"));
    this.table.write(data);
    this.tallies.write(new Uint32Array(plan.shape.endingCount));
    const buffers = [this.job, this.table, cloud.positions, cloud.starts, this.sprites, this.tallies];

    for (const part of dispatchesFor(count, 0, 0, cost, this.speed.costPerMillisecond)) {
      this.job.write({ ...part, spriteTableAt: spriteTableAt / plan.shape.sizes.lane });
      this.bindings.dispatch(pipeline, buffers, (part.endParticle - part.firstParticle) / workgroup);
    }
  }

  async readTallies({ loaded: { plan } }: GpuCloud): Promise<Uint32Array> {
    return new Uint32Array((await this.tallies.read(4 * plan.shape.endingCount)).buffer);
  }

  destroy(): void {
    for (const buffer of [this.sprites, this.table, this.tallies, this.job]) buffer.destroy();
  }
}
