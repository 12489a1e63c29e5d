//! Pictures of the light, for a terminal and as SVG.

use crate::layout::COLUMNS;
use crate::{Chip, Matrix, Output, Wall};

/// How [`Chip::draw`] and [`Wall::draw`] draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// ASCII. An RGB LED is its three duties in hex, as in `ff8000`, with full on as `ff`.
    /// A dot of the matrix is its palette level, or `.` if it is dark.
    ///
    /// On a wall an LED is one letter, for the nearest of red, yellow, green, cyan, blue, magenta
    /// and white. It is a capital from half of the full scale up, and `.` if the LED is dark.
    Plain,
    /// A disc two cells wide for each LED or dot, in 24-bit ANSI colour.
    TrueColor,
}

/// The matrix is drawn in amber.
const DOT_COLOR: [f64; 3] = [1.0, 0.35, 0.0];

/// What an unlit LED looks like, so that it can be seen on a black terminal.
const UNLIT: f64 = 40.0;

/// The distance between the LEDs of an image, in pixels.
const PITCH: usize = 16;

fn strongest([red, green, blue]: [f64; 3]) -> f64 {
    red.max(green).max(blue)
}

/// What a screen shows for linear light. Light above 1 keeps its hue.
fn screen_color(light: [f64; 3]) -> [u8; 3] {
    let scale = strongest(light).max(1.0);
    light.map(|linear| (UNLIT + (255.0 - UNLIT) * (linear / scale).powf(1.0 / 2.2)) as u8)
}

fn disc(light: [f64; 3]) -> String {
    let [r, g, b] = screen_color(light);
    format!("\x1b[38;2;{r};{g};{b}m●\x1b[0m ")
}

fn letter(light: [f64; 3]) -> char {
    let peak = strongest(light);
    let [r, g, b] = light.map(|share| usize::from(share > peak / 2.0));
    let letter = char::from(b".rgybmcw"[r + 2 * g + 4 * b]);
    if peak >= 0.5 {
        letter.to_ascii_uppercase()
    } else {
        letter
    }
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

impl Wall {
    /// Draws the light now, a line for each row, with no newline at the end. A hole is blank.
    pub fn draw(&self, style: Style) -> String {
        let cell = |light: Option<[f64; 3]>| match style {
            Style::Plain => light.map_or(' ', letter).to_string(),
            Style::TrueColor => light.map_or_else(|| "  ".to_owned(), disc),
        };
        let row = |y| {
            (0..self.width())
                .map(|x| cell(self.light(x, y)))
                .collect::<String>()
        };
        (0..self.height()).map(row).collect::<Vec<_>>().join("\n")
    }

    /// The light now as an SVG image: discs on a dark board, 16 pixels apart.
    pub fn svg(&self) -> String {
        let (width, height) = (PITCH * self.width(), PITCH * self.height());
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
             viewBox='0 0 {width} {height}'>\n\
             <rect width='{width}' height='{height}' fill='#111'/>\n"
        );
        for y in 0..self.height() {
            for x in 0..self.width() {
                if let Some([r, g, b]) = self.light(x, y).map(screen_color) {
                    let [cx, cy] = [x, y].map(|cell| PITCH * cell + PITCH / 2);
                    svg += &format!(
                        "<circle cx='{cx}' cy='{cy}' r='7' fill='#{r:02x}{g:02x}{b:02x}'/>"
                    );
                }
            }
            svg.push('\n');
        }
        svg + "</svg>\n"
    }
}
