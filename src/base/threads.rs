//! Work on several cores, where the host has them.

pub type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The default is the calling thread alone.
#[derive(Clone, Copy, Debug)]
pub struct Threads {
    pub count: fn() -> usize,
    /// Returns when every job is done.
    pub run: fn(Vec<Job>),
}

impl Default for Threads {
    fn default() -> Threads {
        Threads { count: || 1, run: |jobs| jobs.into_iter().for_each(|job| job()) }
    }
}

impl Threads {
    /// The length of the parts to cut some work into. There are a few for each thread, so that a
    /// slow thread keeps no other waiting for long.
    pub fn share(self, length: usize) -> usize {
        length.div_ceil(4 * (self.count)().max(1)).max(1)
    }

    /// Makes one job of each part, so the parts should be few and large.
    pub fn each<T: Send>(self, parts: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
        let work = &work;
        (self.run)(parts.into_iter().map(|part| Box::new(move || work(part)) as Job).collect());
    }
}
