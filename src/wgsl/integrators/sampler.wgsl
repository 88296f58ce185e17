// A step of a diffusion model's sampler. `samplers.ts` has the formulas and the CPU version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  let denoised = this_denoiser_at(row + DENOISING_LENGTH, x);
  var next = add(denoising_shift(row), combine(denoising_state(row), x, denoising_denoised(row), denoised));
  if (MEMORY > 0u) {
    next = combine(1.0, next, denoising_earlier(row), memory[0]);
    memory[0] = denoised;
  }
  return combine(1.0, next, denoising_noise(row), noise);
}
