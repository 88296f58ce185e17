// Paints the density's contours over the particles. `raster-density.ts` does the same on the CPU.

@group(0) @binding(0) var<uniform> style: DensityStyle;
@group(0) @binding(1) var grid: texture_2d<f32>;

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  // Interpolate by hand, because float32 textures cannot be filtered by default. The four corner values also give the
  // slope.
  let place = pixel.xy / style.cellPixels;
  let cell = vec2u(place);
  let within = fract(place);
  let top_left = textureLoad(grid, cell, 0);
  let top_right = textureLoad(grid, cell + vec2u(1u, 0u), 0);
  let bottom_left = textureLoad(grid, cell + vec2u(0u, 1u), 0);
  let bottom_right = textureLoad(grid, cell + vec2u(1u, 1u), 0);
  let left = top_left + within.y * (bottom_left - top_left);
  let across = top_right + within.y * (bottom_right - top_right) - left;
  let value = left + within.x * across;
  let down = mix(bottom_left.a - top_left.a, bottom_right.a - top_right.a, within.x);

  // How far the log-density lies below its peak.
  let depth = clamp(-value.a, 0.0, 40.0);
  let slope = length(clamp(vec2f(across.a, down), vec2f(-1e6), vec2f(1e6))) / style.cellPixels;
  let nearest = clamp(round((depth - style.firstContour) / style.contourGap), 0.0, style.contours - 1.0);
  let gap = abs(depth - style.firstContour - nearest * style.contourGap) / clamp(slope, 1e-6, 1.0);
  let line = style.line * saturate(0.5 * style.lineWidth + 0.5 - gap);
  let halo = (1.0 - line) * style.halo * saturate(0.5 * style.haloWidth + 0.5 - gap);
  return vec4f(line * value.rgb + halo * style.background, line + halo);
}
