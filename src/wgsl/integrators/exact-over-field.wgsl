// The exact sampler on the summed field. `over-field.ts` writes the row.

fn take_step(row: u32, x: Vector, start: Vector, end: Vector, noise: Vector, counter: vec2u) -> Vector {
  return exact_step(row, x, noise, counter);
}
