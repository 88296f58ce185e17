// Moves the particles. Positions are relative to the table's origin. `gpu-cloud.ts` links this file with the noise, the
// endpoints and a scheme, whose step is `scheme_step`.

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> table: array<Lane>;
// For each particle, its position after the last whole step, followed by the vectors that the scheme keeps between
// steps.
@group(0) @binding(2) var<storage, read_write> states: array<Vector>;
// The output for drawing: each particle's position at the displayed time, and its position at time 0.
@group(0) @binding(3) var<storage, read_write> positions: array<Vector>;
@group(0) @binding(4) var<storage, read_write> starts: array<Vector>;
// A cache of the merged noise of each long step, for each particle. `long-steps.ts` has the CPU version.
@group(0) @binding(5) var<storage, read_write> merged: array<Vector>;

// The data of the current thread's particle, which fields and schemes may read. A scheme may also write `memory`.
var<private> particle_number: u32;
var<private> particle_start: Vector;
var<private> particle_end: Vector;
var<private> memory: array<Vector, max(MEMORY, 1u)>;

// Loads the particle with this index in the cloud into the private variables, and returns its position.
fn load_particle(index: u32) -> Vector {
  particle_number = job.firstNumber + index;
  particle_start = draw_start(particle_number);
  particle_end = draw_end(particle_number);
  if (job.firstStep == 0u) {
    return particle_start;
  }
  for (var n = 0u; n != MEMORY; n++) {
    memory[n] = states[index * (1u + MEMORY) + 1u + n];
  }
  return states[index * (1u + MEMORY)];
}

fn store_particle(index: u32, x: Vector) {
  states[index * (1u + MEMORY)] = x;
  for (var n = 0u; n != MEMORY; n++) {
    states[index * (1u + MEMORY) + 1u + n] = memory[n];
  }
}

// Takes the job's steps. If `job.isReadOnly` is set, the result goes to `positions` and the saved states are not
// changed, so the job can take a partial step without altering the paths.
@compute @workgroup_size(WORKGROUP)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  if (!must_continue(has_particle(id))) {
    return;
  }
  let index = particle_of(id);
  var x = load_particle(index);
  var row = job.rowAt;
  for (var step = job.firstStep; step < job.endStep; step++) {
    x = scheme_step(row, x, normal_vector(job.seed, particle_number, step), step);
    row += job.rowLanes;
  }
  if (!has_particle(id)) {
    return;
  }
  if (job.isReadOnly == 0u) {
    store_particle(index, x);
    return;
  }
  positions[index] = x;
  if (HAS_RANDOM_START) {
    starts[index] = particle_start;
  }
}

fn first_step_of(row: u32) -> u32 {
  return u32(table[job.endsAt + row].x);
}

fn merged_noise(index: u32, row: u32) -> Vector {
  let at = row * job.particleCount + index;
  if (row < job.knownRows) {
    return merged[at];
  }
  let first = first_step_of(row);
  let end = first_step_of(row + 1u);
  var noise = Vector();
  for (var step = first; step < end; step++) {
    noise = combine(1.0, noise, inverseSqrt(f32(end - first)), normal_vector(job.seed, particle_number, step));
  }
  if (row < job.keptRows) {
    merged[at] = noise;
  }
  return noise;
}

// Like `advance`, but each row covers several steps of the time grid. Here `job.firstStep` and `job.endStep` count
// rows, not grid steps.
@compute @workgroup_size(WORKGROUP)
fn take_long_steps(@builtin(global_invocation_id) id: vec3u) {
  if (!must_continue(has_particle(id))) {
    return;
  }
  let index = particle_of(id);
  var x = load_particle(index);
  for (var row = job.firstStep; row < job.endStep; row++) {
    x = scheme_step(job.rowAt + (row - job.firstStep) * job.rowLanes, x, merged_noise(index, row), first_step_of(row));
  }
  if (has_particle(id)) {
    store_particle(index, x);
  }
}
