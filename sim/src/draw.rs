//! Pictures for a terminal.

use crate::layout::COLUMNS;
use crate::{Chip, Matrix, Output};

/// How [`Chip::draw`] draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// ASCII. An RGB LED is its three duties in hex, as in `ff8000`, with full on as `ff`.
    /// A dot of the matrix is its palette level, or `.` if it is dark.
    Plain,
    /// A disc two cells wide for each LED or dot, in 24-bit ANSI colour.
    TrueColor,
}

/// The matrix is drawn in amber.
const DOT_COLOR: [f64; 3] = [1.0, 0.35, 0.0];

/// What an unlit LED looks like, so that it can be seen on a black terminal.
const UNLIT: f64 = 40.0;

fn disc(light: [f64; 3]) -> String {
    let [r, g, b] = light.map(|linear| (UNLIT + (255.0 - UNLIT) * linear.powf(1.0 / 2.2)) as u8);
    format!("\x1b[38;2;{r};{g};{b}m●\x1b[0m ")
}

fn draw_leds(outputs: &[Output], style: Style) -> String {
    let leds = outputs.chunks(3).map(|led| [led[0], led[1], led[2]]);
    match style {
        Style::Plain => {
            let duties = leds.map(|led| led.map(|output| output.duty().min(255)));
            let words = duties.map(|[r, g, b]| format!("{r:02x}{g:02x}{b:02x}"));
            words.collect::<Vec<_>>().join(" ")
        }
        Style::TrueColor => leds.map(|led| disc(led.map(|it| it.brightness))).collect(),
    }
}

fn draw_matrix(matrix: &Matrix, outputs: &[Output], style: Style) -> String {
    let row = |(levels, lights): (&Vec<u8>, &[Output])| {
        let dot = |(&level, light): (&u8, &Output)| match style {
            Style::Plain if level == 0 => ".".to_owned(),
            Style::Plain => level.to_string(),
            Style::TrueColor => disc(DOT_COLOR.map(|share| share * light.brightness)),
        };
        levels.iter().zip(lights).map(dot).collect::<String>()
    };
    let levels = matrix.levels();
    let rows = levels.iter().zip(outputs.chunks(COLUMNS)).map(row);
    rows.collect::<Vec<_>>().join("\n")
}

impl Chip {
    /// Draws the light now: one line of LEDs, or a line for each row of the matrix, with no
    /// newline at the end. It shows brightness, and leaves current out.
    pub fn draw(&self, style: Style) -> String {
        match self.matrix() {
            Some(matrix) => draw_matrix(&matrix, &self.outputs(), style),
            None => draw_leds(&self.outputs(), style),
        }
    }
}
