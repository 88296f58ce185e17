import { packStructs, sizeOfStruct, type StructName } from "./struct.ts";

type Copy = (encoder: GPUCommandEncoder, to: GPUBuffer) => void;

async function readBack(device: GPUDevice, bytes: number, copy: Copy): Promise<ArrayBuffer> {
  const staging = device.createBuffer({ size: bytes, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  try {
    const encoder = device.createCommandEncoder();
    copy(encoder, staging);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    return staging.getMappedRange().slice(0);
  } finally {
    staging.destroy();
  }
}

/** A texture's bytes, row after row, without the padding to 256 bytes that WebGPU's copy needs. */
export async function readTexture(device: GPUDevice, texture: GPUTexture, bytesPerTexel: number): Promise<ArrayBuffer> {
  const { width, height } = texture;
  const rowBytes = bytesPerTexel * width;
  const bytesPerRow = 256 * Math.ceil(rowBytes / 256);
  const copy: Copy = (encoder, buffer) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  const padded = await readBack(device, bytesPerRow * height, copy);
  const bytes = new Uint8Array(rowBytes * height);
  for (let row = 0; row < height; row++) bytes.set(new Uint8Array(padded, row * bytesPerRow, rowBytes), row * rowBytes);
  return bytes.buffer;
}

/** A storage buffer that is replaced only when it must grow. Growing loses its contents. */
export class Storage {
  private readonly device: GPUDevice;
  private readonly label: string;
  private current: GPUBuffer;

  constructor(device: GPUDevice, label: string) {
    this.device = device;
    this.label = label;
    this.current = this.create(1024);
  }

  get buffer(): GPUBuffer {
    return this.current;
  }

  /** Returns whether the contents were lost. */
  reserve(bytes: number): boolean {
    if (bytes <= this.current.size) return false;
    this.current.destroy();
    this.current = this.create(2 ** Math.ceil(Math.log2(bytes)));
    return true;
  }

  /** Replaces the contents, from the beginning. */
  write(data: ArrayBuffer | ArrayBufferView<ArrayBuffer>): void {
    this.reserve(data.byteLength);
    this.device.queue.writeBuffer(this.current, 0, data);
  }

  async read(bytes: number): Promise<Float32Array<ArrayBuffer>> {
    const copy: Copy = (encoder, to) => encoder.copyBufferToBuffer(this.current, 0, to, 0, bytes);
    return new Float32Array(await readBack(this.device, bytes, copy));
  }

  destroy(): void {
    this.current.destroy();
  }

  private create(size: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
    return this.device.createBuffer({ label: this.label, size, usage });
  }
}

/** A uniform buffer that holds one struct. */
export class Uniform {
  readonly buffer: GPUBuffer;
  private readonly device: GPUDevice;
  private readonly struct: StructName;

  constructor(device: GPUDevice, struct: StructName) {
    this.device = device;
    this.struct = struct;
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.buffer = device.createBuffer({ label: struct, size: sizeOfStruct(struct), usage });
  }

  write(values: object): void {
    this.device.queue.writeBuffer(this.buffer, 0, packStructs(this.struct, [values]));
  }

  destroy(): void {
    this.buffer.destroy();
  }
}

/** A texture that is replaced only when its size changes. By default, compute shaders write it. */
export class Grid {
  private readonly device: GPUDevice;
  private readonly label: string;
  private readonly format: GPUTextureFormat;
  private readonly usage: GPUTextureUsageFlags;
  private current: GPUTexture;

  constructor(device: GPUDevice, label: string, format: GPUTextureFormat, usage = GPUTextureUsage.STORAGE_BINDING) {
    this.device = device;
    this.label = label;
    this.format = format;
    this.usage = usage | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    this.current = this.create([1, 1]);
  }

  get texture(): GPUTexture {
    return this.current;
  }

  resize(size: readonly number[]): void {
    if (this.current.width === size[0] && this.current.height === size[1]) return;
    this.current.destroy();
    this.current = this.create(size);
  }

  destroy(): void {
    this.current.destroy();
  }

  private create(size: readonly number[]): GPUTexture {
    return this.device.createTexture({ label: this.label, size: [...size], format: this.format, usage: this.usage });
  }
}

export type Resource = GPUBuffer | GPUTexture | GPUSampler | null;

function bindingOf(resource: NonNullable<Resource>): GPUBindingResource {
  if ("createView" in resource) return resource.createView();
  return "mapAsync" in resource ? { buffer: resource } : resource;
}

/** A bind group that is made again only when its pipeline or a resource has been replaced. */
export class Bindings {
  private readonly device: GPUDevice;
  private made?: { key: unknown[]; group: GPUBindGroup };

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /** `resources` stand in the order of their binding numbers, with null for one that the entry point does not use. */
  of(pipeline: GPUPipelineBase, resources: readonly Resource[]): GPUBindGroup {
    const key = [pipeline, ...resources];
    if (!this.made?.key.every((part, i) => part === key[i])) {
      const entries = resources.flatMap((resource, binding) =>
        resource ? { binding, resource: bindingOf(resource) } : [],
      );
      this.made = { key, group: this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }) };
    }
    return this.made.group;
  }
}

export function dispatch(device: GPUDevice, pipeline: GPUComputePipeline, group: GPUBindGroup, x: number, y = 1): void {
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  pass.dispatchWorkgroups(Math.ceil(x), Math.ceil(y));
  pass.end();
  device.queue.submit([encoder.finish()]);
}
