// Euler–Maruyama: X += (σ X + u) h + √(κ h) ξ. Weak order 1; O(d²) per family and O(d) per component.

// What a step must know of the particle besides its position.
fn draw_anchor(particle: u32, start: Vector) -> Vector {
  return start;
}

fn take_step(row: u32, x: Vector, start: Vector, noise: Vector) -> Vector {
  var walk = begin_walk(row, x, start);
  var softmax = EMPTY_SOFTMAX;
  var blend = Vector();
  for (var k = 0u; k < job.targetCount; k++) {
    next_component(&walk);
    let factors = admit(&softmax, walk.logit);
    blend = combine(factors.x, blend, factors.y, combine(1.0, walk.velocity, -1.0, walk.spring));
  }

  let h = table[row].x;
  var change = combine(h / softmax.total, blend, sqrt(h * table[row].y), noise);
  if (SPREAD) {
    change = combine(1.0, change, h, apply(row + 1u + VECTOR + MATRIX, start));
  }
  return add(x, change);
}
