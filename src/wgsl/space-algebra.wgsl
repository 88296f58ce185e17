// Vector algebra for three or more dimensions. A vector is an array of vec4f lanes. The table pads the last lane with
// zeros, so the padding never affects a result.

alias Lane = vec4f;
alias Vector = array<vec4f, VECTOR>;

// Lanes per vector.
const VECTOR = (DIMENSION + 3u) / 4u;

fn load_vector(at: u32) -> Vector {
  var out: Vector;
  for (var i = 0u; i < VECTOR; i++) {
    out[i] = table[at + i];
  }
  return out;
}

// Multiplies the matrix stored at `table[at]` by v. If the matrix is upper triangular, the blocks below its diagonal
// are skipped.
fn product_of(at: u32, v: Vector, is_upper: bool) -> Vector {
  var out: Vector;
  var factors = v;
  for (var j = 0u; j < VECTOR; j++) {
    let factor = factors[j];
    for (var i = 0u; i < select(VECTOR, j + 1u, is_upper); i++) {
      let top = at + 4u * VECTOR * j + i;
      out[i] += mat4x4f(table[top], table[top + VECTOR], table[top + 2u * VECTOR], table[top + 3u * VECTOR]) * factor;
    }
  }
  return out;
}

fn apply(at: u32, v: Vector) -> Vector {
  return product_of(at, v, false);
}

fn apply_staged_upper(at: u32, v: Vector) -> Vector {
  return product_of(at, v, true);
}

fn scale(a: f32, v: Vector) -> Vector {
  var out = v;
  for (var i = 0u; i < VECTOR; i++) {
    out[i] *= a;
  }
  return out;
}

// a u + b v
fn combine(a: f32, u: Vector, b: f32, v: Vector) -> Vector {
  var out = u;
  var other = v;
  for (var i = 0u; i < VECTOR; i++) {
    out[i] = a * out[i] + b * other[i];
  }
  return out;
}

fn add(u: Vector, v: Vector) -> Vector {
  return combine(1.0, u, 1.0, v);
}

fn inner(u: Vector, v: Vector) -> f32 {
  var left = u;
  var right = v;
  var total = 0.0;
  for (var i = 0u; i < VECTOR; i++) {
    total += dot(left[i], right[i]);
  }
  return total;
}

fn normal_vector(seed: u32, particle: u32, draw: u32) -> Vector {
  var out: Vector;
  for (var i = 0u; i < VECTOR; i++) {
    out[i] = vec4f(normal_pair(seed, particle, draw, 2u * i), normal_pair(seed, particle, draw, 2u * i + 1u));
  }
  return out;
}
