//! A step: its question and answers are printed, and then it is shown as often as the viewer likes.

use core::fmt::Arguments;

use embedded_hal::delay::DelayNs;

/// The person at the board, with their terminal and their time.
pub trait Viewer: DelayNs {
    /// Prints one line of ASCII.
    fn print(&mut self, line: Arguments<'_>);

    /// Waits for a key, or for the first character of a line.
    fn key(&mut self) -> u8;

    /// A step is about to be shown. The chip is dark.
    fn look(&mut self) {}

    /// The step is over, and the chip is dark again.
    fn look_away(&mut self, _step: &Step<'_>) {}
}

#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub number: u8,
    /// An earlier step that must have had its first answer, or else this one would mislead.
    pub needs: Option<u8>,
    pub question: &'static str,
    /// The first is what the simulator shows by default.
    pub answers: &'a [Answer],
}

#[derive(Clone, Copy)]
pub struct Answer {
    /// What the light does. The tests compare these very words with the simulated light.
    pub light: &'static str,
    /// Variants of lv52xx-sim's `Reading`, joined by " or ".
    pub reading: &'static str,
    pub way_round: &'static str,
}

/// The light of an answer that holds if no other does.
pub const ANYTHING_ELSE: &str = "does anything else";

/// The answer that the simulator gives by default.
pub const fn default(light: &'static str) -> Answer {
    other(light, "default", "")
}

pub const fn other(light: &'static str, reading: &'static str, way_round: &'static str) -> Answer {
    Answer {
        light,
        reading,
        way_round,
    }
}

/// A chip, its wires and its viewer.
pub trait Rig {
    type Error;

    fn viewer(&mut self) -> &mut dyn Viewer;

    /// Darkens the chip, and leaves nothing of one step to the next.
    fn start_afresh(&mut self) -> Result<(), Self::Error>;
}

type Show<R> = fn(&mut R) -> Result<(), <R as Rig>::Error>;

pub struct Check<R> {
    rig: R,
    steps: u8,
}

impl<R: Rig> Check<R> {
    pub fn begin(mut rig: R, title: &str) -> Result<Self, R::Error> {
        print_wrapped(rig.viewer(), "", title);
        rig.start_afresh()?;
        Ok(Self { rig, steps: 0 })
    }

    /// Runs the next step, and returns its number.
    pub fn step(
        &mut self,
        needs: Option<u8>,
        question: &'static str,
        answers: &[Answer],
        show: Show<R>,
    ) -> Result<u8, R::Error> {
        self.steps += 1;
        let step = Step {
            number: self.steps,
            needs,
            question,
            answers,
        };
        print_step(self.rig.viewer(), &step);
        let mut again = !self.is_pressed(b's', "Enter shows it, and S skips it.");
        while again {
            self.rig.viewer().look();
            let shown = show(&mut self.rig);
            let darkened = self.rig.start_afresh();
            shown.and(darkened)?;
            self.rig.viewer().delay_ms(500);
            self.rig.viewer().look_away(&step);
            again = self.is_pressed(b'r', "Enter goes on, and R repeats it.");
        }
        Ok(step.number)
    }

    pub fn end(mut self) {
        let viewer = self.rig.viewer();
        viewer.print(format_args!(""));
        viewer.print(format_args!("That was all {} steps.", self.steps));
    }

    fn is_pressed(&mut self, key: u8, prompt: &str) -> bool {
        let viewer = self.rig.viewer();
        viewer.print(format_args!("{prompt}"));
        viewer.key().to_ascii_lowercase() == key
    }
}

fn print_step(viewer: &mut dyn Viewer, step: &Step<'_>) {
    let number = step.number;
    viewer.print(format_args!(""));
    match step.needs {
        None => viewer.print(format_args!("Step {number}")),
        Some(earlier) => viewer.print(format_args!("Step {number}, only if {earlier} was a)")),
    }
    print_wrapped(viewer, "  ", step.question);
    for (letter, answer) in ('a'..).zip(step.answers) {
        viewer.print(format_args!("  {letter}) It {}.", answer.light));
        viewer.print(format_args!("       Reading: {}", answer.reading));
        print_wrapped(viewer, "       ", answer.way_round);
    }
}

fn print_wrapped(viewer: &mut dyn Viewer, indent: &str, mut text: &str) {
    const COLUMNS: usize = 80;
    while !text.is_empty() {
        let full_line = text.get(..COLUMNS - indent.len());
        let (line, rest) = match full_line.and_then(|line| line.rfind(' ')) {
            Some(space) => text.split_at(space),
            None => (text, ""),
        };
        viewer.print(format_args!("{indent}{line}"));
        text = rest.trim_start();
    }
}
