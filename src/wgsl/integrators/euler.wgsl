// Euler–Maruyama: X ← X + (σ X + u) h + √(κ h) ξ. `euler.ts` writes the row, and has the CPU twin.

fn take_step(row: u32, x: Vector, start: Vector, end: Vector, noise: Vector, counter: vec2u) -> Vector {
  let h = head_h(row);
  return add(x, combine(h, drift_at(row, x, start), sqrt(h * head_kappa(row)), noise));
}
