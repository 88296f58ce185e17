// Stretches the tints of `grid.wgsl` over the canvas. `stretchTints` in `surface.ts` is its CPU twin.

@group(0) @binding(0) var<uniform> style: DensityStyle;
@group(0) @binding(1) var tints: texture_2d<f32>;
@group(0) @binding(2) var bilinear: sampler;

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  return textureSampleLevel(tints, bilinear, (pixel.xy / style.cellPixels + 0.5) / vec2f(textureDimensions(tints)), 0.0);
}
