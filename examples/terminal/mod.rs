//! Output for the examples: animated colour in a terminal, and plain text anywhere else.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use lv52xx_sim::Style;

pub struct Terminal {
    pub style: Style,
    /// The height of the picture that the next one is drawn over.
    replace_lines: usize,
}

impl Terminal {
    pub fn new() -> Self {
        let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let color = io::stdout().is_terminal() && !no_color;
        let style = if color {
            Style::TrueColor
        } else {
            Style::Plain
        };
        Self {
            style,
            replace_lines: 0,
        }
    }

    /// Prints `text` for good, over the last frame of any animation.
    pub fn print(&mut self, text: &str) {
        let erase = match std::mem::take(&mut self.replace_lines) {
            0 => String::new(),
            lines => format!("\x1b[{lines}A\x1b[J"),
        };
        if writeln!(io::stdout(), "{erase}{text}").is_err() {
            // The reader of the pipe has gone.
            std::process::exit(0);
        }
    }

    /// Shows a frame of an animation for `time`. Plain text has no animations.
    pub fn animate(&mut self, frame: &str, time: Duration) {
        if self.style == Style::TrueColor {
            self.print(frame);
            self.replace_lines = frame.lines().count();
            std::thread::sleep(time);
        }
    }
}
