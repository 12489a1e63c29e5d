//! The tool as a user runs it, on captures that are made on the simulator.

mod analyser;
mod coarse;
mod damage;
mod foreign;
mod forms;
mod guesses;
mod mistakes;
mod ordinary;
mod problems;
mod refusals;
mod report;
mod rig;
mod round_trip;
mod sample;
mod sample_rate;
mod wrong_chip;
