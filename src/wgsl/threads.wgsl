// This thread's number within its workgroup.
var<private> thread: u32;

// Returns the index of the particle that this thread works on. A thread beyond the end of the range gets the last
// particle again, and must not store its result.
fn particle_of(id: vec3u) -> u32 {
  thread = id.x % WORKGROUP;
  return min(job.firstParticle + id.x, job.endParticle - 1u);
}

fn has_particle(id: vec3u) -> bool {
  return job.firstParticle + id.x < job.endParticle;
}
