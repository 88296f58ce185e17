import { packStructs, sizeOfStruct, type StructName } from "./struct.ts";

/** The flags of `GPUBufferUsage` and `GPUMapMode`. Node has no such globals unless a program installs them. */
const USAGE = { mapRead: 0x1, copySource: 0x4, copyDestination: 0x8, uniform: 0x40, storage: 0x80 };
const MAP_READ = 0x1;

type Copy = (encoder: GPUCommandEncoder, to: GPUBuffer) => void;

async function readBack(device: GPUDevice, bytes: number, copy: Copy): Promise<ArrayBuffer> {
  const staging = device.createBuffer({ size: bytes, usage: USAGE.mapRead | USAGE.copyDestination });
  try {
    const encoder = device.createCommandEncoder();
    copy(encoder, staging);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(MAP_READ);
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
  buffer: GPUBuffer;

  constructor(
    private readonly device: GPUDevice,
    private readonly label: string,
  ) {
    this.buffer = this.create(1024);
  }

  /** Grows the buffer to at least `bytes`. Returns true if the buffer was replaced, which loses its contents. */
  reserve(bytes: number): boolean {
    if (bytes <= this.buffer.size) return false;
    this.buffer.destroy();
    this.buffer = this.create(2 ** Math.ceil(Math.log2(bytes)));
    return true;
  }

  /** Replaces the contents, from the beginning. */
  write(data: ArrayBuffer | ArrayBufferView<ArrayBuffer>): void {
    this.reserve(data.byteLength);
    this.device.queue.writeBuffer(this.buffer, 0, data);
  }

  async read(bytes: number, from = 0): Promise<Float32Array<ArrayBuffer>> {
    const copy: Copy = (encoder, to) => encoder.copyBufferToBuffer(this.buffer, from, to, 0, bytes);
    return new Float32Array(await readBack(this.device, bytes, copy));
  }

  destroy(): void {
    this.buffer.destroy();
  }

  private create(size: number): GPUBuffer {
    const usage = USAGE.storage | USAGE.copyDestination | USAGE.copySource;
    return this.device.createBuffer({ label: this.label, size, usage });
  }
}

/** A uniform buffer that holds one struct. */
export class Uniform {
  readonly buffer: GPUBuffer;

  constructor(
    private readonly device: GPUDevice,
    private readonly struct: StructName,
  ) {
    const usage = USAGE.uniform | USAGE.copyDestination;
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
  private readonly usage: GPUTextureUsageFlags;
  texture: GPUTexture;

  constructor(
    private readonly device: GPUDevice,
    private readonly label: string,
    private readonly format: GPUTextureFormat,
    usage = GPUTextureUsage.STORAGE_BINDING,
  ) {
    this.usage = usage | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    this.texture = this.create([1, 1]);
  }

  resize(size: readonly number[]): void {
    if (this.texture.width === size[0] && this.texture.height === size[1]) return;
    this.texture.destroy();
    this.texture = this.create(size);
  }

  destroy(): void {
    this.texture.destroy();
  }

  private create(size: readonly number[]): GPUTexture {
    return this.device.createTexture({ label: this.label, size: [...size], format: this.format, usage: this.usage });
  }
}

export type Resource = Storage | Uniform | Grid | GPUSampler | null;

/**
 * The WebGPU object that a resource currently holds. A `Storage` or a `Grid` replaces its object when it is resized.
 */
const objectOf = (resource: Resource): GPUBuffer | GPUTexture | GPUSampler | null =>
  resource instanceof Grid ? resource.texture : resource && "buffer" in resource ? resource.buffer : resource;

function bindingOf(object: GPUBuffer | GPUTexture | GPUSampler): GPUBindingResource {
  if ("createView" in object) return object.createView();
  return "mapAsync" in object ? { buffer: object } : object;
}

/** Keeps one bind group per pipeline, and makes it again only when one of its resources has been replaced. */
export class Bindings {
  private readonly made = new WeakMap<GPUPipelineBase, { objects: unknown[]; group: GPUBindGroup }>();

  constructor(private readonly device: GPUDevice) {}

  /**
   * Returns the pipeline's bind group. List `resources` in the order of their binding numbers, with null for a binding
   * that the entry point does not use.
   */
  of(pipeline: GPUPipelineBase, resources: readonly Resource[]): GPUBindGroup {
    const made = this.made.get(pipeline);
    const objects = resources.map(objectOf);
    if (made?.objects.every((object, i) => object === objects[i])) return made.group;
    const entries = objects.flatMap((object, binding) => (object ? { binding, resource: bindingOf(object) } : []));
    const group = this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    this.made.set(pipeline, { objects, group });
    return group;
  }

  /** Submits a compute pass of `x` by `y` workgroups, rounded up. */
  dispatch(pipeline: GPUComputePipeline, resources: readonly Resource[], x: number, y = 1): void {
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.of(pipeline, resources));
    pass.dispatchWorkgroups(Math.ceil(x), Math.ceil(y));
    pass.end();
    this.device.queue.submit([encoder.finish()]);
  }
}
