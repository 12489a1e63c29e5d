//! The bytes of a file or a pipe. Some captures must be read more than once, or out of order.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::rc::Rc;

use crate::error::{Error, Result};

pub enum Source {
    File { file: File, size: u64 },
    Pipe(Pipe),
}

#[derive(Clone)]
pub struct Pipe(Rc<RefCell<PipeState>>);

struct PipeState {
    reader: Box<dyn Read>,
    /// All that has been read, while it may be needed again. The limit on a header bounds it.
    head: Option<Vec<u8>>,
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut state = self.0.borrow_mut();
        let count = state.reader.read(buffer)?;
        if let Some(head) = &mut state.head {
            head.extend_from_slice(&buffer[..count]);
        }
        Ok(count)
    }
}

impl Pipe {
    fn copy_to_file(&self) -> io::Result<Source> {
        let mut state = self.0.borrow_mut();
        let mut file = tempfile::tempfile()?;
        file.write_all(&state.head.take().unwrap_or_default())?;
        io::copy(&mut state.reader, &mut file)?;
        let size = file.stream_position()?;
        Ok(Source::File { file, size })
    }
}

impl Source {
    /// With no path, standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let reader: Box<dyn Read> = match path.map(File::open).transpose()? {
            Some(file) if file.metadata()?.is_file() => {
                let size = file.metadata()?.len();
                return Ok(Self::File { file, size });
            }
            Some(pipe) => Box::new(pipe),
            None => Box::new(io::stdin()),
        };
        let head = Some(Vec::new());
        let state = PipeState { reader, head };
        Ok(Self::Pipe(Pipe(Rc::new(RefCell::new(state)))))
    }

    /// The bytes, and their count or 0. A pipe gives them only once, unless `file` has been called.
    pub fn stream(&mut self) -> Result<(Box<dyn Read>, u64)> {
        if let Self::Pipe(pipe) = self {
            return Ok((Box::new(pipe.clone()), 0));
        }
        let (file, size) = self.file()?;
        Ok((Box::new(file), size))
    }

    /// The file at its start, and its size. A pipe is first copied to a temporary file.
    pub fn file(&mut self) -> Result<(File, u64)> {
        match self {
            Self::File { file, size } => {
                file.rewind()?;
                Ok((file.try_clone()?, *size))
            }
            Self::Pipe(pipe) => {
                *self = pipe.copy_to_file().map_err(|error| {
                    Error(format!(
                        "in a pipe this capture needs a temporary file, which failed ({error}): \
                         give its path"
                    ))
                })?;
                self.file()
            }
        }
    }

    /// Stops keeping a pipe's bytes, as nothing will be read again.
    pub fn close(self) {
        if let Self::Pipe(pipe) = self {
            pipe.0.borrow_mut().head = None;
        }
    }
}
