// Trivial versions of the staging functions, for shaders that read each matrix directly from the table.
// `gpu/unrolled-algebra.ts` has the real versions, which first copy a matrix into workgroup memory.

fn stage(at: u32) {}

fn apply_staged(at: u32, v: Vector) -> Vector {
  return apply(at, v);
}

fn must_continue(has_work: bool) -> bool {
  return has_work;
}
