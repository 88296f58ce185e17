// The exact sampler: X ← U X + G y + a + L ξ, from a row in the layout of `exact-row.ts`. No step error; O(d²).

// What a step must know of the particle besides its position.
fn draw_anchor(particle: u32, start: Vector) -> Vector {
  return draw_end(particle);
}

fn take_step(row: u32, x: Vector, end: Vector, noise: Vector) -> Vector {
  let mean = add(add(apply(row, x), apply(row + MATRIX, end)), load_vector(row + 3u * MATRIX));
  return add(mean, apply(row + 2u * MATRIX, noise));
}
