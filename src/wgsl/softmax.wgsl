// Log-sum-exp in one pass, with one exponential per logit.

struct Softmax {
  // The largest logit so far.
  top: f32,
  // Σ exp(logit − top)
  total: f32,
}

// The initial `top` is below every logit, even the value used for log 0, but far from overflow. It is finite because
// WGSL does not guarantee support for infinity.
const EMPTY_SOFTMAX = Softmax(-1e36, 0.0);

// Adds a logit, and returns how to update a weighted sum to match: `sum = factors.x * sum + factors.y * value`.
fn add_logit(softmax: ptr<function, Softmax>, logit: f32) -> vec2f {
  let lead = logit - (*softmax).top;
  let lesser = select(exp(-min(abs(lead), 80.0)), 0.0, abs(lead) > 80.0);
  let factors = select(vec2f(1.0, lesser), vec2f(lesser, 1.0), lead > 0.0);
  *softmax = Softmax(max((*softmax).top, logit), factors.x * (*softmax).total + factors.y);
  return factors;
}
