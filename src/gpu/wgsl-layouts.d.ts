declare module "*.wgsl?layouts" {
  const layouts: Record<string, import("./struct.ts").StructLayout>;
  export default layouts;
}
