declare module "*.wgsl?layouts" {
  const layouts: Record<string, import("../gpu/struct.ts").StructLayout>;
  export default layouts;
}
