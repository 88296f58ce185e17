// Classifier-free guidance: (1 − w) f + w f_c, where f is the unguided field, f_c is the field of the class, and w is
// the guidance weight. `guided.ts` has the CPU version.

fn this_at(row: u32, x: Vector) -> Vector {
  let whole = this_whole_at(row + GUIDANCE_LENGTH, x);
  let own = this_own_at(row + guidance_ofClass(row), x);
  return combine(1.0, own, guidance_weight(row) - 1.0, combine(1.0, own, -1.0, whole));
}
