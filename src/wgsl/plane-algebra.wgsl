// Vector algebra for one or two dimensions. `space-algebra.wgsl` defines the same names for three or more dimensions.

alias Lane = vec2f;
alias Vector = vec2f;

fn load_vector(at: u32) -> Vector {
  return table[at];
}

// Multiplies the matrix stored at `table[at]` by v.
fn apply(at: u32, v: Vector) -> Vector {
  return table[at] * v.x + table[at + 1u] * v.y;
}

// Like `apply`, for an upper triangular matrix. At 2 × 2, no work is saved by skipping the zero.
fn apply_staged_upper(at: u32, v: Vector) -> Vector {
  return apply(at, v);
}

fn scale(a: f32, v: Vector) -> Vector {
  return a * v;
}

// a u + b v
fn combine(a: f32, u: Vector, b: f32, v: Vector) -> Vector {
  return a * u + b * v;
}

fn add(u: Vector, v: Vector) -> Vector {
  return combine(1.0, u, 1.0, v);
}

fn inner(u: Vector, v: Vector) -> f32 {
  return dot(u, v);
}

fn normal_vector(seed: u32, particle: u32, draw: u32) -> Vector {
  return normal_pair(seed, particle, draw, 0u);
}
