// The exact sampler: X ← U X + G y + a + L ξ. `exact.ts` writes the row, and has the CPU twin.

fn take_step(row: u32, x: Vector, start: Vector, end: Vector, noise: Vector, counter: vec2u) -> Vector {
  let mean = add(add(exact_U_times(row, x), exact_G_times(row, end)), exact_a(row));
  return add(mean, exact_L_times(row, noise));
}
