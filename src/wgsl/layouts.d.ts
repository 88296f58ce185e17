declare module "*.wgsl?layouts" {
  const layouts: Record<string, import("../gpu/webgpu/struct.ts").StructLayout>;
  export default layouts;
}
