// Stretches the background colours that `grid.wgsl` computed over the whole canvas. `stretchTints` in `surface.ts` does
// the same on the CPU.

@group(0) @binding(0) var<uniform> style: DensityStyle;
@group(0) @binding(1) var tints: texture_2d<f32>;
@group(0) @binding(2) var bilinear: sampler;

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  return textureSampleLevel(tints, bilinear, (pixel.xy / style.cellPixels + 0.5) / vec2f(textureDimensions(tints)), 0.0);
}
