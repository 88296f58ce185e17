// Moves the particles and turns them into sprites. Positions are relative to the table's origin.
// `particle-kernels.ts` joins this file with the constants, the records' accessors, an algebra and an integrator.
// The integrator's `take_step` gets the particle's and the step's numbers as `counter`, for any further draw.

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> table: array<Lane>;
// The positions after the last whole step.
@group(0) @binding(2) var<storage, read_write> states: array<Vector>;
// The positions at the time that is shown.
@group(0) @binding(3) var<storage, read_write> positions: array<Vector>;
@group(0) @binding(4) var<storage, read_write> sprites: array<Sprite>;
// Per ending, how many particles are bound for it.
@group(0) @binding(5) var<storage, read_write> tallies: array<atomic<u32>>;
// Per long step and particle, the noise of its short steps taken as one. `merged-noise.ts` is the CPU twin.
@group(0) @binding(6) var<storage, read_write> merged: array<Vector>;

fn add(u: Vector, v: Vector) -> Vector {
  return combine(1.0, u, 1.0, v);
}

fn state_of(particle: u32, start: Vector) -> Vector {
  if (job.firstStep > 0u) {
    return states[particle];
  }
  return start;
}

fn follow_path(particle: u32, start: Vector) -> Vector {
  let end = draw_end(particle);
  var x = state_of(particle, start);
  var row = job.rowAt;
  for (var n = job.firstStep; n < job.endStep; n++) {
    x = take_step(row, x, start, end, normal_vector(job.seed, particle, n), vec2u(particle, n));
    row += job.rowLanes;
  }
  return x;
}

@compute @workgroup_size(WORKGROUP)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  let particle = job.firstParticle + id.x;
  if (particle < job.endParticle) {
    states[particle] = follow_path(particle, draw_start(particle));
  }
}

fn first_step_of(row: u32) -> u32 {
  return u32(table[job.endsAt + row].x);
}

fn merged_noise(particle: u32, row: u32) -> Vector {
  let at = row * job.particleCount + particle;
  if (row < job.knownRows) {
    return merged[at];
  }
  let first = first_step_of(row);
  let end = first_step_of(row + 1u);
  var noise = Vector();
  for (var n = first; n < end; n++) {
    noise = combine(1.0, noise, inverseSqrt(f32(end - first)), normal_vector(job.seed, particle, n));
  }
  if (row < job.keptRows) {
    merged[at] = noise;
  }
  return noise;
}

// Like `advance`, through rows that each stand for several steps. The job's steps count those rows.
@compute @workgroup_size(WORKGROUP)
fn leap(@builtin(global_invocation_id) id: vec3u) {
  let particle = job.firstParticle + id.x;
  if (particle < job.endParticle) {
    let start = draw_start(particle);
    let end = draw_end(particle);
    var x = state_of(particle, start);
    for (var row = job.firstStep; row < job.endStep; row++) {
      let counter = vec2u(particle, first_step_of(row));
      let at = job.rowAt + (row - job.firstStep) * job.rowLanes;
      x = take_step(at, x, start, end, merged_noise(particle, row), counter);
    }
    states[particle] = x;
  }
}

// Takes the partial step, if there is one, and leaves the states as they were.
@compute @workgroup_size(WORKGROUP)
fn show(@builtin(global_invocation_id) id: vec3u) {
  let particle = job.firstParticle + id.x;
  if (particle < job.endParticle) {
    let start = draw_start(particle);
    let x = follow_path(particle, start);
    positions[particle] = x;
    sprites[particle] = sprite_of(particle, x, start);
  }
}
