//! Edges that an SPI peripheral goes on making after its call has returned or was dropped.

use std::collections::VecDeque;

use crate::Line;
use crate::net::Net;

#[derive(Debug, Default)]
pub(crate) struct Backlog {
    /// Indexed by net.
    queues: Vec<Queue>,
}

/// What is still to come on one set of wires.
#[derive(Debug, Default)]
pub(super) struct Queue {
    /// In order of time.
    pub edges: VecDeque<(u64, Line, bool)>,
    /// When the last byte ends.
    pub idle_ns: u64,
    /// When the DMA of a dropped write ends.
    pub dma_idle_ns: u64,
}

impl Backlog {
    pub(super) fn of(&mut self, net: usize) -> &mut Queue {
        if self.queues.len() <= net {
            self.queues.resize_with(net + 1, Queue::default);
        }
        &mut self.queues[net]
    }

    /// Drives the edges that are due by `now`, each at its own time.
    pub fn catch_up(&mut self, now: u64, nets: &mut [Net]) {
        for (queue, net) in self.queues.iter_mut().zip(nets) {
            let due = queue.edges.partition_point(|&(time, ..)| time <= now);
            for (time, line, high) in queue.edges.drain(..due) {
                net.drive(time, line, high);
            }
        }
    }
}
