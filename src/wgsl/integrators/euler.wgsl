// Euler–Maruyama: X += (σ X + u) h + √(κ h) ξ. Weak order 1; O(d²) per family and O(d) per component.

// What a step must know of the particle besides its position.
fn draw_anchor(particle: u32, start: Vector) -> Vector {
  return start;
}

// Σ ρ_k (v_k − A_k r) over the components so far, times the softmax's total.
struct Blend {
  softmax: Softmax,
  sum: Vector,
}

fn drift_of(walk: ptr<function, Walk>) -> Vector {
  return combine(1.0, (*walk).velocity, -1.0, (*walk).spring);
}

fn blend_next(blend: ptr<function, Blend>, walk: ptr<function, Walk>, opens: bool) {
  next_component(walk, opens);
  var softmax = (*blend).softmax;
  let factors = admit(&softmax, (*walk).logit);
  *blend = Blend(softmax, combine(factors.x, (*blend).sum, factors.y, drift_of(walk)));
}

fn take_step(row: u32, x: Vector, start: Vector, noise: Vector) -> Vector {
  var walk = begin_walk(row, x, start);
  next_component(&walk, true);
  var blend = Blend(Softmax(walk.logit, 1.0), drift_of(&walk));
  // A small target is known when the kernel is compiled. Without loop or branch, a software adapter is twice as fast.
  if (KNOWN_COMPONENTS == 0u) {
    for (var k = 1u; k < job.targetCount; k++) {
      blend_next(&blend, &walk, opens_family(&walk));
    }
  }
  if (KNOWN_COMPONENTS > 1u) {
    blend_next(&blend, &walk, OPENS_FAMILY[1]);
  }
  if (KNOWN_COMPONENTS > 2u) {
    blend_next(&blend, &walk, OPENS_FAMILY[2]);
  }
  if (KNOWN_COMPONENTS > 3u) {
    blend_next(&blend, &walk, OPENS_FAMILY[3]);
  }

  let h = table[row].x;
  var change = combine(h / blend.softmax.total, blend.sum, sqrt(h * table[row].y), noise);
  if (SPREAD) {
    change = combine(1.0, change, h, apply(row + 1u + VECTOR + MATRIX, start));
  }
  return add(x, change);
}
