//! The counter behind each of the LV5230BG's animations.

/// Counts steps of equal length, up to a limit or for ever.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timer {
    pub step_ns: u64,
    pub elapsed_ns: u64,
    pub limit: Option<u64>,
}

impl Timer {
    pub fn new(step_ns: u64, limit: Option<u64>) -> Self {
        Self {
            step_ns,
            elapsed_ns: 0,
            limit,
        }
    }

    pub fn steps(&self) -> u64 {
        (self.elapsed_ns / self.step_ns).min(self.limit.unwrap_or(u64::MAX))
    }

    pub fn is_running(&self) -> bool {
        Some(self.steps()) != self.limit
    }

    /// Ends it at the step that it has reached.
    pub fn halt(&mut self) {
        self.limit = Some(self.steps());
    }

    pub fn is_odd(&self) -> bool {
        self.steps() % 2 == 1
    }
}
