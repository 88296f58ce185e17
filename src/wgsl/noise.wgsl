// The same random number generator as in `noise.ts`: Threefry-2x32 with 20 rounds, which matches bit for bit, followed
// by the Box–Muller transform.

const DRAW_CHOICES = 0xffffffffu;
const DRAW_START = 0xfffffffeu;
const DRAW_END = 0xfffffffdu;
const KEY_STEP_CHANCE = 0xffffffffu;

fn mix_words(words: vec2u, bits: u32) -> vec2u {
  let sum = words.x + words.y;
  // The left shift is written as a multiplication, because a software GPU adapter would not vectorise the shift.
  return vec2u(sum, ((words.y * (1u << bits)) | (words.y >> (32u - bits))) ^ sum);
}

fn odd_rounds(words: vec2u) -> vec2u {
  return mix_words(mix_words(mix_words(mix_words(words, 13u), 15u), 26u), 6u);
}

fn even_rounds(words: vec2u) -> vec2u {
  return mix_words(mix_words(mix_words(mix_words(words, 17u), 29u), 16u), 24u);
}

fn threefry(key: vec2u, counter: vec2u) -> vec2u {
  let parity = key.x ^ key.y ^ 0x1bd11bdau;
  var words = odd_rounds(counter + key) + vec2u(key.y, parity + 1u);
  words = even_rounds(words) + vec2u(parity, key.x + 2u);
  words = odd_rounds(words) + vec2u(key.x, key.y + 3u);
  words = even_rounds(words) + vec2u(key.y, parity + 4u);
  return odd_rounds(words) + vec2u(parity, key.x + 5u);
}

fn uniform_pair(seed: u32, particle: u32, draw: u32, pair: u32) -> vec2f {
  return (vec2f(threefry(vec2u(seed, pair), vec2u(particle, draw)) >> vec2u(9u)) + 0.5) * 0x1p-23f;
}

// Returns (cos, sin) of the angle 2π · turn. WGSL's built-in functions may be off by 2⁻¹¹, whereas these Taylor series
// are accurate to float32 precision.
fn unit_circle(turn: f32) -> vec2f {
  let half_turns = round(2.0 * turn);
  let x = 6.283185307179586 * (turn - 0.5 * half_turns);
  let s = x * x;
  var series = vec2f(1.0 / 479001600.0, 1.0 / 6227020800.0);
  series = vec2f(1.0 / 3628800.0, 1.0 / 39916800.0) - s * series;
  series = vec2f(1.0 / 40320.0, 1.0 / 362880.0) - s * series;
  series = vec2f(1.0 / 720.0, 1.0 / 5040.0) - s * series;
  series = vec2f(1.0 / 24.0, 1.0 / 120.0) - s * series;
  series = vec2f(1.0 / 2.0, 1.0 / 6.0) - s * series;
  return (1.0 - s * series) * vec2f(1.0, x) * select(1.0, -1.0, half_turns == 1.0);
}

fn normal_pair(seed: u32, particle: u32, draw: u32, pair: u32) -> vec2f {
  let uniforms = uniform_pair(seed, particle, draw, pair);
  // For arguments just below 1, WGSL's log has a large relative error and may even be positive, so a Taylor series is
  // used there.
  let gap = 1.0 - uniforms.x;
  let energy = select(-log(uniforms.x), gap * (1.0 + gap * (0.5 + gap * (1.0 / 3.0 + gap * 0.25))), gap < 0.03);
  return sqrt(2.0 * energy) * unit_circle(uniforms.y);
}
