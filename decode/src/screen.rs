//! Standard output, and the line of progress that shares a terminal with it.

use std::cell::Cell;
use std::fmt::{self, Write as _};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

const REDRAW_AFTER: Duration = Duration::from_millis(100);
const BUFFER_BYTES: usize = 1 << 16;

/// How much of the file has been read. It shows only if standard error is a terminal.
#[derive(Debug)]
pub struct Progress {
    is_wanted: Cell<bool>,
    drawn_at: Cell<Option<Instant>>,
    drawn_width: Cell<usize>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            is_wanted: Cell::new(false),
            drawn_at: Cell::new(None),
            drawn_width: Cell::new(0),
        }
    }

    /// Call it once the header is read: an archive's is at the end, and would show as 100 %.
    pub fn show(&self) {
        self.is_wanted.set(io::stderr().is_terminal());
        self.draw(0, 1);
    }

    /// `size` is 0 for a pipe.
    pub fn watch<R>(&self, file: R, size: u64) -> Watched<'_, R> {
        Watched {
            file,
            size,
            position: 0,
            progress: self,
        }
    }

    fn draw(&self, read: u64, size: u64) {
        let is_fresh = |at: Instant| at.elapsed() < REDRAW_AFTER;
        if !self.is_wanted.get() || self.drawn_at.get().is_some_and(is_fresh) {
            return;
        }
        let text = match read.saturating_mul(100).checked_div(size) {
            Some(percent) => format!("Reading: {:3}%", percent.min(100)),
            None => format!("Reading: {} MB", read / 1_000_000),
        };
        let width = self.drawn_width.get().max(text.len());
        let _ = write!(io::stderr(), "\r{text:width$}");
        self.drawn_at.set(Some(Instant::now()));
        self.drawn_width.set(width);
    }

    fn erase(&self) {
        let width = self.drawn_width.take();
        if width > 0 {
            let _ = write!(io::stderr(), "\r{:width$}\r", "");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}

/// A file whose reading shows as [`Progress`].
#[derive(Debug)]
pub struct Watched<'a, R> {
    file: R,
    size: u64,
    position: u64,
    progress: &'a Progress,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.position += count as u64;
        self.progress.draw(self.position, self.size);
        Ok(count)
    }
}

impl<R: Seek> Seek for Watched<'_, R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(position)?;
        Ok(self.position)
    }
}

/// A target for `write!` that keeps any failure until the end. If the reader goes away, as `head`
/// does, the capture is still judged, so that the exit code is true.
#[derive(Debug)]
pub struct Screen<'a> {
    progress: &'a Progress,
    is_terminal: bool,
    buffer: String,
    has_sent: bool,
    failure: Option<io::Error>,
}

impl<'a> Screen<'a> {
    pub fn new(progress: &'a Progress) -> Self {
        Self {
            progress,
            is_terminal: io::stdout().is_terminal(),
            buffer: String::new(),
            has_sent: false,
            failure: None,
        }
    }

    pub fn shows_color(&self) -> bool {
        self.is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        let _ = self.buffer.write_fmt(text);
        if self.buffer.len() >= BUFFER_BYTES {
            self.send();
        }
    }

    /// Takes back the lines that begin with `start`. Fails if the output has begun to go out.
    pub fn withdraw_lines(&mut self, start: &str) -> bool {
        if !self.has_sent {
            let lines = self.buffer.split_inclusive('\n');
            self.buffer = lines.filter(|line| !line.starts_with(start)).collect();
        }
        !self.has_sent
    }

    fn send(&mut self) {
        self.has_sent = true;
        if self.is_terminal {
            self.progress.erase();
        }
        if self.failure.is_none() {
            self.failure = io::stdout().write_all(self.buffer.as_bytes()).err();
        }
        self.buffer.clear();
    }

    pub fn finish(mut self) -> Result<()> {
        self.progress.erase();
        self.send();
        let failure = self.failure.take();
        match failure.filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            Some(error) => Err(Error::from(error).within("cannot write the report")),
            None => Ok(()),
        }
    }
}

/// What was decoded before the file turned out to be damaged is still worth seeing.
impl Drop for Screen<'_> {
    fn drop(&mut self) {
        if !self.buffer.is_empty() && !self.buffer.ends_with('\n') {
            self.buffer.push('\n');
        }
        self.send();
    }
}
