// Computes the drift σ x + K p from the costate p and the noise matrix K. `matrix-noise.ts` has the CPU version.

fn this_at(row: u32, x: Vector) -> Vector {
  let control = steering_noise_times(row, this_costate_at(row + STEERING_LENGTH, x));
  return add(add(steering_offset(row), steering_sigma_times(row, x)), control);
}
