// An exact step toward the particle's own end y: X ← U X + G y + a + L ξ. `own-start.ts` has the CPU version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  let mean = add(add(exact_U_times(row, x), exact_G_times(row, particle_end)), exact_a(row));
  return add(mean, exact_L_times(row, noise));
}
