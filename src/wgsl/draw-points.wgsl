// Paints sprites as discs or rings, reading them directly from their storage buffer. `rasterise.ts` does the same on
// the CPU.

@group(0) @binding(0) var<uniform> style: PointStyle;
@group(0) @binding(1) var<storage> sprites: array<Sprite>;

struct Corner {
  @builtin(position) position: vec4f,
  @location(0) offset: vec2f,
  @location(1) @interpolate(flat) colour: vec3f,
}

// Emits one triangle that encloses each disc. All discs are drawn in one call without instancing, because software GPU
// adapters are very slow at instancing.
@vertex
fn surround(@builtin(vertex_index) index: u32) -> Corner {
  let sprite = sprites[index / 3u];
  let side = f32(index % 3u) - 1.0;
  let offset = (style.radius + 0.5) * vec2f(1.7320508 * side, 2.0 - 3.0 * abs(side));
  let centre = select(sprite.position, sprite.lookUp, style.atLookUp != 0u) * style.pixelsPerUnit;
  return Corner(vec4f(2.0 * (centre + offset) / style.canvas, 0.0, 1.0), offset, sprite.colour);
}

@fragment
fn paint(corner: Corner) -> @location(0) vec4f {
  let radius = length(corner.offset);
  let alpha = style.opacity * saturate(style.radius + 0.5 - radius) * saturate(radius + 0.5 - style.hole);
  return vec4f(alpha * corner.colour, alpha);
}
