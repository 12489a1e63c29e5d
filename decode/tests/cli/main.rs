//! The tool as a user runs it, on captures that are made on the simulator.

mod analyser;
mod coarse;
mod damage;
mod forms;
mod problems;
mod refusals;
mod report;
mod rig;
mod round_trip;
mod sample;
mod sample_rate;
