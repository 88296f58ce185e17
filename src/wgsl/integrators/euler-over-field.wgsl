// Euler–Maruyama on the summed field. `euler.ts` has the CPU twin.

fn take_step(row: u32, x: Vector, start: Vector, end: Vector, noise: Vector, counter: vec2u) -> Vector {
  if (list_isExact(row) > 0.0) {
    return exact_step(row, x, noise, counter);
  }
  return add(x, combine(list_h(row), field_at(row, x), sqrt(list_noise(row)), noise));
}
