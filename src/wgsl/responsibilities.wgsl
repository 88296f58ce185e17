// Walks through the components of a row in the layout of `euler-row.ts`.

struct Walk {
  at: u32,
  inverse_kappa: f32,
  // r: the particle's offset from the centre of the cloud that shares its start.
  residual: Vector,
  // A r and ½ rᵀ A r, which a family shares.
  spring: Vector,
  energy: f32,
  // v and the logit of the latest component.
  velocity: Vector,
  logit: f32,
}

fn begin_walk(row: u32, x: Vector, start: Vector) -> Walk {
  var walk: Walk;
  walk.inverse_kappa = 1.0 / table[row].y;
  walk.residual = combine(1.0, x, -1.0, load_vector(row + 1u));
  walk.at = row + 1u + VECTOR;
  if (SPREAD) {
    walk.residual = combine(1.0, walk.residual, -1.0, apply(walk.at, start));
    walk.at += 2u * MATRIX;
  }
  return walk;
}

// Whether the next component is the first of its family.
fn opens_family(walk: ptr<function, Walk>) -> bool {
  return table[(*walk).at].y > 0.0;
}

fn next_component(walk: ptr<function, Walk>, opens: bool) {
  let level = table[(*walk).at].x;
  (*walk).at += 1u;
  if (opens) {
    (*walk).spring = apply((*walk).at, (*walk).residual);
    (*walk).energy = 0.5 * inner((*walk).residual, (*walk).spring);
    (*walk).at += MATRIX;
  }
  (*walk).velocity = load_vector((*walk).at);
  (*walk).at += VECTOR;
  (*walk).logit = level + (*walk).inverse_kappa * (inner((*walk).residual, (*walk).velocity) - (*walk).energy);
}
