//! The tool as a user runs it, on captures that are made on the simulator.

mod analyser;
mod breadboard;
mod coarse;
mod damage;
mod foreign;
mod forms;
mod guesses;
mod long_wires;
mod mistakes;
mod ordinary;
mod packed;
mod problems;
mod refusals;
mod report;
mod rig;
mod rings;
mod round_trip;
mod sample;
mod sample_rate;
mod wrong_chip;
