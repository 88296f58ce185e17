// Heun's method: Euler's step, corrected by the drift at its end. `heun.ts` has the CPU twin.

fn take_step(row: u32, x: Vector, start: Vector, end: Vector, noise: Vector, counter: vec2u) -> Vector {
  if (list_isExact(row) > 0.0) {
    return exact_step(row, x, noise, counter);
  }
  let h = list_h(row);
  let first = field_at(row, x);
  let trial = add(x, combine(h, first, sqrt(list_noise(row)), noise));
  return add(trial, combine(0.5 * h, field_at(end_of_list(row), trial), -0.5 * h, first));
}
