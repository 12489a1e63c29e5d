//! Reads a logic analyser's capture, and says what the chips did with it.
//!
//! `input` turns a file into changes of level, the simulator's `Replay` turns those into frames and
//! light, `judge` finds the problems, and `report` prints. Nothing holds more than a buffer's worth
//! of the capture.

#![forbid(unsafe_code)]

mod board;
mod error;
mod input;
mod judge;
mod options;
mod registers;
mod report;
mod screen;
mod time;

use std::io::{self, Write};
use std::process::ExitCode;

use lv52xx_sim::Sim;
use lv52xx_sim::replay::Replay;

use board::Board;
use error::{Result, printable};
use input::Capture;
use judge::{Activity, Grid, Rings, Step};
use options::Options;
use report::Report;
use screen::{Progress, Screen};

const HAS_PROBLEMS: u8 = 1;
const UNREADABLE: u8 = 2;

fn main() -> ExitCode {
    let options = Options::from_command_line();
    let (message, code) = match decode(&options) {
        Ok(0) => return ExitCode::SUCCESS,
        Ok(_) if options.frames_only => {
            let hint = "the capture shows problems; leave out --frames to see them";
            (hint.to_owned(), HAS_PROBLEMS)
        }
        Ok(_) => return ExitCode::from(HAS_PROBLEMS),
        Err(error) => (error.to_string(), UNREADABLE),
    };
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "lv52xx-decode: {}", printable(&message));
    ExitCode::from(code)
}

/// Prints the report, and returns the number of problems.
fn decode(options: &Options) -> Result<usize> {
    let in_file = |error: error::Error| match &options.path {
        Some(path) => error.within(path.display()),
        None => error.within("standard input"),
    };
    let sim = Sim::new();
    let mut replay = Replay::new(&sim, options.bus);
    let board = Board::new(&replay, options.bus, &options.chips)?;

    let progress = Progress::new();
    let capture = Capture::open(options, &progress).map_err(in_file)?;
    progress.show();
    let mut screen = Screen::new(&progress);
    let mut report = Report::new(&mut screen, &board, options, capture.chosen_names());

    let mut activity = Activity::new(options.bus);
    let mut grid = Grid::default();
    let needs_grid = capture.stated_period_ps().is_none() || options.sample_rate_hz.is_some();
    let mut rings = Rings::new(options.bus);
    let mut take = |step| match step {
        Step::Pulse(pulse) => {
            activity.note_short_pulse(pulse);
            report.take_short_pulse(pulse);
        }
        Step::Sample(sample) => {
            activity.note(sample.time_ns(), sample.steady);
            replay.sample(sample.time_ns(), sample.levels, |event| report.take(event));
        }
    };
    let extent = capture.read(&mut |time_ps, levels| {
        if needs_grid {
            grid.note(time_ps);
        }
        rings.note(time_ps, levels, &mut take);
    });
    let length_ps = extent.as_ref().ok().map(|it| it.length_ps);
    rings.finish(length_ps.map(time::nearest_ns), &mut take);
    let extent = extent.map_err(in_file)?;
    if let Some(rate_hz) = options.sample_rate_hz {
        grid.check_rate(rate_hz, &extent).map_err(in_file)?;
    }

    let end_ns = time::nearest_ns(extent.length_ps);
    activity.polarity.finish(end_ns);
    let intervals = replay.finish(end_ns, |event| report.take(event));
    let sampling = grid.sampling(&extent);
    let problems = report.conclude(&sim, &activity, &intervals, sampling, end_ns);
    screen.finish()?;
    Ok(problems)
}
